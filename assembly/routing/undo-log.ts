// Changes to routes, and the way back from them. A move is all that changes until it is accepted or taken back.
//
//   entry   | the Stop as last accepted | the stop's address: u32 | unused: 4 |
import { allocate, intAt, setInt } from '../runtime/memory';
import { addVisit, routeCost } from './holes';
import { passIsLinked } from './pass/holes';
import { placedPartnerOf } from './pass/records';
import {
  acceptedOf,
  addDetour,
  copyLongs,
  edgeCostOf,
  NO_ROUTE,
  NO_STOP,
  Route,
  routeBytes,
  ROUTES,
  Stop,
  sumsOf,
} from './stops';

const ENTRY_BYTES: usize = offsetof<Stop>() + 8;


@unmanaged
class UndoLog {
  entries: usize;
  routes: usize;
  stamp: i32;
  stopCount: i32;
  routeCount: i32;
  /** Where the pass is linked: whether every route is. */
  isTimed: bool;
}

export const UNDO_LOG = changetype<UndoLog>(memory.data(offsetof<UndoLog>(), 8));

export function openUndoLog(): void {
  UNDO_LOG.stamp = 1;
  UNDO_LOG.entries = allocate(<usize>(ROUTES.elementCount + ROUTES.routeCount + 1) * ENTRY_BYTES);
  UNDO_LOG.routes = allocate((<usize>ROUTES.routeCount) << 2);
}

/** A touched stop as it was before this move. */
export function formerStopAt(index: i32): Stop {
  return changetype<Stop>(UNDO_LOG.entries + <usize>index * ENTRY_BYTES);
}

export function touchedStopAt(index: i32): Stop {
  return load<Stop>(changetype<usize>(formerStopAt(index)), offsetof<Stop>());
}

export function touchedRouteAt(index: i32): Route {
  return changetype<Route>(intAt(UNDO_LOG.routes, index));
}

function copyStop(to: Stop, from: Stop): void {
  v128.store(changetype<usize>(to), v128.load(changetype<usize>(from)));
  v128.store(changetype<usize>(to), v128.load(changetype<usize>(from), 16), 16);
}

/** Whether a stop is new to the move is hard to predict, so the entry is always written and only then kept or not. */
export function touchStop(stop: Stop): void {
  const former = formerStopAt(UNDO_LOG.stopCount);
  copyStop(former, stop);
  store<Stop>(changetype<usize>(former), stop, offsetof<Stop>());
  UNDO_LOG.stopCount += i32(stop.stamp != UNDO_LOG.stamp);
  stop.stamp = UNDO_LOG.stamp;
}

export function touchRoute(route: Route): void {
  if (route.stamp != UNDO_LOG.stamp) {
    copyLongs(changetype<usize>(acceptedOf(route)), changetype<usize>(route), routeBytes());
    setInt(UNDO_LOG.routes, UNDO_LOG.routeCount++, changetype<i32>(route));
    route.stamp = UNDO_LOG.stamp;
  }
  route.isTimed = route.isIndexed = false;
  if (passIsLinked()) UNDO_LOG.isTimed = false;
}

export function setEdgeCost(stop: Stop): void {
  stop.edgeCost = stop.isClosed ? -Infinity : edgeCostOf(stop.route.owner, stop.row, stop.next.row);
}

export function setRouteCost(route: Route): void {
  route.cost = routeCost(sumsOf(route), route.size, route.owner);
}

function join(left: Stop, right: Stop): void {
  left.next = right;
  right.previous = left;
  setEdgeCost(left);
}

function count(route: Route, sign: i32, left: Stop, stop: Stop, right: Stop): void {
  touchRoute(route);
  touchStop(left);
  touchStop(stop);
  touchStop(right);
  addVisit(sumsOf(route), sign, route.owner, stop.row);
  addDetour(sumsOf(route), sign, route.owner, left.row, stop.row, right.row);
  route.size += sign;
  if (passIsLinked() && placedPartnerOf(stop) != NO_STOP) touchRoute(placedPartnerOf(stop).route);
  setRouteCost(route);
}

/** For a stop that is in no route. */
export function attach(stop: Stop, left: Stop): void {
  const right = left.next;
  count(left.route, 1, left, stop, right);
  stop.route = left.route;
  join(left, stop);
  join(stop, right);
}

/** The stop keeps its `previous` and `next`, which tell where it was. */
export function detach(stop: Stop): void {
  count(stop.route, -1, stop.previous, stop, stop.next);
  stop.route = NO_ROUTE;
  join(stop.previous, stop.next);
}

export function routesHaveChanged(): bool {
  for (let index = 0; index < UNDO_LOG.stopCount; index++) {
    const stop = touchedStopAt(index);
    const former = formerStopAt(index);
    if (stop.route != former.route || (stop.route != NO_ROUTE && stop.next != former.next)) return true;
  }
  return false;
}

export function clearUndoLog(): void {
  UNDO_LOG.stopCount = UNDO_LOG.routeCount = 0;
  UNDO_LOG.stamp++;
}

export function undoRouteChanges(): void {
  for (let index = 0; index < UNDO_LOG.stopCount; index++) copyStop(touchedStopAt(index), formerStopAt(index));
  for (let index = 0; index < UNDO_LOG.routeCount; index++) {
    const route = touchedRouteAt(index);
    copyLongs(changetype<usize>(route), changetype<usize>(acceptedOf(route)), routeBytes());
    // Timings and running totals are not in the undo log.
    route.isTimed = route.isIndexed = false;
  }
  clearUndoLog();
}
