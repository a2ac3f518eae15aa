// Annealing for one long route whose cost is a plain sum over edges: a double bridge among a few cities that follow
// each other, then 3-opt around it.
import { addWork, countMoves, countSteps, SliceEnd, sliceEnd, sliceIsOver } from '../../runtime/counters';
import { allocate, intAt, setInt } from '../../runtime/memory';
import { randomBelow, randomExponential } from '../../runtime/random';
import { assertsSteps } from '../../score/assertions';
import {
  BEST_ROUTES,
  claimBest,
  compareRoutesToBest,
  copyDirtyStops,
  flushRoutes,
  markAllDirty,
  setBestSuccessor,
} from '../best';
import { loadRoutes } from '../mirror';
import * as tuned from '../parameters';
import { useCeilings } from '../penalties';
import { RouteTerm, routeTermAt } from '../terms';
import { routeAt, ROUTES, stopAt } from '../stops';
import { COOLING, coolRoutes, sampleWorsening } from '../temperature';
import { improveNext, openThreeOpt, takeRewired, THREE_OPT, wake } from './three-opt';
import {
  acceptTour,
  cityAfter,
  cityAt,
  endCity,
  forwardWay,
  lengthOf,
  loadTour,
  openTour,
  startCity,
  takeTourBack,
  TOUR,
  turn,
} from './tour';


@unmanaged
class TourSearch {
  /** The penalty term that the edges count in. Its weight is 1. */
  term: RouteTerm;
  /** For each city, the sum of the two that it lies between in the best tour. From one of them it gives the other. */
  bestLinks: usize;
}

const TOUR_SEARCH = changetype<TourSearch>(memory.data(offsetof<TourSearch>(), 8));

export function beginTourSearch(termIndex: i32): void {
  TOUR_SEARCH.term = routeTermAt(termIndex);
  useCeilings();
  openTour();
  TOUR_SEARCH.bestLinks = allocate((<usize>(ROUTES.elementCount + 2)) << 2);
  readTour();
  openThreeOpt();
  wakeAll();
}

/** Goes on from the network's solution. */
export function reloadTour(): void {
  readTour();
  wakeAll();
}

function readTour(): void {
  loadRoutes();
  markAllDirty();
  copyDirtyStops();
  loadTour();
}

function wakeAll(): void {
  for (let position = 0; position < TOUR.cityCount; position++) wake(cityAt(position));
}

export function flushTour(): void {
  if (!BEST_ROUTES.isUnseen) return;
  let left = routeAt(0).anchor;
  let previous = endCity();
  for (let city = startCity(); city != endCity();) {
    const next = intAt(TOUR_SEARCH.bestLinks, city) - previous;
    const right = next == endCity() ? routeAt(0).depot : stopAt(next);
    setBestSuccessor(left, right);
    left = right;
    previous = city;
    city = next;
  }
  flushRoutes();
}

function accept(cost: f64): void {
  addWork(TOUR.citiesMoved >> 5);
  acceptTour();
  TOUR_SEARCH.term.violation += <i64>cost;
  countSteps(1);
  if (compareRoutesToBest() >= 0) return;
  while (THREE_OPT.rewiredCount > 0) {
    const city = takeRewired();
    setInt(TOUR_SEARCH.bestLinks, city, cityAfter(city, 1) + cityAfter(city, -1));
  }
  claimBest();
  if (assertsSteps()) flushTour();
}

/** The last city of a random segment that starts at `first`. It stops short of the route's end. */
function segmentFrom(first: i32, way: i32): i32 {
  for (let left = randomBelow(tuned.LONGEST_KICK_SEGMENT); left > 0 && cityAfter(first, way) != endCity(); left--) {
    first = cityAfter(first, way);
  }
  return first;
}

/** Puts three segments in the opposite order, which no chain of 3-opt moves undoes. Returns the cost, or NaN. */
function kick(): f64 {
  const way = forwardWay();
  const before = cityAt(randomBelow(TOUR.cityCount));
  const a1 = cityAfter(before, way);
  const a2 = segmentFrom(a1, way);
  const b1 = cityAfter(a2, way);
  const b2 = segmentFrom(b1, way);
  const c1 = cityAfter(b2, way);
  const c2 = segmentFrom(c1, way);
  const after = cityAfter(c2, way);
  if (before == endCity() || max(a1, max(b1, c1)) >= ROUTES.elementCount) return NaN;
  turn(before, a1, c2);
  turn(before, c2, c1);
  turn(c2, b2, b1);
  turn(b2, a2, a1);
  return rejoin(before, a1, c1) + rejoin(c2, after, b1) + rejoin(b2, c1, a1) + rejoin(a2, b1, after);
}

function rejoin(from: i32, formerly: i32, to: i32): f64 {
  wake(from);
  wake(to);
  return lengthOf(from, to) - lengthOf(from, formerly);
}

function kickOnce(): void {
  let cost = kick();
  if (isNaN(cost)) return;
  // Should costs be less symmetric than they seemed, gains could go round in circles.
  for (let left = 16 * TOUR.cityCount; left > 0 && THREE_OPT.queuedCount > 0; left--) {
    cost -= improveNext();
    addWork(2);
  }
  countMoves(1);
  if (cost > 0) sampleWorsening(cost);
  if (cost <= COOLING.temperature * randomExponential()) accept(cost);
  else takeTourBack();
  coolRoutes(tuned.ITERATIONS_PER_KICK, tuned.KICK_SCALE);
}

export function searchTour(): SliceEnd {
  while (!sliceIsOver()) {
    addWork(2);
    if (THREE_OPT.queuedCount == 0) kickOnce();
    else {
      const gain = improveNext();
      countMoves(i32(gain > 0));
      if (gain > 0) accept(-gain);
    }
  }
  return sliceEnd();
}
