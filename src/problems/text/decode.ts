import { LimitError, ProblemError } from '../api.js';
import type { SourceOptions } from '../family.js';
import { MAX_FILE_BYTES } from './limits.js';

/**
 * A file's text. UTF-8 and UTF-16 are recognised with or without a byte-order mark; anything else is Windows-1252.
 *
 * @example
 * const [instance] = timetabling.read(decodeText(await readFile('term.ctt')));
 */
export function decodeText(bytes: Uint8Array, { fileName = 'The file' }: SourceOptions = {}): string {
  if (bytes.length > MAX_FILE_BYTES) {
    throw new LimitError(`${fileName} has ${bytes.length} bytes, and the limit is ${MAX_FILE_BYTES}.`);
  }
  const text = decode(bytes);
  if (text.includes('\0')) {
    throw new ProblemError(`${fileName} is not text: it holds zero bytes. Unpack it, or save it as UTF-8.`);
  }
  return text;
}

function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Streaming avoids a shortcut in some Node versions that decodes Windows-1252 as Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}
