// Which routes are in use, which empty ones are worth a try, and the shortlist of routes that insertion looks at.
import { allocate, intAt, setInt } from '../runtime/memory';
import { randomBelow } from '../runtime/random';
import { hasSideConstraints } from './holes';
import { acceptedOf, NO_ROUTE, Route, routeAt, ROUTES } from './stops';
import { touchedRouteAt, UNDO_LOG } from './undo-log';


@unmanaged
class Fleet {
  /** The open routes that are in use, and from its far end the spare ones. */
  owners: usize;
  kindsSeen: usize;
  classifications: i32;
  usedCount: i32;
  spareCount: i32;
  shortlist: usize;
  /** For each owner, the last shortlist that it was on. One more entry stands for no route, and is on them all. */
  shortlisted: usize;
  shortlists: i32;
  shortlistCount: i32;
}

export const FLEET = changetype<Fleet>(memory.data(offsetof<Fleet>(), 8));

export function openFleet(): void {
  FLEET.shortlist = allocate((<usize>(ROUTES.routeCount + 1)) << 2);
  FLEET.shortlisted = allocate((<usize>(ROUTES.routeCount + 1)) << 2);
  FLEET.owners = allocate((<usize>ROUTES.routeCount) << 2);
  FLEET.kindsSeen = allocate((<usize>ROUTES.routeCount) << 2);
}

export function usedRouteAt(index: i32): Route {
  return routeAt(intAt(FLEET.owners, index));
}

export function spareRouteAt(index: i32): Route {
  return routeAt(intAt(FLEET.owners, ROUTES.routeCount - 1 - index));
}

/** One empty route stands for all of its kind, unless a side constraint might tell them apart. */
export function classifyFleet(): void {
  FLEET.usedCount = FLEET.spareCount = 0;
  FLEET.classifications++;
  for (let owner = 0; owner < ROUTES.routeCount; owner++) {
    const route = routeAt(owner);
    if (route.anchor.isClosed) continue;
    if (route.size > 0) setInt(FLEET.owners, FLEET.usedCount++, owner);
    else if (hasSideConstraints() || intAt(FLEET.kindsSeen, route.kind) != FLEET.classifications) {
      setInt(FLEET.kindsSeen, route.kind, FLEET.classifications);
      setInt(FLEET.owners, ROUTES.routeCount - ++FLEET.spareCount, owner);
    }
  }
}

/** For a move that is being accepted. */
export function updateFleet(): void {
  for (let index = 0; index < UNDO_LOG.routeCount; index++) {
    const route = touchedRouteAt(index);
    if ((route.size == 0) != (acceptedOf(route).size == 0)) return classifyFleet();
  }
}

/** How many more routes are in use with the move in hand. */
export function routesOpened(): i32 {
  let count = 0;
  for (let index = 0; index < UNDO_LOG.routeCount; index++) {
    const route = touchedRouteAt(index);
    count += i32(route.size > 0) - i32(acceptedOf(route).size > 0);
  }
  return count;
}

export function clearShortlist(): void {
  FLEET.shortlistCount = 0;
  setInt(FLEET.shortlisted, ROUTES.routeCount, ++FLEET.shortlists);
}

export function shortlistedAt(index: i32): Route {
  return changetype<Route>(intAt(FLEET.shortlist, index));
}


@inline
export function addToShortlist(route: Route): void {
  const owner = select(ROUTES.routeCount, route.owner, route == NO_ROUTE);
  setInt(FLEET.shortlist, FLEET.shortlistCount, changetype<i32>(route));
  FLEET.shortlistCount += i32(intAt(FLEET.shortlisted, owner) != FLEET.shortlists);
  setInt(FLEET.shortlisted, owner, FLEET.shortlists);
}

/** Adds so many routes in use and so many spare ones, by chance if there are more. */
export function shortlistSome(used: i32, spare: i32): void {
  for (let at = min(used, FLEET.usedCount) - 1; at >= 0; at--)
    addToShortlist(usedRouteAt(used < FLEET.usedCount ? randomBelow(FLEET.usedCount) : at));
  for (let at = 0; at < min(spare, FLEET.spareCount); at++)
    addToShortlist(spareRouteAt(spare < FLEET.spareCount ? randomBelow(FLEET.spareCount) : at));
}
