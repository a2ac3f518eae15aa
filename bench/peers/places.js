// Where things are. Everything installed, built or measured goes under build/peers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const sources = fileURLToPath(new URL('.', import.meta.url));

export const inSources = (...names) => join(sources, ...names);
export const inProject = (...names) => join(sources, '..', '..', ...names);
export const inBuild = (...names) => inProject('build', 'peers', ...names);
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Ends a failed command with its message and no stack trace. */
export function fail(error) {
  console.error(error.message);
  process.exitCode = 1;
}
