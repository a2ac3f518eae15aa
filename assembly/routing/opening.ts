// Changes to the routes in use, with which a ruin may begin. One element seldom pays for a route, or for another vehicle,
// where many would.
import { randomBelow } from '../runtime/random';
import { addToShortlist, clearShortlist, FLEET, spareRouteAt, usedRouteAt } from './fleet';
import * as tuned from './parameters';
import { placeGroup, worthOf } from './placing';
import { clearQueue, QUEUE, takeOut, waitingAt } from './queue';
import { companionOf, neighbourAt, NO_ROUTE, Route, ROUTES, Stop } from './stops';
import { attach, detach, UNDO_LOG } from './undo-log';

function pickSpare(): Route {
  return spareRouteAt(randomBelow(FLEET.spareCount));
}

/** For a waiting element. */
export function openRouteWith(stop: Stop): void {
  if (FLEET.spareCount == 0 || companionOf(stop) != stop) return;
  stop.isWaiting = false;
  attach(stop, pickSpare().depot);
  addToShortlist(stop.route);
}

/** Fills a spare route with an unassigned element and those around it, for as long as they are worth their detours. */
export function growRouteFrom(seed: Stop): void {
  clearQueue();
  clearShortlist();
  addToShortlist(pickSpare());
  takeOut(seed);
  for (let index = 0, misses = 0; index < QUEUE.count; index++) {
    const stop = waitingAt(index).stop;
    if (stop.isWaiting && misses < tuned.MOST_MISSES_IN_GROWTH) placeGroup(stop, false, index == 0 ? Infinity : 0);
    stop.isWaiting = false;
    misses = stop.route == NO_ROUTE ? misses + 1 : 0;
    for (let rank = 0, found = 0; misses == 0 && rank < ROUTES.neighbourCount; rank++) {
      const near = neighbourAt(stop, rank);
      if (near.route != NO_ROUTE || near.stamp == UNDO_LOG.stamp || worthOf(near) <= 0) continue;
      takeOut(near);
      if (++found == tuned.NEIGHBOURS_IN_GROWTH) break;
    }
  }
}

export function takeOutRoute(route: Route): void {
  while (route.anchor.next != route.depot) takeOut(route.anchor.next);
}

function isFree(route: Route): bool {
  return route.anchor == route.depot && !route.depot.isClosed;
}

function moveFirst(from: Route, to: Route, count: i32): void {
  for (; count > 0; count--) {
    const stop = from.depot.next;
    detach(stop);
    attach(stop, to.depot.previous);
  }
}

/** The route trades vehicles with another, spare or in use. Returns that one, or NO_ROUTE if they are of one kind. */
export function tradeVehicles(route: Route): Route {
  const isSpare = FLEET.spareCount > 0 && randomBelow(2) == 0;
  const other = isSpare ? pickSpare() : usedRouteAt(randomBelow(FLEET.usedCount));
  if (other.kind == route.kind || !isFree(route) || !isFree(other)) return NO_ROUTE;
  const size = other.size;
  moveFirst(route, other, route.size);
  moveFirst(other, route, size);
  return other;
}
