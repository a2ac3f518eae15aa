// Finds the cheapest place for an element, in constant time for each place. A place is the stop that it would follow.
import { countCalculations } from '../runtime/counters';
import { randomBits } from '../runtime/random';
import { NONE } from '../solution/entities';
import { closeCandidates, MOST_CANDIDATES, NO_CANDIDATE, offerCandidate, takeCandidate } from './candidates';
import { delayOf } from './cumuls';
import { FLEET, shortlistedAt } from './fleet';
import {
  copySums,
  firstEdgeCost,
  hasSideConstraints,
  innerEdgeCost,
  lastEdgeCost,
  routeCostWith,
  routeCumulCount,
  routesAreCurved,
  spareSums,
} from './holes';
import { isUnderPairRules, pairCostAfter } from './pairs/rules';
import * as tuned from './parameters';
import { hasPass } from './pass/holes';
import { pretendPlaced, priceInsertion, stopPretending } from './pass/insertion';
import { reliefOf, routeReliefOf } from './pass/records';
import { addToTrial, clearTrial } from './pass/trial';
import { surchargeOf } from './refusals';
import { addDetour, neighbourAt, NO_ROUTE, NO_STOP, Route, ROUTES, Stop, stopAt, sumsOf } from './stops';
import { isSymmetric } from './symmetry';
import { routeTermAt } from './terms';
import { ensureTimed } from './timing';


@unmanaged
class Insertion {
  place: Stop;
  cost: f64;
  /** How many places have been priced, since the search last took them into its counters. */
  evaluated: i32;
  /** The share of places that is passed over, out of 2 to the 32. */
  blinks: u32;
  /** A route that is left out. */
  barred: Route;
  /** How many places wait for the rest of their price. */
  candidates: i32;
}

export const INSERTION = changetype<Insertion>(memory.data(offsetof<Insertion>(), 8));

export function setBlinks(share: f64): void {
  INSERTION.blinks = <u32>(share * 4294967296.0);
}

export function barRoute(route: Route): void {
  INSERTION.barred = route;
}

/** Counts the places priced as calculations, and returns how many they were. */
export function countEvaluatedPlaces(): i32 {
  const count = INSERTION.evaluated;
  countCalculations(count);
  INSERTION.evaluated = 0;
  return count;
}

/** Only a place that costs less than `bound` will be found. */
export function beginPlacing(bound: f64): void {
  INSERTION.place = NO_STOP;
  INSERTION.cost = bound;
}

/** The rest of the price, for a place whose edge costs and loads make it the cheapest so far. */
function examine(left: Stop, element: i32, cost: f64): void {
  const route = left.route;
  if (route == INSERTION.barred) return;
  if (routesAreCurved()) {
    copySums(spareSums(), sumsOf(route));
    addDetour(spareSums(), 1, route.owner, left.row, element, left.next.row);
    cost = routeCostWith(spareSums(), route.size, route.owner, element) - route.cost;
  }
  if (hasSideConstraints()) cost += surchargeOf(left, element);
  if (isUnderPairRules(stopAt(element))) cost += pairCostAfter(left, stopAt(element));
  const relief = reliefOf(left);
  for (let cumul = 0; cumul < routeCumulCount() && cost - relief < INSERTION.cost; cumul++) {
    ensureTimed(route);
    const weight = routeTermAt(cumul).weight;
    cost += weight * <f64>delayOf(cumul, left, element, (INSERTION.cost - cost + relief) / weight);
  }
  if (hasPass() && cost - relief < INSERTION.cost) {
    const stop = stopAt(element);
    clearTrial();
    addToTrial(stop);
    pretendPlaced(stop, left, 1);
    cost += priceInsertion(left, left.next, INSERTION.cost - cost);
    stopPretending(stop);
  }
  if (cost >= INSERTION.cost || randomBits() < INSERTION.blinks) return;
  INSERTION.place = left;
  INSERTION.cost = cost;
}

/** With a pass to run, places are first gathered. This brings the cheapest so far up to date. */
function examineCandidates(element: i32): void {
  const count = INSERTION.candidates;
  if (count == 0) return;
  INSERTION.candidates = 0;
  closeCandidates(count);
  for (
    let next = takeCandidate(count, INSERTION.cost);
    next != NO_CANDIDATE;
    next = takeCandidate(count, INSERTION.cost)
  )
    examine(next.left, element, next.cost);
}

/** What the element costs in the route wherever it stands. */
@inline
function loadCost(route: Route, element: i32): f64 {
  return routeCostWith(sumsOf(route), route.size, route.owner, element) - route.cost;
}


@inline
export function edgeCostInto(owner: i32, left: Stop, element: i32): f64 {
  return (left.row == NONE ? firstEdgeCost(owner, element) : innerEdgeCost(owner, left.row, element)) - left.edgeCost;
}


@inline
export function edgeCostOutOf(owner: i32, element: i32, right: Stop): f64 {
  return right.row == NONE ? lastEdgeCost(owner, element) : innerEdgeCost(owner, element, right.row);
}


