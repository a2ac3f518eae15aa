// Every list move is an exchange of two stretches, either of which may be empty or end up reversed. It is priced by
// putting each new route together from pieces of the old ones, whose sums are differences of running totals.
import { NONE } from '../store/entities';
import { clearPending, pendingCost, routeAccountAt } from './accounts';
import { ensureTimed, penaltyFrom, penaltyUpTo, timeAt } from './clocks';
import {
  addDifferences,
  addInnerEdge,
  addVisit,
  chargeAccounts,
  clockIsStrict,
  clockLastPenalty,
  clockMayReward,
  clockPenalty,
  copySums,
  longAt,
  routeClockCount,
  spareSums,
} from './holes';
import { addEdge, penaltiesOf, Route, Stop, sumsOf, timingOf } from './stops';
import { aheadOf, behindOf, positionOf } from './totals';

/** The stops that lie strictly between two others of one route. Either of those may be its depot. */
@unmanaged
export class Stretch {
  before: Stop;
  after: Stop;
  isReversed: bool;
}

const STRETCH_BYTES = 16;
const MOST_PIECES = 7;

/** In one route, `ONE` must end before `OTHER` starts. */
export const ONE = changetype<Stretch>(memory.data(STRETCH_BYTES, 4));
export const OTHER = changetype<Stretch>(memory.data(STRETCH_BYTES, 4));
const pieces = memory.data(MOST_PIECES * STRETCH_BYTES, 4);
let pieceCount = 0;
/** Of the route that is being put together. */
let size = 0;
let lastRow = NONE;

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

function exitOf(stretch: Stretch): Stop {
  return stretch.isReversed ? stretch.before.next : stretch.after.previous;
}

export function stepIn(stretch: Stretch, stop: Stop): Stop {
  return stretch.isReversed ? stop.previous : stop.next;
}

/** The stop that `stepIn` gives after the last. */
export function endOf(stretch: Stretch): Stop {
  return stretch.isReversed ? stretch.before : stretch.after;
}

function pieceAt(index: i32): Stretch {
  return changetype<Stretch>(pieces + <usize>index * STRETCH_BYTES);
}

function addPiece(before: Stop, after: Stop, isReversed: bool): void {
  setStretch(pieceAt(pieceCount), before, after, isReversed);
  pieceCount += i32(before.next != after);
}

function addStretch(stretch: Stretch): void {
  addPiece(stretch.before, stretch.after, stretch.isReversed);
}

/** Starts the sums of a new route with the stops of its own up to this one. */
function beginWith(head: Stop): void {
  copySums(spareSums(), aheadOf(head));
  size = positionOf(head);
  lastRow = head.row;
}

/** Adds what follows the entry of a stretch from `first` to `last`. Only an owner of another profile has to walk it. */
function appendRest(route: Route, first: Stop, last: Stop, isReversed: bool): void {
  size += positionOf(last) - positionOf(first);
  if (first.route.profile == route.profile) {
    const side = select(behindOf(first) - aheadOf(first), 0, isReversed);
    return addDifferences(spareSums(), aheadOf(last) + side, aheadOf(first) + side);
  }
  for (let stop = first; stop != last; stop = stop.next) {
    const to = isReversed ? stop.row : stop.next.row;
    addInnerEdge(spareSums(), 1, route.owner, isReversed ? stop.next.row : stop.row, to);
    addVisit(spareSums(), 1, route.owner, to);
  }
}


@inline
function append(route: Route, before: Stop, after: Stop, isReversed: bool): void {
  const first = before.next;
  if (first == after) return;
  const last = after.previous;
  const entry = select(last, first, isReversed).row;
  addEdge(spareSums(), 1, route.owner, lastRow, entry);
  addVisit(spareSums(), 1, route.owner, entry);
  lastRow = select(first, last, isReversed).row;
  size++;
  if (first != last) appendRest(route, first, last, isReversed);
}

/** Ends it with its own stops from this one on, and charges the accounts for it, but for its clocks. */
@inline
function endWith(route: Route, tail: Stop): void {
  addEdge(spareSums(), 1, route.owner, lastRow, tail.row);
  if (tail.row != NONE) {
    addVisit(spareSums(), 1, route.owner, tail.row);
    addDifferences(spareSums(), sumsOf(route), aheadOf(tail));
    size += route.size + 1 - positionOf(tail);
  }
  chargeAccounts(changetype<usize>(route), spareSums(), size);
}

