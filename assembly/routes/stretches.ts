// Every list move is an exchange of two stretches, either of which may be empty or end up reversed.
import { Stop } from './stops';
import { positionOf } from './totals';

/** The stops that lie strictly between two others of one route. Either of those may be its depot. */
@unmanaged
export class Stretch {
  before: Stop;
  after: Stop;
  isReversed: bool;
}

export const STRETCH_BYTES: usize = 16;

/** They must not overlap. */
export const ONE = changetype<Stretch>(memory.data(<i32>STRETCH_BYTES, 4));
export const OTHER = changetype<Stretch>(memory.data(<i32>STRETCH_BYTES, 4));

export function setStretch(stretch: Stretch, before: Stop, after: Stop, isReversed: bool): void {
  stretch.before = before;
  stretch.after = after;
  stretch.isReversed = isReversed;
}

export function isEmpty(stretch: Stretch): bool {
  return stretch.before.next == stretch.after;
}

export function entryOf(stretch: Stretch): Stop {
  return stretch.isReversed ? stretch.after.previous : stretch.before.next;
}

export function exitOf(stretch: Stretch): Stop {
  return stretch.isReversed ? stretch.before.next : stretch.after.previous;
}

export function stepIn(stretch: Stretch, stop: Stop): Stop {
  return stretch.isReversed ? stop.previous : stop.next;
}

/** The stop that `stepIn` gives after the last. */
export function endOf(stretch: Stretch): Stop {
  return stretch.isReversed ? stretch.before : stretch.after;
}

function endsBefore(first: Stretch, second: Stretch): bool {
  return positionOf(first.after.previous) <= positionOf(second.before);
}

/** Where the stretches are of one route, makes `ONE` the earlier. Returns false if they overlap. */
export function orderStretches(): bool {
  if (ONE.before.route != OTHER.before.route || endsBefore(ONE, OTHER)) return true;
  const before = ONE.before;
  const after = ONE.after;
  const isReversed = ONE.isReversed;
  setStretch(ONE, OTHER.before, OTHER.after, OTHER.isReversed);
  setStretch(OTHER, before, after, isReversed);
  return endsBefore(ONE, OTHER);
}

function isReversal(stretch: Stretch): bool {
  return stretch.isReversed && !isEmpty(stretch) && entryOf(stretch) != exitOf(stretch);
}

/** For stretches that are in order. */
export function exchangeChangesSomething(): bool {
  if (isReversal(ONE) || isReversal(OTHER)) return true;
  const filled = i32(!isEmpty(ONE)) + i32(!isEmpty(OTHER));
  const adjoin = ONE.after == OTHER.before.next;
  return filled > i32(adjoin);
}
