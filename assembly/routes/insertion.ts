// Finds the cheapest place for an element, in constant time for each place. A place is the stop that it would follow.
import { countCalculations } from '../score/transaction';
import { randomBelow, randomBits } from '../search/random';
import { NONE } from '../store/entities';
import { allocate } from '../store/memory';
import { routeAccountAt } from './accounts';
import { delayOf, ensureTimed } from './clocks';
import { spareCount, spareRouteAt, usedCount, usedRouteAt } from './fleet';
import {
  firstToll,
  innerToll,
  lastToll,
  routeClockCount,
  routeCostWith,
  routesAreCurved,
  routesHaveRules,
  routeSumCount,
} from './holes';
import { touchedRouteAt, touchedRouteCount } from './journal';
import { surchargeOf } from './refusals';
import { addDetour, copySums, neighbourAt, neighbourCount, NO_ROUTE, NO_STOP, Route, Stop, sumsOf } from './stops';
import { tune } from './tuning';

/** The search of the neighbours may end after each so many. */
const NEIGHBOUR_BLOCK: i32 = 8;
const SPARES_TRIED: i32 = 3;

export let place = NO_STOP;
export let placeCost: f64 = 0;
/** How many places have been priced, since the search last took them into its counters. */
let priced: i32 = 0;
let search: i32 = 0;
/** The share of places that is passed over, out of 2 to the 32. */
let blinks: u32 = 0;
/** A route that is left out. */
let barred = NO_ROUTE;
let trialSums: usize = 0;

export function openInsertion(): void {
  trialSums = allocate((<usize>routeSumCount()) << 3);
}

export function setBlinks(share: f64): void {
  blinks = <u32>(share * 4294967296.0);
}

export function barRoute(route: Route): void {
  barred = route;
}

/** Counts the places priced as calculations, and returns how many they were. */
export function countPricedPlaces(): i32 {
  const count = priced;
  countCalculations(count);
  priced = 0;
  return count;
}

/** Only a place that costs less than `bound` will be found. */
export function beginPlacing(bound: f64): void {
  place = NO_STOP;
  placeCost = bound;
  search++;
}

/** The rest of the price, for a place whose tolls and loads make it the cheapest so far. */
function examine(left: Stop, element: i32, cost: f64): void {
  const route = left.route;
  if (route == barred) return;
  if (routesAreCurved()) {
    copySums(trialSums, sumsOf(route));
    addDetour(trialSums, 1, route.owner, left.row, element, left.next.row);
    cost = routeCostWith(trialSums, route.size, route.owner, element) - route.cost;
  }
  if (routesHaveRules()) cost += surchargeOf(left, element);
  for (let clock = 0; clock < routeClockCount() && cost < placeCost; clock++) {
    ensureTimed(route);
    const weight = routeAccountAt(clock).weight;
    cost += weight * <f64>delayOf(clock, left, element, (placeCost - cost) / weight);
  }
  if (cost >= placeCost || randomBits() < blinks) return;
  place = left;
  placeCost = cost;
}

/** What the element costs in the route wherever it stands. */
@inline
function loadCost(route: Route, element: i32): f64 {
  return routeCostWith(sumsOf(route), route.size, route.owner, element) - route.cost;
}


@inline
function tollInto(owner: i32, left: Stop, element: i32): f64 {
  return (left.row == NONE ? firstToll(owner, element) : innerToll(owner, left.row, element)) - left.toll;
}


@inline
function tollOutOf(owner: i32, element: i32, right: Stop): f64 {
  return right.row == NONE ? lastToll(owner, element) : innerToll(owner, element, right.row);
}

/** Tries the places from `left` up to the one before `end`. With the two the same, that is all of their route. */
function scan(left: Stop, end: Stop, element: i32, base: f64): void {
  const owner = left.route.owner;
  let count = 0;
  do {
    const cost = base + tollInto(owner, left, element) + tollOutOf(owner, element, left.next);
    if (cost < placeCost) examine(left, element, cost);
    left = left.next;
    count++;
  } while (left != end);
  priced += count;
}

export function tryStretch(left: Stop, end: Stop, element: i32): void {
  const base = loadCost(left.route, element);
  if (base < placeCost) scan(left, end, element, base);
}

/** The edges of a depot are often long, and pass by elements that are near to neither of their ends. */
@inline
function scanEnds(route: Route, element: i32, base: f64): void {
  route.met = search;
  scan(route.depot.previous, route.depot.next, element, base);
}

/** Tries every place of a route that is no longer than `longest`, and otherwise its ends. */
@inline
function tryRoute(route: Route, element: i32, longest: i32): void {
  const base = loadCost(route, element);
  if (base >= placeCost || route.scanned == search) return;
  if (route.size <= longest) {
    route.scanned = search;
    scan(route.depot, route.depot, element, base);
  } else if (route.met != search) scanEnds(route, element, base);
}

/** Tries the places beside the element's neighbours, until those left are too far away to do better. */
export function tryNeighbours(stop: Stop): void {
  const element = stop.row;
  let lowestBase = Infinity;
  let nextCheck = <i32>tune(0);
  for (let rank = 0; rank < neighbourCount; rank++) {
    const near = neighbourAt(stop, rank);
    const route = near.route;
    if (route == NO_ROUTE) continue;
    const base = loadCost(route, element);
    lowestBase = min(lowestBase, base);
    if (rank >= nextCheck) {
      if (placeCost - lowestBase < tune(1) * innerToll(route.owner, near.row, element)) return;
      nextCheck = rank + NEIGHBOUR_BLOCK;
    }
    if (base >= placeCost || route.scanned == search) continue;
    scan(near.previous, near.next, element, base);
    if (route.met != search) scanEnds(route, element, base);
  }
}

/** Tries the routes that this round has changed, which is where there is room. */
export function tryTouchedRoutes(element: i32): void {
  for (let index = 0; index < touchedRouteCount; index++) tryRoute(touchedRouteAt(index), element, <i32>tune(2));
}

/** Tries so many routes in use, from a random one on. */
export function tryUsedRoutes(element: i32, count: i32, longest: i32): void {
  let index = count < usedCount ? randomBelow(usedCount) : 0;
  for (let left = min(count, usedCount); left > 0; left--) {
    tryRoute(usedRouteAt(index), element, longest);
    if (++index == usedCount) index = 0;
  }
}

export function trySpareRoutes(element: i32, triesAll: bool): void {
  const count = triesAll ? spareCount : min(spareCount, SPARES_TRIED);
  const start = count < spareCount ? randomBelow(spareCount - count + 1) : 0;
  for (let index = 0; index < count; index++) tryRoute(spareRouteAt(start + index), element, 1);
}
