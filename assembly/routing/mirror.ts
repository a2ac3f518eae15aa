// Between the routes and the network, which has the last word on every score.
import { levelCount } from '../runtime/model';
import { assertsSteps, reportWrongPenalty } from '../score/assertions';
import { levelAt } from '../score/levels';
import { evaluate } from '../score/transaction';
import { NONE } from '../solution/entities';
import { writeElement, writeOwner } from '../solution/links';
import { anchorOf, firstOf, isPinnedElement, List, listAt, nextOf } from '../solution/lists';
import { classifyFleet } from './fleet';
import { hasSideConstraints, pairTermCount, routeList, routeSumCount, routeTermCount } from './holes';
import { forgetPairPenalties } from './pairs/rules';
import { hasPass } from './pass/holes';
import { reviewRelief } from './pass/insertion';
import { weighRelief } from './pass/recording';
import { acceptPending, chargeUnassigned, clearPendingTerms, levelSum, measureChanges } from './penalty-terms';
import { NO_ROUTE, Route, routeAt, ROUTES, stopAt, sumsOf } from './stops';
import { allTermCount, routeTermAt, sideTermOf } from './terms';
import { hasCycle, timeLoadedRoutes } from './timing';
import {
  attach,
  clearUndoLog,
  setEdgeCost,
  setRouteCost,
  touchedRouteAt,
  touchedStopAt,
  touchRoute,
  touchStop,
  UNDO_LOG,
} from './undo-log';

export function routedList(): List {
  return listAt(routeList());
}

/** Whether the network follows every accepted move, and so keeps the best solution too. */
export function isMirrored(): bool {
  return hasSideConstraints() || assertsSteps();
}

/** Gives the network the links of all that the move has touched. */
export function writeChanges(): void {
  for (let index = 0; index < UNDO_LOG.stopCount; index++) {
    const stop = touchedStopAt(index);
    if (stop.row == NONE) continue;
    if (stop.route == NO_ROUTE) writeElement(routedList(), stop.row, NONE, NONE, NONE);
    else writeElement(routedList(), stop.row, stop.route.owner, stop.previous.row, stop.next.row);
  }
  for (let index = 0; index < UNDO_LOG.routeCount; index++) {
    const route = touchedRouteAt(index);
    writeOwner(routedList(), route.owner, route.depot.next.row, route.depot.previous.row, route.size);
  }
}

/** Puts what the network counts beyond the model's penalty terms into the side costs, and returns the cost of that. */
function readSideCost(): f64 {
  let cost = 0.0;
  for (let level = 0; level < levelCount(); level++) {
    const rest = sideTermOf(level);
    rest.pending += levelAt(level).total + levelAt(level).pending - levelSum(level, true);
    cost += rest.weight * <f64>rest.pending;
  }
  return cost;
}

/** Has the network price a measured move. Returns the cost of what that adds. */
export function confirmChanges(): f64 {
  writeChanges();
  evaluate(Infinity);
  const cost = readSideCost();
  if (!hasSideConstraints() && assertsSteps() && !hasCycle) {
    for (let level = 0; level < levelCount(); level++) {
      if (sideTermOf(level).pending != 0) reportWrongPenalty(level, levelSum(level, true) - sideTermOf(level).pending);
    }
  }
  return cost;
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
  memory.fill(sumsOf(route), 0, (<usize>(routeSumCount() + routeTermCount())) << 3);
  touchRoute(route);
  for (let row = firstOf(list, route.owner); row != NONE; row = nextOf(list, row)) {
    const stop = stopAt(row);
    stop.isPinned = isPinnedElement(list, row);
    stop.isClosed = stop.isPinned && row != anchor;
    attach(stop, depot.previous);
  }
}

/** Makes the routes those of the network's committed solution. */
export function loadRoutes(): void {
  clearUndoLog();
  for (let index = 0; index < allTermCount(); index++) routeTermAt(index).violation = 0;
  clearPendingTerms();
  if (pairTermCount() > 0) forgetPairPenalties();
  for (let row = 0; row < ROUTES.elementCount; row++) {
    const stop = stopAt(row);
    stop.row = row;
    stop.route = NO_ROUTE;
    stop.isPinned = stop.isClosed = stop.isWaiting = false;
    chargeUnassigned(stop, 1);
    touchStop(stop);
  }
  acceptPending();
  for (let owner = 0; owner < ROUTES.routeCount; owner++) loadRoute(routeAt(owner));
  timeLoadedRoutes();
  measureChanges();
  readSideCost();
  acceptPending();
  clearUndoLog();
  classifyFleet();
  reweighRoutes();
}

/** After a change of weights. */
export function reweighRoutes(): void {
  for (let number = 0; number < ROUTES.elementCount + ROUTES.routeCount; number++) {
    if (stopAt(number).route != NO_ROUTE) setEdgeCost(stopAt(number));
  }
  if (hasPass()) reviewRelief();
  for (let owner = 0; owner < ROUTES.routeCount; owner++) {
    setRouteCost(routeAt(owner));
    if (hasPass() && routeAt(owner).isTimed) weighRelief(routeAt(owner));
  }
}
