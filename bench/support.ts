// What the benchmarks share.
import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { decodeText, detectFamily } from 'plankiln/problems';

export { median } from './median.js';

/** The built package. */
export const DIST = pathToFileURL('dist').href;

/** In milliseconds. It leaves out the time that other processes take from this one. */
export function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}

/** `names` is the value of --only. */
export async function runParts(names: string, parts: Readonly<Record<string, () => Promise<void>>>): Promise<void> {
  printMachine();
  for (const name of names.split(',')) {
    if (!Object.hasOwn(parts, name))
      throw new Error(`--only has "${name}", but takes ${Object.keys(parts).join(', ')}.`);
    await parts[name]!();
    console.log();
  }
}

export function printMachine(): void {
  console.log(`Node ${process.version}, ${cpus()[0]?.model ?? 'unknown processor'}, ${availableParallelism()} cores\n`);
}

export function printRow(...cells: readonly (string | number)[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

/** Starts a Markdown table. */
export function printHeading(...names: readonly string[]): void {
  printRow(...names);
  printRow(...names.map(() => '---'));
}

export interface Source {
  readonly name: string;
  readonly text: string;
}

export function readSource(path: string): Source {
  return { name: basename(path), text: decodeText(readFileSync(path), { fileName: path }) };
}

export function instanceOf({ name, text }: Source) {
  const family = detectFamily(text);
  if (!family) throw new Error(`${name} is in no known format.`);
  return { family: family.name, ...family.read(text, { fileName: name })[0] };
}

export function positiveInteger(option: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${option} is "${text}", but must be a whole number from 1 up.`);
  return Number(text);
}

/** Ends a failed benchmark with its message and no stack trace. */
export function fail(error: Error): void {
  console.error(error.message);
  process.exitCode = 1;
}
