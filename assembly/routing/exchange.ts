// Prices an exchange of two segments, by putting each new route together from pieces of the old ones.
import { NONE } from '../solution/entities';
import { penaltyFrom, penaltyUpTo, timeAt } from './cumuls';
import { chargeSums } from './exchange-sums';
import {
  cumulIsStrict,
  cumulLastPenalty,
  cumulMayReward,
  cumulPenalty,
  firstPairTerm,
  firstSumTerm,
  longAt,
  pairTermCount,
  routeCumulCount,
} from './holes';
import { hasPass, passChanges, passIsLinked, passMayReward, passTermCount } from './pass/holes';
import { totalsOf } from './pass/records';
import { addToTrial, clearTrial, priceTrial, wasWalkedInFull } from './pass/trial';
import { pendingCost } from './penalty-terms';
import {
  endOf,
  entryOf,
  exitOf,
  ONE,
  orderSegments,
  OTHER,
  Segment,
  SEGMENT_BYTES,
  setSegment,
  stepIn,
} from './segments';
import { penaltiesOf, Route, Stop, timingOf } from './stops';
import { routeTermAt } from './terms';
import { ensureTimed } from './timing';

const MOST_PIECES = 7;

const pieces = memory.data(MOST_PIECES * <i32>SEGMENT_BYTES, 4);
let pieceCount = 0;

function pieceAt(index: i32): Segment {
  return changetype<Segment>(pieces + <usize>index * SEGMENT_BYTES);
}

function addPiece(before: Stop, after: Stop, isReversed: bool): void {
  setSegment(pieceAt(pieceCount), before, after, isReversed);
  pieceCount += i32(before.next != after);
}

function addSegment(segment: Segment): void {
  addPiece(segment.before, segment.after, segment.isReversed);
}

function isHead(piece: Segment, route: Route): bool {
  return piece.before == route.depot && !piece.isReversed;
}

/** Whether it ends a route that is like this one. */
function isTail(piece: Segment, route: Route): bool {
  return piece.after.row == NONE && !piece.isReversed && piece.after.route.kind == route.kind;
}

/** The cumul's penalty for a route of these pieces. Its own start and any like route's end are not walked. */
function cumulPenaltyOf(cumul: i32, route: Route, start: i32, end: i32, most: f64): i64 {
  const owner = route.owner;
  let from = NONE;
  let time: i64 = 0;
  let total: i64 = 0;
  for (let index = start; index < end; index++) {
    const piece = pieceAt(index);
    if (index == start && isHead(piece, route)) {
      from = exitOf(piece).row;
      time = timingOf(exitOf(piece), cumul).time;
      total = penaltyUpTo(cumul, exitOf(piece));
    } else if (index == end - 1 && isTail(piece, route)) {
      return total + penaltyFrom(cumul, owner, from, time, entryOf(piece), most - <f64>total);
    } else {
      for (let stop = entryOf(piece); stop != endOf(piece); stop = stepIn(piece, stop)) {
        time = timeAt(cumul, owner, from, time, stop.row);
        total += cumulPenalty(cumul, owner, (from = stop.row), time);
        if (cumulIsStrict(cumul) && <f64>total > most) return total;
      }
    }
  }
  return from == NONE ? 0 : total + cumulLastPenalty(cumul, owner, from, time);
}

/** Lays out the pieces, and returns how many belong to the route of `ONE`. */
function cutPieces(): i32 {
  orderSegments();
  const depot = ONE.before.route.depot;
  const otherDepot = OTHER.before.route.depot;
  pieceCount = 0;
  addPiece(depot, ONE.before.next, false);
  addSegment(OTHER);
  addPiece(ONE.after.previous, depot == otherDepot ? OTHER.before.next : depot, false);
  const split = pieceCount;
  if (depot != otherDepot) addPiece(otherDepot, OTHER.before.next, false);
  addSegment(ONE);
  addPiece(OTHER.after.previous, otherDepot, false);
  return depot == otherDepot ? pieceCount : split;
}

/** What the pass's terms gain for a route of these pieces is left pending. Returns false if that would cost more than `room`. */
function chargePass(route: Route, start: i32, end: i32, room: f64): bool {
  const head = start < end && isHead(pieceAt(start), route) ? exitOf(pieceAt(start++)) : route.depot;
  const tail = start < end && isTail(pieceAt(end - 1), route) ? entryOf(pieceAt(--end)) : route.depot;
  clearTrial();
  for (let index = start; index < end; index++) {
    const piece = pieceAt(index);
    for (let stop = entryOf(piece); stop != endOf(piece); stop = stepIn(piece, stop)) addToTrial(stop);
  }
  for (let index = 0; index < passTermCount(); index++) {
    room -= routeTermAt(routeCumulCount() + index).weight * <f64>longAt(totalsOf(route), index);
  }
  priceTrial(head, tail, room, true);
  for (let index = 0; index < passTermCount() && wasWalkedInFull(); index++) {
    routeTermAt(routeCumulCount() + index).pending += longAt(totalsOf(route), index) + longAt(passChanges(), index);
  }
  return wasWalkedInFull();
}

/** Otherwise an exchange is taken to mend all that depends on partners, and is measured once it has been applied. */
export function pricesExchangesExactly(): bool {
  return !passIsLinked() && pairTermCount() == 0;
}

/** Leaves pending in each term that is not one of the sums' the least that it could come to, unless it may reward. */
export function clearWalkedTerms(): void {
  const route = ONE.before.route;
  const other = OTHER.before.route;
  for (let index = 0; index < firstSumTerm(); index++) {
    const term = routeTermAt(index);
    if (index >= (passIsLinked() ? routeCumulCount() : firstPairTerm())) term.pending = -term.violation;
    else term.pending = -longAt(penaltiesOf(route), index) - (other == route ? 0 : longAt(penaltiesOf(other), index));
  }
}

export function walkedTermsMayReward(): bool {
  for (let cumul = 0; cumul < routeCumulCount(); cumul++) if (cumulMayReward(cumul)) return true;
  return passMayReward();
}

/** Charges the cleared cumuls, and then the pass. Returns false if it stopped since the cost is sure to pass the threshold. */
export function chargeWalkedTerms(threshold: f64): bool {
  if (pendingCost() > threshold) return false;
  const split = cutPieces();
  const route = ONE.before.route;
  const other = OTHER.before.route;
  ensureTimed(route);
  ensureTimed(other);
  for (let side = 0; side <= i32(other != route); side++) {
    const changed = side ? other : route;
    const start = side ? split : 0;
    const end = side ? pieceCount : split;
    for (let cumul = 0; cumul < routeCumulCount(); cumul++) {
      const term = routeTermAt(cumul);
      const room = threshold - pendingCost();
      if (room < 0) return false;
      term.pending += cumulPenaltyOf(cumul, changed, start, end, room / term.weight);
    }
    if (hasPass() && !passIsLinked() && !chargePass(changed, start, end, threshold - pendingCost())) return false;
  }
  return true;
}

/**
 * Leaves what the exchange would add pending in the penalty terms, and returns its cost. The routes must be indexed. Once
 * the cost is sure to pass the threshold, any figure past that will do.
 */
export function evaluateExchange(threshold: f64): f64 {
  chargeSums();
  if (firstSumTerm() == 0) return pendingCost();
  if (passIsLinked() && passMayReward()) return -Infinity;
  clearWalkedTerms();
  return chargeWalkedTerms(walkedTermsMayReward() ? Infinity : threshold) ? pendingCost() : Infinity;
}
