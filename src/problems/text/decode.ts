import { ConfigError, LimitError, ProblemError } from '../api.js';
import type { SourceOptions } from '../family.js';
import { MAX_FILE_BYTES } from './limits.js';

export interface DecodeOptions extends SourceOptions {
  /** The code page of a file that is not Unicode, by its WHATWG label: 'windows-1251', 'shift_jis'. */
  readonly encoding?: string | undefined;
  /** Called when the file is not Unicode and no `encoding` is given, so that Windows-1252 is a guess. */
  readonly onGuess?: () => void;
}

/**
 * A file's text. UTF-8 and UTF-16 are recognised with or without a byte-order mark; anything else is in `encoding`,
 * by default Windows-1252.
 *
 * @example
 * const [instance] = timetabling.read(decodeText(await readFile('term.ctt')));
 */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): string {
  const { fileName = 'The file', encoding = 'windows-1252' } = options;
  checkFileSize(bytes.length, fileName);
  const legacy = decoderOf(encoding);
  const marked = markedEncoding(bytes);
  const unicode = decodeWhole(decoderOf(marked ?? 'utf-8'), bytes);
  const text = unicode ?? (marked ? undefined : decodeWhole(legacy, bytes));
  if (text === undefined) {
    throw new ProblemError(`${fileName}: this is not valid ${marked ?? encoding}. Is the file cut short, or damaged?`);
  }
  if (text.includes('\0')) {
    throw new ProblemError(`${fileName} is not text: it holds zero bytes. Unpack it, or save it as UTF-8.`);
  }
  if (unicode === undefined && options.encoding === undefined) options.onGuess?.();
  return text;
}

export function checkFileSize(bytes: number, fileName: string): void {
  if (bytes > MAX_FILE_BYTES)
    throw new LimitError(`${fileName} has ${bytes} bytes, and the limit is ${MAX_FILE_BYTES}.`);
}

/** UTF-16 without a mark shows by the zero half of its first ASCII character. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 256);
  const zero = head.indexOf(0);
  if (zero < 0 || bytes.length % 2 === 1) return undefined;
  return zero % 2 === 1 ? 'utf-16le' : 'utf-16be';
}

function decoderOf(encoding: string) {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new ConfigError(`There is no encoding "${encoding}". Give a name such as windows-1250, koi8-r or shift_jis.`);
  }
}

function decodeWhole(decoder: ReturnType<typeof decoderOf>, bytes: Uint8Array): string | undefined {
  try {
    // Streaming avoids a shortcut in some Node versions that decodes Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: decoder.encoding === 'windows-1252' });
  } catch {
    return undefined;
  }
}
