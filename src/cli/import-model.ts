import { spawnSync } from 'node:child_process';
import { realpath } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { ModelError } from '../errors.js';
import type { Model, Schema } from '../index.js';
import { isModel } from '../model/model.js';
import { messageOf } from './failure.js';
import { attempt } from './files.js';

/** The default export of the user's module. */
export async function importModel(path: string): Promise<Model<Schema>> {
  const file = await attempt('read', path, () => realpath(path));
  const { default: model } = (await import(pathToFileURL(file).href).catch((error: unknown) => {
    const line = lineOf(error, file);
    throw new ModelError(`${path}:${line ? `${line}:` : ''} ${messageOf(error)}${adviceFor(error)}`, { cause: error });
  })) as { default: Model<Schema> };
  if (isModel(model)) return model;
  throw new ModelError(
    `${path}: the default export is not a model. Write "export default defineModel(...).constraints(...)".`,
  );
}

function lineOf(error: unknown, file: string): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const lineIn = (trace: string, name: string) => /^\d+/.exec(trace.split(`${name}:`)[1] ?? '')?.[0];
  const line = lineIn(error.stack ?? '', pathToFileURL(file).href) ?? lineIn(error.stack ?? '', file);
  if (line || !(error instanceof SyntaxError)) return line;
  // Node tells where a module's syntax fails only on the way out of a process.
  return lineIn(spawnSync(process.execPath, ['--check', file], { encoding: 'utf8' }).stderr, file);
}

function adviceFor(error: unknown): string {
  const { code, message = '' } = Object(error) as Partial<NodeJS.ErrnoException>;
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION') {
    return '\nCompile the module to JavaScript, or use a Node that runs TypeScript (22.18 or later).';
  }
  return code === 'ERR_MODULE_NOT_FOUND' && message.includes("'plankiln'")
    ? "\nInstall plankiln in the module's project."
    : '';
}
