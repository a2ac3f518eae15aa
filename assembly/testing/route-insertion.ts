// Insertions outside any search, for tests to hold their prices against the network. A place is the number of a stop.
import { clearShortlist, shortlistSome } from '../routing/fleet';
import { beginPlacing, INSERTION, trySegment } from '../routing/insertion';
import { writeChanges } from '../routing/mirror';
import { attachPair, findPairPlaces } from '../routing/pairs/insertion';
import { ROUTES, stopAt } from '../routing/stops';
import { attach } from '../routing/undo-log';

/** The price of an unassigned element at one place, or `bound` if that is no less. */
export function priceRouteInsertion(row: i32, place: i32, bound: f64): f64 {
  beginPlacing(bound);
  trySegment(stopAt(place), stopAt(place).next, row);
  return INSERTION.cost;
}

/** Writes its cells too. */
export function applyRouteInsertion(row: i32, place: i32): void {
  attach(stopAt(row), stopAt(place));
  writeChanges();
}

/** Puts two unassigned elements in their cheapest places, writes the cells, and returns the price. */
export function applyCheapestPair(row: i32, other: i32): f64 {
  clearShortlist();
  shortlistSome(ROUTES.routeCount, ROUTES.routeCount);
  if (findPairPlaces(stopAt(row), stopAt(other), Infinity)) attachPair();
  writeChanges();
  return INSERTION.cost;
}