@inline
function tryPlace(left: Stop, element: i32, cost: f64): void {
  if ((hasPass() ? cost - reliefOf(left) : cost) < INSERTION.cost) examine(left, element, cost);
}

/** Whether some place of the route could be the cheapest so far, if the element costs `base` wherever it stands. */
@inline
function mayBeCheapest(route: Route, base: f64): bool {
  if (!hasPass()) return base < INSERTION.cost;
  ensureTimed(route);
  return base - routeReliefOf(route) < INSERTION.cost;
}

/** Tries the places from `left` up to the one before `end`. With the two the same, that is all of their route. */
function scan(left: Stop, end: Stop, element: i32, base: f64): void {
  const owner = left.route.owner;
  do {
    tryPlace(left, element, base + edgeCostInto(owner, left, element) + edgeCostOutOf(owner, element, left.next));
    left = left.next;
    INSERTION.evaluated++;
  } while (left != end);
}

/** As `scan` for a whole route. Most of the search's time is spent here, so the depot is kept out of the loop. */
@inline
function scanRoute(route: Route, element: i32, base: f64): void {
  const owner = route.owner;
  let left = route.depot;
  let into = base + firstEdgeCost(owner, element) - left.edgeCost;
  for (let right = left.next; right.row != NONE; right = right.next) {
    const out = innerEdgeCost(owner, element, right.row);
    tryPlace(left, element, into + out);
    left = right;
    into = base + (isSymmetric ? out : innerEdgeCost(owner, left.row, element)) - left.edgeCost;
  }
  tryPlace(left, element, into + lastEdgeCost(owner, element));
  INSERTION.evaluated += route.size + 1;
}

/** As `scanRoute`, but the places only become candidates. */
function gatherRoute(route: Route, element: i32, base: f64): void {
  if (INSERTION.candidates + route.size >= MOST_CANDIDATES) examineCandidates(element);
  const owner = route.owner;
  const bound = INSERTION.cost;
  let count = INSERTION.candidates;
  let left = route.depot;
  let cost = base + firstEdgeCost(owner, element) - left.edgeCost;
  for (let right = left.next; right.row != NONE; right = right.next) {
    cost += innerEdgeCost(owner, element, right.row);
    count = offerCandidate(count, left, cost, cost - reliefOf(left), bound);
    left = right;
    cost = base + innerEdgeCost(owner, left.row, element) - left.edgeCost;
  }
  cost += lastEdgeCost(owner, element);
  INSERTION.candidates = offerCandidate(count, left, cost, cost - reliefOf(left), bound);
  INSERTION.evaluated += route.size + 1;
}

export function trySegment(left: Stop, end: Stop, element: i32): void {
  const base = loadCost(left.route, element);
  if (mayBeCheapest(left.route, base)) scan(left, end, element, base);
}

/** Tries the places beside the element's neighbours in routes longer than `longest`, while they are near enough. */
function tryNeighbours(stop: Stop, longest: i32): void {
  const element = stop.row;
  let lowestBase = Infinity;
  for (let rank = 0; rank < ROUTES.neighbourCount; rank++) {
    const near = neighbourAt(stop, rank);
    const route = near.route;
    if (route == NO_ROUTE || route.size <= longest) continue;
    const base = loadCost(route, element);
    if (base < lowestBase) lowestBase = base;
    if (rank >= tuned.FEWEST_NEIGHBOURS && INSERTION.cost - lowestBase < innerEdgeCost(route.owner, near.row, element))
      return;
    if (mayBeCheapest(route, base)) scan(near.previous, near.next, element, base);
  }
}

/**
 * Tries the routes on the shortlist. Of those longer than `longest` it tries only the places beside the element's
 * neighbours, the gap that it left, and the two ends, whose edges often pass by elements that are near to neither.
 */
export function tryShortlist(stop: Stop, longest: i32): void {
  const element = stop.row;
  let hasLongRoute = false;
  let lowestBase = Infinity;
  for (let index = 0; index < FLEET.shortlistCount; index++) {
    const route = shortlistedAt(index);
    const base = loadCost(route, element);
    // A route that costs more from the start may well be ruled out as a whole.
    if (hasPass() && base > lowestBase) examineCandidates(element);
    else if (hasPass()) lowestBase = base;
    if (!mayBeCheapest(route, base)) continue;
    if (hasPass() && route.size <= min(longest, MOST_CANDIDATES - 1)) gatherRoute(route, element, base);
    else if (route.size <= longest) scanRoute(route, element, base);
    else {
      hasLongRoute = true;
      scan(route.depot.previous, route.depot.next, element, base);
    }
  }
  if (hasPass()) examineCandidates(element);
  if (!hasLongRoute) return;
  let left = stop.previous;
  for (let step = 0; step < tuned.WIDEST_GAP && left != NO_STOP && left.route == NO_ROUTE; step++) left = left.previous;
  if (left != NO_STOP && left.route != NO_ROUTE) trySegment(left, left.next, element);
  tryNeighbours(stop, longest);
}
