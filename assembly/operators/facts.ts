// Reading facts that are more than one array access. `starts` has an entry for the null row, at index -1.
import { computeLazily, reportNullWeight } from '../runtime/host';
import { intAt } from '../runtime/memory';
import { isComplete } from '../solution/completeness';
import { reserve, write } from '../solution/trail';
import { sortedHolds } from '../solution/variables';
import { mixHash } from './table';

declare function visitItem(item: i32): void;

export function eachItem(starts: usize, items: usize, row: i32): void {
  const end = intAt(starts, row + 1);
  for (let at = intAt(starts, row); at < end; at++) {
    reserve();
    visitItem(intAt(items, at));
  }
}

/** For a visitor that writes nothing. */
export function peekItems(starts: usize, items: usize, row: i32): void {
  const end = intAt(starts, row + 1);
  for (let at = intAt(starts, row); at < end; at++) visitItem(intAt(items, at));
}

/** For adjacency arrays, in which a place stands for its item. The visitor must reserve what it writes. */
export function eachPlace(starts: usize, row: i32): void {
  const end = intAt(starts, row + 1);
  for (let at = intAt(starts, row); at < end; at++) visitItem(at);
}

export function listHolds(starts: usize, items: usize, row: i32, item: i32): bool {
  const start = intAt(starts, row);
  return sortedHolds(items, start, intAt(starts, row + 1) - start, item);
}

export function countShared(
  starts: usize,
  items: usize,
  row: i32,
  otherStarts: usize,
  otherItems: usize,
  otherRow: i32,
): i32 {
  let at = intAt(starts, row);
  let otherAt = intAt(otherStarts, otherRow);
  const end = intAt(starts, row + 1);
  const otherEnd = intAt(otherStarts, otherRow + 1);
  let shared = 0;
  while (at < end && otherAt < otherEnd) {
    const item = intAt(items, at);
    const other = intAt(otherItems, otherAt);
    shared += i32(item == other);
    at += i32(item <= other);
    otherAt += i32(other <= item);
  }
  return shared;
}


@unmanaged
class CacheLine {
  /** The key plus one, so that zeroed memory is empty. */
  tag: i64;
  value: i64;
}

export const CACHE_LINE_BYTES: usize = offsetof<CacheLine>();

/** A direct-mapped cache in front of a user's function. */
export function lookUpLazily(table: i32, cache: usize, bits: i32, key: i64): i64 {
  const line = changetype<CacheLine>(cache + <usize>(mixHash(0, key) >>> (64 - bits)) * CACHE_LINE_BYTES);
  if (line.tag != key + 1) {
    line.value = <i64>computeLazily(table, <f64>key);
    line.tag = key + 1;
  }
  return line.value;
}

export function floorDivide(dividend: i64, divisor: i64): i64 {
  const quotient = dividend / divisor;
  const remainder = dividend - quotient * divisor;
  return quotient - i64(i32(remainder != 0) & i32((remainder ^ divisor) < 0));
}

/** A half-done move may pass through a null weight, so they are counted and judged when the stage ends. */
export function countNullWeights(cell: usize, copies: i32): void {
  if (copies != 0) write(cell, load<i32>(cell) + copies);
}

export function refuseNullWeights(cell: usize, constraint: i32, awaitsValues: bool): void {
  if (load<i32>(cell) != 0 && (!awaitsValues || isComplete())) reportNullWeight(constraint);
}
