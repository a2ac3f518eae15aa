// Working time on a calendar. src/plan/evaluate/breaks.ts describes the tables, and answers the same queries.
import { intAt } from '../runtime/memory';


@unmanaged
class Break {
  from: i64;
  to: i64;
  earlier: i64;
}

function breakAt(times: usize, index: i32): Break {
  return changetype<Break>(times + <usize>index * offsetof<Break>());
}

/** The row's first break that ends after `time`, or with `inWork`, that has more than `time` of working time before it. */
function firstAfter(starts: usize, times: usize, row: i32, time: i64, inWork: bool): i32 {
  let low = intAt(starts, row);
  for (let high = intAt(starts, row + 1) - 1; low < high;) {
    const middle = (low + high) >> 1;
    const found = breakAt(times, middle);
    if ((inWork ? found.from - found.earlier : found.to) > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function closedBefore(starts: usize, _longer: usize, times: usize, row: i32, time: i64, _work: i64): i64 {
  const next = breakAt(times, firstAfter(starts, times, row, time, false));
  return next.earlier + max(time - next.from, 0);
}

export function pauseDuring(starts: usize, longer: usize, times: usize, row: i32, time: i64, work: i64): i64 {
  if (work <= 0) return 0;
  const closed = closedBefore(starts, longer, times, row, time, work);
  return breakAt(times, firstAfter(starts, times, row, time - closed + work - 1, true)).earlier - closed;
}

export function waitToFit(starts: usize, longer: usize, times: usize, row: i32, time: i64, work: i64): i64 {
  let next = firstAfter(starts, times, row, time, false);
  if (time + max(work, 1) <= breakAt(times, next++).from) return 0;
  while (breakAt(times, next).from - breakAt(times, next - 1).to < work) next = intAt(longer, next);
  return breakAt(times, next - 1).to - time;
}
