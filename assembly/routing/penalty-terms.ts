// What a move adds to each term of the routes' score.
import {
  clearTerms,
  firstPairTerm,
  firstSumTerm,
  longAt,
  pairTermCount,
  routePenalty,
  routeTermCount,
  setLong,
  unassignedPenalty,
} from './holes';
import { acceptPairs, measurePairs } from './pairs/rules';
import { passIsLinked } from './pass/holes';
import { acceptedOf, NO_ROUTE, penaltiesOf, Route, routeAt, Stop, sumsOf } from './stops';
import { allTermCount, routeTermAt } from './terms';
import { ensureTimed, hasCycle } from './timing';
import { formerStopAt, touchedRouteAt, touchedStopAt, UNDO_LOG } from './undo-log';

export function clearTerm(index: i32): void {
  routeTermAt(index).pending = 0;
}

export function clearPendingTerms(): void {
  clearTerms();
}

/** For a route that would have these sums and this size. */
export function chargeTerm(index: i32, route: Route, sums: usize, size: i32): void {
  routeTermAt(index).pending += routePenalty(index, sums, size, route.owner) - longAt(penaltiesOf(route), index);
}

export function acceptPending(): void {
  for (let index = 0; index < allTermCount(); index++) routeTermAt(index).violation += routeTermAt(index).pending;
  if (pairTermCount() > 0) acceptPairs();
  clearPendingTerms();
}

export function pendingCost(): f64 {
  let cost = 0.0;
  for (let index = 0; index < allTermCount(); index++) {
    cost += routeTermAt(index).weight * <f64>routeTermAt(index).pending;
  }
  return cost;
}

/** What is pending on a level, and with `withTotals` all that it holds. */
export function levelSum(level: i32, withTotals: bool): i64 {
  let sum: i64 = 0;
  for (let index = 0; index < allTermCount(); index++) {
    const term = routeTermAt(index);
    if (term.level == level) sum += term.pending + (withTotals ? term.violation : 0);
  }
  return sum;
}

export function chargeUnassigned(stop: Stop, sign: i32): void {
  for (let index = firstSumTerm(); index < routeTermCount(); index++) {
    routeTermAt(index).pending += <i64>sign * unassignedPenalty(index, stop.row);
  }
}

export function unassignedCost(stop: Stop): f64 {
  let cost = 0.0;
  for (let index = firstSumTerm(); index < routeTermCount(); index++) {
    cost += routeTermAt(index).weight * <f64>unassignedPenalty(index, stop.row);
  }
  return cost;
}

/** Works out what the move adds to each of the model's penalty terms, and returns the cost of that. */
export function measureChanges(): f64 {
  clearPendingTerms();
  if (passIsLinked()) ensureTimed(routeAt(0));
  for (let at = 0; at < UNDO_LOG.routeCount; at++) {
    const route = touchedRouteAt(at);
    const penalties = penaltiesOf(route);
    ensureTimed(route);
    for (let index = 0; index < routeTermCount(); index++) {
      if (pairTermCount() > 0 && index >= firstPairTerm() && index < firstSumTerm()) continue;
      if (index >= firstSumTerm())
        setLong(penalties, index, routePenalty(index, sumsOf(route), route.size, route.owner));
      routeTermAt(index).pending += longAt(penalties, index) - longAt(penaltiesOf(acceptedOf(route)), index);
    }
  }
  for (let at = 0; at < UNDO_LOG.stopCount; at++) {
    const sign = i32(touchedStopAt(at).route == NO_ROUTE) - i32(formerStopAt(at).route == NO_ROUTE);
    if (sign != 0) chargeUnassigned(touchedStopAt(at), sign);
  }
  if (pairTermCount() > 0) measurePairs();
  return passIsLinked() && hasCycle ? Infinity : pendingCost();
}
