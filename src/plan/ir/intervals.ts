// Interval arithmetic. Bounds may pass 2^53 here; a plan that still holds such a bound at the end is refused.
import type { FactArray, Operator, Range } from './expr.js';
import { intern } from './intern.js';

export const FLAG: Range = { min: 0, max: 1 };
export const INT32: Range = { min: -(2 ** 31), max: 2 ** 31 - 1 };

/** Bounds stop growing here, so that none becomes infinite. */
const CEILING = 2 ** 400;

export function spanOf(range: Range): number {
  return range.max - range.min + 1;
}

export function magnitudeOf(range: Range): number {
  return Math.max(-range.min, range.max, 0);
}

export function isSafe(range: Range): boolean {
  return magnitudeOf(range) <= Number.MAX_SAFE_INTEGER;
}

export function covers(outer: Range, inner: Range): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}

export function union(first: Range, second: Range): Range {
  return { min: Math.min(first.min, second.min), max: Math.max(first.max, second.max) };
}

/** The range of a list that is not empty, or of the part from `start` up to, but without, `end`. */
export function rangeOfValues(values: ArrayLike<number>, start = 0, end = values.length): Range {
  let min = Infinity;
  let max = -Infinity;
  for (let at = start; at < end; at++) {
    const value = values[at]!;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min: Math.max(min, -CEILING) + 0, max: Math.min(max, CEILING) + 0 };
}

/** What an array holds at the given indexes. */
export function rangeOfRead(array: FactArray, index: Range): Range {
  const start = index.min - array.first;
  const end = index.max - array.first + 1;
  if (end - start === array.values.length) return array;
  return intern(`range ${start} ${end}`, [array], () => rangeOfValues(array.values, start, end));
}

export function rangeOfOperator(operator: Operator, left: Range, right: Range): Range {
  const corners = (apply: (first: number, second: number) => number) =>
    rangeOfValues([
      apply(left.min, right.min),
      apply(left.min, right.max),
      apply(left.max, right.min),
      apply(left.max, right.max),
    ]);
  const apart = left.max < right.min || right.max < left.min;
  const same = left.min === right.max && left.max === right.min;
  switch (operator) {
    case 'add':
      return corners((first, second) => first + second);
    case 'sub':
      return corners((first, second) => first - second);
    case 'mul':
      return corners((first, second) => first * second);
    case 'div':
      if (right.min > 0 || right.max < 0) return corners((first, second) => Math.floor(first / second));
      return { min: 0 - magnitudeOf(left), max: magnitudeOf(left) };
    case 'rem': {
      const most = Math.max(magnitudeOf(right) - 1, 0);
      return { min: Math.max(Math.min(left.min, 0), 0 - most), max: Math.min(Math.max(left.max, 0), most) };
    }
    case 'min':
    case 'and':
      return corners(Math.min);
    case 'max':
    case 'or':
      return corners(Math.max);
    case 'eq':
      return { min: Number(same), max: Number(!apart) };
    case 'ne':
      return { min: Number(apart), max: Number(!same) };
    case 'lt':
      return { min: Number(left.max < right.min), max: Number(left.min < right.max) };
    case 'le':
      return { min: Number(left.max <= right.min), max: Number(left.min <= right.max) };
  }
}

/** Below this, the penalties of a few flows add up within 32 bits. */
export const NARROW_PENALTY = 2 ** 28;

/** The most sums that a table of facts is unrolled into. */
export const MOST_LANES = 64;
