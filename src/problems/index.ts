import type { Family } from './family.js';

export { decodeText } from './decode.js';
export { roundings } from './family.js';
export type { Family, Instance, ReadOptions, Rounding, SourceOptions } from './family.js';

/** Every family, by name. */
export const families: ReadonlyMap<string, Family> = new Map();

/** The family whose format the text has, if any. */
export function detectFamily(text: string): Family | undefined {
  return [...families.values()].find((family) => family.detect(text));
}
