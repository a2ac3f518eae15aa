// The score of the routes, in parts that are weighed apart. After the model's own accounts comes one for each level,
// which holds the rest: whatever the general engine counts beyond them.
import { hardLevelCount, levelCount } from '../model';
import { ensureTimed } from './clocks';
import {
  clearAccounts,
  longAt,
  routeAccountBase,
  routeAccountCount,
  routeClockCount,
  routePenalty,
  setLong,
  unassignedPenalty,
} from './holes';
import { formerStopAt, touchedRouteAt, touchedRouteCount, touchedStopAt, touchedStopCount } from './journal';
import { acceptedOf, NO_ROUTE, penaltiesOf, Route, Stop, sumsOf } from './stops';


@unmanaged
export class RouteAccount {
  /** What one unit adds to the cost. The model's expressions read it at the account's address. */
  weight: f64;
  /** A weight at which one unit outweighs all softer levels. */
  ceiling: f64;
  /** As last accepted. */
  total: i64;
  /** What the round in hand adds. */
  pending: i64;
  /** In the best solution. */
  best: i64;
  level: i32;
  /** The rounds since the weights last changed in which it stood above `best`. */
  overdrawn: i32;
  /** How often in a row its weight has risen. */
  streak: i32;
  /** 1 once it has been overdrawn. */
  isTested: i32;
}

export const ROUTE_ACCOUNT_BYTES: usize = offsetof<RouteAccount>();

export function routeAccountAt(index: i32): RouteAccount {
  return changetype<RouteAccount>(routeAccountBase() + <usize>index * ROUTE_ACCOUNT_BYTES);
}

export function restOf(level: i32): RouteAccount {
  return routeAccountAt(routeAccountCount() + level);
}

export function allAccountCount(): i32 {
  return routeAccountCount() + levelCount();
}

export function setRouteAccount(index: i32, level: i32, ceiling: f64): void {
  const account = routeAccountAt(index);
  account.level = level;
  account.weight = account.ceiling = ceiling;
}

export function isHard(account: RouteAccount): bool {
  return account.level < hardLevelCount();
}

export function clearAccount(index: i32): void {
  routeAccountAt(index).pending = 0;
}

export function clearPending(): void {
  clearAccounts();
}

/** For a route that would have these sums and this size. */
export function chargeAccount(index: i32, route: Route, sums: usize, size: i32): void {
  routeAccountAt(index).pending += routePenalty(index, sums, size, route.owner) - longAt(penaltiesOf(route), index);
}

export function acceptPending(): void {
  for (let index = 0; index < allAccountCount(); index++) routeAccountAt(index).total += routeAccountAt(index).pending;
  clearPending();
}

export function pendingCost(): f64 {
  let cost = 0.0;
  for (let index = 0; index < allAccountCount(); index++) {
    cost += routeAccountAt(index).weight * <f64>routeAccountAt(index).pending;
  }
  return cost;
}

/** What is pending on a level, and with `withTotals` all that it holds. */
export function levelSum(level: i32, withTotals: bool): i64 {
  let sum: i64 = 0;
  for (let index = 0; index < allAccountCount(); index++) {
    const account = routeAccountAt(index);
    if (account.level == level) sum += account.pending + (withTotals ? account.total : 0);
  }
  return sum;
}

export function chargeUnassigned(stop: Stop, sign: i32): void {
  for (let index = routeClockCount(); index < routeAccountCount(); index++) {
    routeAccountAt(index).pending += <i64>sign * unassignedPenalty(index, stop.row);
  }
}

export function unassignedCost(stop: Stop): f64 {
  let cost = 0.0;
  for (let index = routeClockCount(); index < routeAccountCount(); index++) {
    cost += routeAccountAt(index).weight * <f64>unassignedPenalty(index, stop.row);
  }
  return cost;
}

/** Works out what the round adds to each of the model's accounts, and returns the cost of that. */
export function measureRound(): f64 {
  clearPending();
  for (let at = 0; at < touchedRouteCount; at++) {
    const route = touchedRouteAt(at);
    const penalties = penaltiesOf(route);
    ensureTimed(route);
    for (let index = 0; index < routeAccountCount(); index++) {
      if (index >= routeClockCount())
        setLong(penalties, index, routePenalty(index, sumsOf(route), route.size, route.owner));
      routeAccountAt(index).pending += longAt(penalties, index) - longAt(penaltiesOf(acceptedOf(route)), index);
    }
  }
  for (let at = 0; at < touchedStopCount; at++) {
    const sign = i32(touchedStopAt(at).route == NO_ROUTE) - i32(formerStopAt(at).route == NO_ROUTE);
    if (sign != 0) chargeUnassigned(touchedStopAt(at), sign);
  }
  return pendingCost();
}
