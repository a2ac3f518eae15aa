// Working time on a calendar, by binary search. assembly/operators/breaks.ts answers the same queries.
import type { RowLists } from '../../problem/dataset.js';

/**
 * For each row, its breaks in order of time. None touch, and the last is at `NEVER`. A break's item is the index of the
 * next break that has a longer stretch of working time just before it.
 */
export interface Breaks extends RowLists {
  /** Three for each break: from | to | the length of the row's earlier breaks. */
  readonly times: Float64Array;
  /** The most that the breaks of one row add up to. */
  readonly total: number;
  /** The end of the last break of any row. */
  readonly lastEnd: number;
  /** From the start of the first to that. */
  readonly span: number;
}

export const NEVER = 2 ** 62;

function firstAfter({ starts, times }: Breaks, row: number, time: number, inWork: boolean): number {
  let low = starts[row]!;
  for (let high = starts[row + 1]! - 1; low < high;) {
    const middle = (low + high) >>> 1;
    if ((inWork ? times[3 * middle]! - times[3 * middle + 2]! : times[3 * middle + 1]!) > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The length of the breaks before `time`. */
function closedBefore(breaks: Breaks, row: number, time: number): number {
  const at = 3 * firstAfter(breaks, row, time, false);
  return breaks.times[at + 2]! + Math.max(time - breaks.times[at]!, 0);
}

/** The length of the breaks that pass before so much work is done. */
function pauseDuring(breaks: Breaks, row: number, time: number, work: number): number {
  if (work <= 0) return 0;
  const closed = closedBefore(breaks, row, time);
  return breaks.times[3 * firstAfter(breaks, row, time - closed + work - 1, true) + 2]! - closed;
}

/** How long it is until the work, or at least a moment of it, can be done with no break. */
function waitToFit(breaks: Breaks, row: number, time: number, work: number): number {
  const { times, items } = breaks;
  let next = firstAfter(breaks, row, time, false);
  if (time + Math.max(work, 1) <= times[3 * next++]!) return 0;
  while (times[3 * next]! - times[3 * next - 2]! < work) next = items[next]!;
  return times[3 * next - 2]! - time;
}

export const BREAK_QUERIES = { closedBefore, pauseDuring, waitToFit };
export type BreakQuery = keyof typeof BREAK_QUERIES;
