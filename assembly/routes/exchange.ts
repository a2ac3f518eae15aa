// Every list move is an exchange of two stretches, either of which may be empty or end up reversed. It is priced by
// putting each new route together from pieces of the old ones, whose sums are differences of running totals.
import { NONE } from '../store/entities';
import { allocate } from '../store/memory';
import { clearPending, pendingCost, routeAccountAt } from './accounts';
import { ensureTimed, penaltyFrom, penaltyUpTo, timeAt } from './clocks';
import {
  addInnerEdge,
  addToRouteSum,
  addVisit,
  clockIsStrict,
  clockLastPenalty,
  clockMayReward,
  clockPenalty,
  longAt,
  routeAccountCount,
  routeClockCount,
  routePenalty,
  routeSumCount,
  setLong,
} from './holes';
import { addEdge, penaltiesOf, Route, Stop, timingOf } from './stops';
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
let sums: usize = 0;

export function openExchange(): void {
  sums = allocate((<usize>routeSumCount()) << 3);
}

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

/** Adds the piece's elements and inner edges to the sums. Only an owner of another profile has to walk it. */
function addPieceSums(route: Route, piece: Stretch): void {
  const entry = entryOf(piece);
  addVisit(sums, 1, route.owner, entry.row);
  if (entry.route.profile == route.profile) {
    const first = piece.isReversed ? behindOf(piece.before.next) : aheadOf(piece.before.next);
    const last = piece.isReversed ? behindOf(piece.after.previous) : aheadOf(piece.after.previous);
    for (let sum = 0; sum < routeSumCount(); sum++) addToRouteSum(sums, sum, longAt(last, sum) - longAt(first, sum));
    return;
  }
  for (let stop = entry; stop != exitOf(piece); stop = stepIn(piece, stop)) {
    addInnerEdge(sums, 1, route.owner, stop.row, stepIn(piece, stop).row);
    addVisit(sums, 1, route.owner, stepIn(piece, stop).row);
  }
}

/** Charges the accounts for making the route out of these pieces, but for its clocks. */
function chargeSums(route: Route, start: i32, end: i32): void {
  for (let sum = 0; sum < routeSumCount(); sum++) setLong(sums, sum, 0);
  let size = 0;
  let from = NONE;
  for (let index = start; index < end; index++) {
    const piece = pieceAt(index);
    addEdge(sums, 1, route.owner, from, entryOf(piece).row);
    addPieceSums(route, piece);
    size += positionOf(piece.after.previous) - positionOf(piece.before);
    from = exitOf(piece).row;
  }
  addEdge(sums, 1, route.owner, from, NONE);
  for (let index = routeClockCount(); index < routeAccountCount(); index++) {
    routeAccountAt(index).pending += routePenalty(index, sums, size, route.owner) - longAt(penaltiesOf(route), index);
  }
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

function isReversal(stretch: Stretch): bool {
  return stretch.isReversed && !isEmpty(stretch) && entryOf(stretch) != exitOf(stretch);
}

export function exchangeChangesSomething(): bool {
  if (isReversal(ONE) || isReversal(OTHER)) return true;
  const filled = i32(!isEmpty(ONE)) + i32(!isEmpty(OTHER));
  const adjoin = ONE.after == OTHER.before.next;
  return filled > i32(adjoin);
}

/**
 * Leaves what the exchange would add pending in the accounts, and returns its cost. The routes must be indexed. Once
 * the cost is sure to pass the allowance, any figure past that will do.
 */
export function priceExchange(allowance: f64): f64 {
  const route = ONE.before.route;
  const other = OTHER.before.route;
  const split = cutPieces();
  clearPending();
  chargeSums(route, 0, split);
  if (other != route) chargeSums(other, split, pieceCount);
  if (routeClockCount() == 0) return pendingCost();

  for (let clock = 0; clock < routeClockCount(); clock++) {
    if (clockMayReward(clock)) allowance = Infinity;
    const before = longAt(penaltiesOf(route), clock) + (other == route ? 0 : longAt(penaltiesOf(other), clock));
    routeAccountAt(clock).pending = -before;
  }
  for (let side = 0; side <= i32(other != route); side++) {
    for (let clock = 0; clock < routeClockCount(); clock++) {
      const account = routeAccountAt(clock);
      const room = allowance - pendingCost();
      if (room < 0) return Infinity;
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
  return pendingCost();
}
