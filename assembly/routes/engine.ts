// Between the routes and the general engine, which has the last word on every score.
import { reportCorruption } from '../host';
import {
  anchorOf,
  FIRST_LINK,
  firstOf,
  isPinnedElement,
  LAST_LINK,
  List,
  listAt,
  NEXT_LINK,
  nextOf,
  OWNER_LINK,
  PREVIOUS_LINK,
  SIZE_LINK,
} from '../lists/store';
import { assertionMode, levelCount } from '../model';
import { levelAt } from '../score/levels';
import { price } from '../score/transaction';
import { ASSERT_STEPS, assertMove } from '../search/assertions';
import { assign, NONE } from '../store/entities';
import {
  acceptPending,
  allAccountCount,
  chargeUnassigned,
  clearPending,
  levelSum,
  measureRound,
  restOf,
  routeAccountAt,
} from './accounts';
import { surveyFleet } from './fleet';
import { routeAccountCount, routeList, routesHaveRules, routeSumCount } from './holes';
import {
  attach,
  closeRound,
  setRouteCost,
  setToll,
  touchedRouteAt,
  touchedRouteCount,
  touchedStopAt,
  touchedStopCount,
  touchRoute,
} from './journal';
import { elementCount, NO_ROUTE, Route, routeAt, routeCount, stopAt, sumsOf } from './stops';

export function routedList(): List {
  return listAt(routeList());
}

/** Whether the general engine follows every accepted round, and so keeps the best solution too. */
export function isMirrored(): bool {
  return routesHaveRules() || assertionMode() >= ASSERT_STEPS;
}

export function writeElement(row: i32, owner: i32, previous: i32, next: i32): void {
  const list = routedList();
  assign(list.elements + row, list.elementCell + OWNER_LINK, owner);
  assign(list.elements + row, list.elementCell + PREVIOUS_LINK, previous);
  assign(list.elements + row, list.elementCell + NEXT_LINK, next);
}

export function writeOwner(owner: i32, first: i32, last: i32, size: i32): void {
  const list = routedList();
  assign(list.owners + owner, list.ownerCell + FIRST_LINK, first);
  assign(list.owners + owner, list.ownerCell + LAST_LINK, last);
  assign(list.owners + owner, list.ownerCell + SIZE_LINK, size);
}

/** Gives the general engine the links of all that the round has touched. */
export function writeRound(): void {
  for (let index = 0; index < touchedStopCount; index++) {
    const stop = touchedStopAt(index);
    if (stop.row == NONE) continue;
    if (stop.route == NO_ROUTE) writeElement(stop.row, NONE, NONE, NONE);
    else writeElement(stop.row, stop.route.owner, stop.previous.row, stop.next.row);
  }
  for (let index = 0; index < touchedRouteCount; index++) {
    const route = touchedRouteAt(index);
    writeOwner(route.owner, route.depot.next.row, route.depot.previous.row, route.size);
  }
}

/** Puts what the general engine counts beyond the model's accounts into the rest, and returns the cost of that. */
function readRest(): f64 {
  let cost = 0.0;
  for (let level = 0; level < levelCount(); level++) {
    const rest = restOf(level);
    rest.pending += levelAt(level).total + levelAt(level).pending - levelSum(level, true);
    cost += rest.weight * <f64>rest.pending;
  }
  return cost;
}

/** Has the general engine price a measured round. Returns the cost of what that adds. */
export function confirmRound(): f64 {
  writeRound();
  price(Infinity);
  const cost = readRest();
  if (!routesHaveRules() && assertionMode() >= ASSERT_STEPS) {
    for (let level = 0; level < levelCount(); level++) {
      if (restOf(level).pending != 0) reportMispricing(level, levelSum(level, true) - restOf(level).pending);
    }
  }
  return cost;
}

/** Reports the routes' own figure as the working score, against the one from scratch. */
export function reportMispricing(level: i32, penalty: i64): void {
  assertMove();
  levelAt(level).pending = penalty - levelAt(level).total;
  reportCorruption(false);
}

function loadRoute(route: Route): void {
  const list = routedList();
  const anchor = anchorOf(list, route.owner);
  const depot = route.depot;
  depot.previous = depot.next = depot;
  depot.route = route;
  depot.row = NONE;
  depot.isPinned = true;
  depot.isClosed = anchor != NONE;
  route.anchor = anchor < 0 ? depot : stopAt(anchor);
  route.size = 0;
  memory.fill(sumsOf(route), 0, (<usize>(routeSumCount() + routeAccountCount())) << 3);
  touchRoute(route);
  for (let row = firstOf(list, route.owner); row != NONE; row = nextOf(list, row)) {
    const stop = stopAt(row);
    stop.isPinned = isPinnedElement(list, row);
    stop.isClosed = stop.isPinned && row != anchor;
    attach(stop, depot.previous);
  }
}

/** Makes the routes those of the general engine's committed solution. */
export function loadRoutes(): void {
  closeRound();
  for (let index = 0; index < allAccountCount(); index++) routeAccountAt(index).total = 0;
  clearPending();
  for (let row = 0; row < elementCount; row++) {
    const stop = stopAt(row);
    stop.row = row;
    stop.route = NO_ROUTE;
    stop.isPinned = stop.isClosed = false;
    chargeUnassigned(stop, 1);
  }
  acceptPending();
  for (let owner = 0; owner < routeCount; owner++) loadRoute(routeAt(owner));
  measureRound();
  readRest();
  acceptPending();
  closeRound();
  surveyFleet();
  repriceRoutes();
}

/** After a change of weights. */
export function repriceRoutes(): void {
  for (let number = 0; number < elementCount + routeCount; number++) {
    if (stopAt(number).route != NO_ROUTE) setToll(stopAt(number));
  }
  for (let owner = 0; owner < routeCount; owner++) setRouteCost(routeAt(owner));
}
