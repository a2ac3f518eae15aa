import { randomUUID } from 'node:crypto';
import { constants, createReadStream, type Stats } from 'node:fs';
import { access, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ConfigError, LimitError, PlankilnError } from '../errors.js';
import { decodeText } from '../problems/index.js';
import { MAX_FILE_BYTES } from '../problems/text/limits.js';
import { messageOf } from './failure.js';

export async function readText(fileName: string): Promise<string> {
  const { size } = await attempt('read', fileName, () => stat(fileName));
  if (size > MAX_FILE_BYTES) throw new LimitError(`${fileName} has ${size} bytes, and the limit is ${MAX_FILE_BYTES}.`);
  // A pipe has no size, so reading also stops one byte past the limit.
  const bytes = await attempt('read', fileName, () => buffer(createReadStream(fileName, { end: MAX_FILE_BYTES })));
  return decodeText(bytes, { fileName });
}

/** Fails now if `replaceFile` would fail later, or would destroy one of the inputs. */
export async function checkWritable(path: string, inputs: readonly string[]): Promise<void> {
  const present = await statIfPresent(path);
  if (present?.isDirectory() || /[/\\]$/.test(path)) {
    throw new PlankilnError(`Cannot write ${path}: it is a folder. Name a file in it.`);
  }
  if (present) await attempt('write', path, () => access(path, constants.W_OK));
  if (present && !present.isFile()) return;
  for (const input of inputs) {
    const { dev, ino } = await stat(input);
    if (present?.dev === dev && present.ino === ino) {
      throw new ConfigError(`Writing ${path} would replace the input ${input}. Name another file.`);
    }
  }
  await withDraft(path, present, '', async () => {});
}

/** A reader sees the old content or the new, never a part. A device or a pipe is written to directly. */
export async function replaceFile(path: string, text: string): Promise<void> {
  const present = await statIfPresent(path);
  if (present && !present.isFile()) await attempt('write', path, () => writeFile(path, text));
  else await withDraft(path, present, text, rename);
}

/** Writes the text to a new file beside the target, and leaves nothing of it behind. */
function withDraft(
  path: string,
  present: Stats | undefined,
  text: string,
  use: (draft: string, target: string) => Promise<void>,
): Promise<void> {
  return attempt('write', path, async () => {
    const target = present ? await realpath(path) : path;
    const draft = join(dirname(target), `.plankiln-${randomUUID()}`);
    const file = await open(draft, 'wx');
    try {
      if (present) await file.chmod(present.mode);
      await file.writeFile(text);
      await file.sync();
      await file.close();
      await use(draft, target);
    } finally {
      await file.close();
      await rm(draft, { force: true });
    }
  });
}

function statIfPresent(path: string): Promise<Stats | undefined> {
  return attempt('write', path, () =>
    stat(path).catch((error: NodeJS.ErrnoException) => (error.code === 'ENOENT' ? undefined : Promise.reject(error))),
  );
}

export async function attempt<Result>(verb: string, path: string, action: () => Promise<Result>): Promise<Result> {
  try {
    return await action();
  } catch (error) {
    throw new PlankilnError(`Cannot ${verb} ${path}: ${messageOf(error)}.`);
  }
}
