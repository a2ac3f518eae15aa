// Which routes are in use, and which empty ones are worth a try.
import { allocate, intAt, setInt } from '../store/memory';
import { routesHaveRules } from './holes';
import { touchedRouteAt, touchedRouteCount } from './journal';
import { acceptedOf, Route, routeAt, routeCount } from './stops';

/** The open routes that are in use, and from its far end the spare ones. */
let owners: usize = 0;
let kindsSeen: usize = 0;
let surveys: i32 = 0;
export let usedCount: i32 = 0;
export let spareCount: i32 = 0;

export function openFleet(): void {
  owners = allocate((<usize>routeCount) << 2);
  kindsSeen = allocate((<usize>routeCount) << 2);
}

export function usedRouteAt(index: i32): Route {
  return routeAt(intAt(owners, index));
}

export function spareRouteAt(index: i32): Route {
  return routeAt(intAt(owners, routeCount - 1 - index));
}

/** One empty route stands for all of its kind, unless a rule might tell them apart. */
export function surveyFleet(): void {
  usedCount = spareCount = 0;
  surveys++;
  for (let owner = 0; owner < routeCount; owner++) {
    const route = routeAt(owner);
    if (route.anchor.isClosed) continue;
    if (route.size > 0) setInt(owners, usedCount++, owner);
    else if (routesHaveRules() || intAt(kindsSeen, route.kind) != surveys) {
      setInt(kindsSeen, route.kind, surveys);
      setInt(owners, routeCount - ++spareCount, owner);
    }
  }
}

/** For a round that is being accepted. */
export function updateFleet(): void {
  for (let index = 0; index < touchedRouteCount; index++) {
    const route = touchedRouteAt(index);
    if ((route.size == 0) != (acceptedOf(route).size == 0)) return surveyFleet();
  }
}
