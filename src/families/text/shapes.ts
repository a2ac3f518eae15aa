// Tells apart the formats that hold nothing but numbers, by the shape of their first rows.
import { numberRows } from './scanner.js';

const ROWS_LOOKED_AT = 6;

/** A number of operations, and for each a number of machines with as many pairs. */
function isFlexibleJob(row: readonly number[]): boolean {
  let at = 1;
  let operations = 0;
  for (; row[at]! >= 1; operations++) at += 1 + 2 * row[at]!;
  return at === row.length && operations === row[0] && operations > 0;
}

export function numberFormatOf(text: string): 'jobshop' | 'fjsp' | 'patterson' | 'knapsack' | undefined {
  const [header = [], ...rows] = numberRows(text, ROWS_LOOKED_AT);
  const [first = [], second = []] = rows;
  const width = header[1]!;
  const isFlexible = rows.length > 0 && rows.slice(0, 2).every(isFlexibleJob);
  if (header.length === 3 && isFlexible) return 'fjsp';
  if (header.length !== 2) return header.length === 3 + 2 * width ? 'knapsack' : undefined;
  if (isFlexible && rows.some(({ length }) => length !== 2 * width)) return 'fjsp';
  if (first.length === width && second.length >= width + 2) return 'patterson';
  return first.length > 2 ? 'jobshop' : first.length === 2 ? 'knapsack' : undefined;
}
