// The ordered multiset of bits.ts for up to 62 positions. One word holds them all, so no scan has a loop.
//
//   set   | bits: u64 | counts: i32 ... |
import { intAt } from '../runtime/memory';
import { replace } from '../solution/trail';

const MASK_WORDS: i32 = 2;

/** Returns how many copies there were before. */
export function maskAdd(set: usize, _words: i32, position: i64, copies: i32): i32 {
  const cell = set + ((<usize>(MASK_WORDS + <i32>position)) << 2);
  const before = load<i32>(cell);
  replace(cell, before, before + copies);
  // A load of the whole word would stall after a store of half of it.
  const bits = load<i64>(set);
  const half = set + ((<usize>(position >> 5)) << 2);
  replace(half, <i32>(bits >> (position & 32)), 0);
  store<i64>(set, (bits & ~((<i64>1) << position)) | (i64(before + copies != 0) << position));
  return before;
}

export function maskCount(set: usize, _words: i32, position: i64): i32 {
  return intAt(set, MASK_WORDS + <i32>position);
}

export function maskBelow(set: usize, _words: i32, position: i64): i64 {
  return position - 1 - clz((load<i64>(set) | 1) << (64 - position));
}

export function maskAbove(set: usize, _words: i32, position: i64): i64 {
  return ctz(load<i64>(set) & ((<i64>-2) << position)) & 63;
}

export function maskRunStart(set: usize, _words: i32, position: i64): i64 {
  return position - clz(~load<i64>(set) << (64 - position));
}

export function maskRunEnd(set: usize, _words: i32, position: i64): i64 {
  return position + ctz(~load<i64>(set) >>> (position + 1));
}
