// What each kind of expression gives for plain numbers.
import type { Rounding } from '../model/nodes.js';
import type { RowLists } from '../problem/dataset.js';
import type { Operator } from './expr.js';

/** What a `binary` expression gives. A zero result may be -0. */
export const OPERATORS: Readonly<Record<Operator, (left: number, right: number) => number>> = {
  add: (left, right) => left + right,
  sub: (left, right) => left - right,
  mul: (left, right) => left * right,
  // Exact for safe integers: a quotient that is not whole lies too far from a whole number to round to it.
  div: (left, right) => Math.floor(left / right),
  rem: (left, right) => left % right,
  min: Math.min,
  max: Math.max,
  eq: (left, right) => (left === right ? 1 : 0),
  ne: (left, right) => (left !== right ? 1 : 0),
  lt: (left, right) => (left < right ? 1 : 0),
  le: (left, right) => (left <= right ? 1 : 0),
  and: Math.min,
  or: Math.max,
};

/** What a `root` expression gives. */
export function rootOf(radicand: number, scale: number, divisor: number, rounding: Rounding): number {
  const root = Math.sqrt((radicand * scale) / divisor);
  return rounding === 'ceil' ? Math.ceil(root) : Math.floor(rounding === 'round' ? root + 0.5 : root);
}

/** What a `member` expression gives. */
export function holds({ starts, items }: RowLists, row: number, item: number): number {
  if (row < 0) return 0;
  let low = starts[row]!;
  let high = starts[row + 1]!;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle] === item) return 1;
    if (items[middle]! < item) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/** What a `shared` expression gives. */
export function countShared(lists: RowLists, row: number, otherLists: RowLists, otherRow: number): number {
  if (row < 0 || otherRow < 0) return 0;
  const end = lists.starts[row + 1]!;
  const otherEnd = otherLists.starts[otherRow + 1]!;
  let count = 0;
  for (let at = lists.starts[row]!, other = otherLists.starts[otherRow]!; at < end && other < otherEnd;) {
    const difference = lists.items[at]! - otherLists.items[other]!;
    if (difference === 0) count++;
    if (difference <= 0) at++;
    if (difference >= 0) other++;
  }
  return count;
}