/** Leaves what the exchange would add pending in the accounts that are not clocks'. The routes must be indexed. */
export function chargeSums(): void {
  const route = ONE.before.route;
  const other = OTHER.before.route;
  clearPending();
  beginWith(ONE.before);
  append(route, OTHER.before, OTHER.after, OTHER.isReversed);
  if (other == route) append(route, ONE.after.previous, OTHER.before.next, false);
  else {
    endWith(route, ONE.after);
    beginWith(OTHER.before);
  }
  append(other, ONE.before, ONE.after, ONE.isReversed);
  endWith(other, OTHER.after);
}

/** The clock's penalty for a route of these pieces. Its own start and any like route's end are not walked. */
function clockPenaltyOf(clock: i32, route: Route, start: i32, end: i32, most: f64): i64 {
  const owner = route.owner;
  let from = NONE;
  let time: i64 = 0;
  let total: i64 = 0;
  for (let index = start; index < end; index++) {
    const piece = pieceAt(index);
    if (index == start && piece.before == route.depot && !piece.isReversed) {
      from = exitOf(piece).row;
      time = timingOf(exitOf(piece), clock).time;
      total = penaltyUpTo(clock, exitOf(piece));
    } else if (
      index == end - 1 &&
      piece.after.row == NONE &&
      !piece.isReversed &&
      piece.after.route.kind == route.kind
    ) {
      return total + penaltyFrom(clock, owner, from, time, entryOf(piece), most - <f64>total);
    } else {
      for (let stop = entryOf(piece); stop != endOf(piece); stop = stepIn(piece, stop)) {
        time = timeAt(clock, owner, from, time, stop.row);
        total += clockPenalty(clock, owner, (from = stop.row), time);
        if (clockIsStrict(clock) && <f64>total > most) return total;
      }
    }
  }
  return from == NONE ? 0 : total + clockLastPenalty(clock, owner, from, time);
}

/** Lays out the pieces, and returns how many belong to the route of `ONE`. */
function cutPieces(): i32 {
  const depot = ONE.before.route.depot;
  const otherDepot = OTHER.before.route.depot;
  pieceCount = 0;
  addPiece(depot, ONE.before.next, false);
  addStretch(OTHER);
  addPiece(ONE.after.previous, depot == otherDepot ? OTHER.before.next : depot, false);
  const split = pieceCount;
  if (depot != otherDepot) addPiece(otherDepot, OTHER.before.next, false);
  addStretch(ONE);
  addPiece(OTHER.after.previous, otherDepot, false);
  return depot == otherDepot ? pieceCount : split;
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

export function exchangeChangesSomething(): bool {
  if (isReversal(ONE) || isReversal(OTHER)) return true;
  const filled = i32(!isEmpty(ONE)) + i32(!isEmpty(OTHER));
  const adjoin = ONE.after == OTHER.before.next;
  return filled > i32(adjoin);
}

/** Leaves pending in each clock's account the least that it could come to, unless the clock may reward. */
export function clearClocks(): void {
  const route = ONE.before.route;
  const other = OTHER.before.route;
  for (let clock = 0; clock < routeClockCount(); clock++) {
    const before = longAt(penaltiesOf(route), clock) + (other == route ? 0 : longAt(penaltiesOf(other), clock));
    routeAccountAt(clock).pending = -before;
  }
}

export function someClockMayReward(): bool {
  for (let clock = 0; clock < routeClockCount(); clock++) if (clockMayReward(clock)) return true;
  return false;
}

/** Charges cleared clocks. Returns false if it stopped since the cost is sure to pass the allowance. */
export function chargeClocks(allowance: f64): bool {
  const route = ONE.before.route;
  const other = OTHER.before.route;
  let split = -1;
  for (let side = 0; side <= i32(other != route); side++) {
    for (let clock = 0; clock < routeClockCount(); clock++) {
      const account = routeAccountAt(clock);
      const room = allowance - pendingCost();
      if (room < 0) return false;
      if (split < 0) split = cutPieces();
      ensureTimed(route);
      ensureTimed(other);
      account.pending += clockPenaltyOf(
        clock,
        side ? other : route,
        side ? split : 0,
        side ? pieceCount : split,
        room / account.weight,
      );
    }
  }
  return true;
}

/**
 * Leaves what the exchange would add pending in the accounts, and returns its cost. The routes must be indexed. Once
 * the cost is sure to pass the allowance, any figure past that will do.
 */
export function priceExchange(allowance: f64): f64 {
  chargeSums();
  if (routeClockCount() == 0) return pendingCost();
  clearClocks();
  return chargeClocks(someClockMayReward() ? Infinity : allowance) ? pendingCost() : Infinity;
}
