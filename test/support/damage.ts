import type { Random } from './random.js';

const ODD_WORDS = [
  '',
  '0',
  '1',
  '-1',
  '2.5',
  '1e-9',
  '1e400',
  '99999999999',
  'NaN',
  '0x10',
  '__proto__',
  'null',
  '[]',
  '{}',
  '"',
  ':',
  '\n',
];

/** The text with one or two of its lines or words replaced, by an odd word or by another piece of itself. */
export function damage(text: string, random: Random): string {
  const pieces = text.split(random.pick([/(\n)/, /([\s,;|=<>]+)/, /([\s,;|=<>]+)/]));
  for (let edits = random.int(1, 2); edits > 0; edits--) {
    const replacement = random.chance(0.3) ? random.pick(pieces) : random.pick(ODD_WORDS);
    pieces[2 * random.int(0, (pieces.length - 1) >> 1)] = replacement;
  }
  return pieces.join('');
}

/** The text's bytes, with a few changed, or cut short. */
export function damageBytes(text: string, random: Random): Buffer {
  const bytes = Buffer.from(text, random.pick(['utf8', 'utf8', 'utf16le', 'latin1']));
  if (random.chance(0.3)) return bytes.subarray(0, random.int(0, bytes.length));
  for (let edits = random.int(1, 3); edits > 0; edits--) bytes[random.int(0, bytes.length - 1)] = random.int(0, 255);
  return bytes;
}
