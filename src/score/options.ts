import { ConfigError } from '../errors.js';
import { didYouMean } from '../model/suggest.js';
import { isRecord } from '../problem/copy.js';
import { describeValue } from '../problem/describe.js';

export function checkOptions(caller: string, options: unknown, known: readonly string[]): void {
  if (!isRecord(options)) {
    throw new ConfigError(`The options of ${caller} are ${describeValue(options)}, but they must be an object.`);
  }
  for (const name of Object.keys(options)) {
    if (known.includes(name)) continue;
    throw new ConfigError(
      `${caller} has no option "${name}".${didYouMean(name, known) || ` It has ${known.join(', ')}.`}`,
    );
  }
}

export function checkFlag(name: string, value: unknown): void {
  if (value === undefined || typeof value === 'boolean') return;
  throw new ConfigError(`${name} is ${describeValue(value)}, but it must be true or false.`);
}

export function checkCount(name: string, value: unknown, least: number): void {
  if (Number.isSafeInteger(value) && (value as number) >= least) return;
  throw new ConfigError(`${name} is ${describeValue(value)}, but it must be a whole number from ${least} up.`);
}
