// Places that wait for the rest of their price. Taking them cheapest first spares most of them that price.
import { Stop } from './stops';

/** A power of two, as an index is kept in the low bits of its key. */
export const MOST_CANDIDATES = 128;
const INDEX_BITS = MOST_CANDIDATES - 1;
const TAKEN = i32.MAX_VALUE;

const keys = memory.data(4 * (MOST_CANDIDATES + 4), 16);
const entries = memory.data(16 * MOST_CANDIDATES, 16);


@unmanaged
export class Candidate {
  cost: f64;
  left: Stop;
}

export const NO_CANDIDATE = changetype<Candidate>(0);

/** Rises with the number, roughly. */
function keyOf(number: f64): i32 {
  const bits = <i32>(reinterpret<i64>(number) >> 32);
  return (bits ^ ((bits >> 31) >>> 1)) & ~INDEX_BITS;
}

function candidateAt(index: i32): Candidate {
  return changetype<Candidate>(entries + ((<usize>index) << 4));
}

/** Keeps the place if `least`, below which its price cannot fall, is under the bound. Returns the new count. */
@inline
export function offerCandidate(count: i32, left: Stop, cost: f64, least: f64, bound: f64): i32 {
  candidateAt(count).cost = cost;
  candidateAt(count).left = left;
  store<i32>(keys + ((<usize>count) << 2), keyOf(least) | count);
  return count + i32(least < bound);
}

/** Call it before the first is taken. */
export function closeCandidates(count: i32): void {
  v128.store(keys + ((<usize>count) << 2), i32x4.splat(TAKEN));
}

/** The one with about the lowest `least`, or NO_CANDIDATE once none can be under the bound. */
@inline
export function takeCandidate(count: i32, bound: f64): Candidate {
  let lowest = v128.load(keys);
  for (let index = 4; index < count; index += 4) lowest = i32x4.min_s(lowest, v128.load(keys + ((<usize>index) << 2)));
  lowest = i32x4.min_s(lowest, i32x4.shuffle(lowest, lowest, 2, 3, 0, 1));
  const key = min(i32x4.extract_lane(lowest, 0), i32x4.extract_lane(lowest, 1));
  if ((key & ~INDEX_BITS) > keyOf(bound)) return NO_CANDIDATE;
  store<i32>(keys + ((<usize>(key & INDEX_BITS)) << 2), TAKEN);
  return candidateAt(key & INDEX_BITS);
}
