// Prices an exchange of two stretches, by putting each new route together from pieces of the old ones.
import { NONE } from '../store/entities';
import { pendingCost, routeAccountAt } from './accounts';
import { ensureTimed, penaltyFrom, penaltyUpTo, timeAt } from './clocks';
import { chargeSums } from './exchange-sums';
import { clockIsStrict, clockLastPenalty, clockMayReward, clockPenalty, longAt, routeClockCount } from './holes';
import { penaltiesOf, Route, Stop, timingOf } from './stops';
import {
  endOf,
  entryOf,
  exitOf,
  ONE,
  orderStretches,
  OTHER,
  setStretch,
  stepIn,
  Stretch,
  STRETCH_BYTES,
} from './stretches';

const MOST_PIECES = 7;

const pieces = memory.data(MOST_PIECES * <i32>STRETCH_BYTES, 4);
let pieceCount = 0;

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
  orderStretches();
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
  // Putting the stretches in order leaves these as they are.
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
