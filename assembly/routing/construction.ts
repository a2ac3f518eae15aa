// Builds routes by insertion: in a given order, cheapest element first, or by regret.
import { addWork, countMoves, countSteps, SliceEnd, sliceEnd, sliceIsOver } from '../runtime/counters';
import { allocate, intAt, setInt } from '../runtime/memory';
import { commitChecked } from '../score/assertions';
import { Pick } from '../search/construction';
import { commitRoutes, rollBackRoutes } from './evaluator';
import { clearShortlist, shortlistSome } from './fleet';
import { hasSideConstraints } from './holes';
import { barRoute, countEvaluatedPlaces, INSERTION, setBlinks } from './insertion';
import { loadRoutes, routedList } from './mirror';
import * as tuned from './parameters';
import { useCeilings } from './penalties';
import { beginPlacingElements, evaluateSideCost, findPlace, placeGroup, setRefusalCost, worthOf } from './placing';
import { clearQueue, enqueue, FAR_FIRST, QUEUE, SHUFFLED, sortQueue, Waiting, waitingAt } from './queue';
import { heedRefusals } from './refusals';
import { neighbourAt, NO_ROUTE, NO_STOP, ROUTES, Stop, stopAt } from './stops';
import { hasCycle } from './timing';
import { routesHaveChanged } from './undo-log';

const MOST_KEY: f64 = 1e37;


@unmanaged
class RouteConstruction {
  pick: Pick;
  /** The elements before this one in the queue have had their turn. */
  done: i32;
  /** The elements before this one have a key. */
  ranked: i32;
  turn: i32;
  /** For each element, where it is in the queue. */
  places: usize;
  /** Whether each element from the queue is a seed, whose neighbours follow it. That keeps routes compact. */
  grows: bool;
  seed: Stop;
  seedRank: i32;
  latest: Stop;
  misses: i32;
  /** Whether the side constraints are asked about each place. */
  checksPlaces: bool;
}

const BUILDING = changetype<RouteConstruction>(memory.data(offsetof<RouteConstruction>(), 8));

/** `rows` has every element, in the order to place them unless `sorts`. */
export function beginRouteConstruction(rows: usize, sorts: bool, picking: Pick): void {
  useCeilings();
  loadRoutes();
  setBlinks(0);
  setRefusalCost(0);
  heedRefusals(false);
  clearQueue();
  for (let index = 0; index < ROUTES.elementCount; index++) {
    const stop = stopAt(intAt(rows, index));
    stop.isWaiting = stop.route == NO_ROUTE;
    if (stop.isWaiting) enqueue(stop);
  }
  // Far elements are the costliest to fit in late. A lone route, though, takes its shape best from a scattered few.
  if (sorts) sortQueue(ROUTES.routeCount > 1 ? FAR_FIRST : SHUFFLED, 0);
  BUILDING.places = allocate((<usize>ROUTES.elementCount) << 2);
  for (let index = 0; index < QUEUE.count; index++) setInt(BUILDING.places, waitingAt(index).stop.row, index);
  BUILDING.grows = sorts && ROUTES.routeCount > 1;
  setSeed(NO_STOP);
  BUILDING.pick = picking;
  BUILDING.checksPlaces = hasSideConstraints();
  const rankings = BUILDING.pick == Pick.InOrder ? 1 : 2 * (tuned.RANKED_IN_TURN + ROUTES.neighbourCount);
  beginPlacingElements(tuned.MOST_PLACES_EVALUATED / rankings / ROUTES.elementCount / min(ROUTES.routeCount, 16));
  shortlistAll();
  BUILDING.done = BUILDING.turn = 0;
  BUILDING.ranked = BUILDING.pick == Pick.InOrder ? QUEUE.count : 0;
}

/** The elements that are left go where the routes alone would have them. */
export function hurryRouteConstruction(): void {
  BUILDING.checksPlaces = false;
}

function shortlistAll(): void {
  clearShortlist();
  shortlistSome(ROUTES.routeCount, ROUTES.routeCount);
}

/** The key is the cost of the cheapest place, or by how much the cheapest in another route is dearer, negated. */
function rank(waiting: Waiting): void {
  const worth = min(worthOf(waiting.stop), MOST_KEY);
  findPlace(waiting.stop, worth);
  const cheapest = INSERTION.cost;
  let key = cheapest;
  if (BUILDING.pick == Pick.Regret && INSERTION.place != NO_STOP) {
    barRoute(INSERTION.place.route);
    findPlace(waiting.stop, worth);
    barRoute(NO_ROUTE);
    key = cheapest - INSERTION.cost;
  }
  waiting.key = <f32>key;
}

function bringForward(index: i32): void {
  const front = waitingAt(BUILDING.done);
  const stop = waitingAt(index).stop;
  const key = waitingAt(index).key;
  waitingAt(index).stop = front.stop;
  waitingAt(index).key = front.key;
  setInt(BUILDING.places, front.stop.row, index);
  front.stop = stop;
  front.key = key;
  setInt(BUILDING.places, stop.row, BUILDING.done);
}

/** Keys go stale, so the lowest is worked out again until it stays the lowest. */
function chooseNext(): void {
  for (let tries = 0; tries < tuned.RANKED_IN_TURN; tries++) {
    let lowest = BUILDING.done;
    for (let index = BUILDING.done; index < QUEUE.count; index++)
      if (waitingAt(index).key < waitingAt(lowest).key) lowest = index;
    addWork((QUEUE.count - BUILDING.done) >> 5);
    bringForward(lowest);
    const key = waitingAt(BUILDING.done).key;
    rank(waitingAt(BUILDING.done));
    if (waitingAt(BUILDING.done).key <= key) return;
  }
}

function rankAround(stop: Stop): void {
  for (let near = 0; near < ROUTES.neighbourCount; near++) {
    if (neighbourAt(stop, near).isWaiting) rank(waitingAt(intAt(BUILDING.places, neighbourAt(stop, near).row)));
  }
  for (let left = min(tuned.RANKED_IN_TURN, QUEUE.count - BUILDING.done); left > 0; left--) {
    if (++BUILDING.turn >= QUEUE.count || BUILDING.turn < BUILDING.done) BUILDING.turn = BUILDING.done;
    rank(waitingAt(BUILDING.turn));
  }
}

function placeStop(stop: Stop): void {
  if (BUILDING.checksPlaces) evaluateSideCost();
  placeGroup(stop, BUILDING.checksPlaces, 0);
  if (!routesHaveChanged()) return rollBackRoutes();
  evaluateSideCost();
  if (hasCycle && routedList().optional) return rollBackRoutes();
  commitRoutes();
  commitChecked();
  shortlistAll();
  countMoves(1);
  countSteps(1);
}

/** Places the seed's next neighbour, unless that would start a route. Past the last, the latest one is the seed. */
function grow(): void {
  const stop = neighbourAt(BUILDING.seed, BUILDING.seedRank++);
  if (stop.isWaiting) {
    findPlace(stop, worthOf(stop));
    if (INSERTION.place == NO_STOP || INSERTION.place.route.size == 0) BUILDING.misses++;
    else placeStop((BUILDING.latest = stop));
  }
  if (BUILDING.misses == tuned.MOST_MISSES) BUILDING.seed = NO_STOP;
  else if (BUILDING.seedRank == ROUTES.neighbourCount) setSeed(BUILDING.latest);
}

function setSeed(stop: Stop): void {
  BUILDING.seed = stop;
  BUILDING.latest = NO_STOP;
  BUILDING.seedRank = BUILDING.misses = 0;
}

function placeNext(): void {
  if (BUILDING.pick != Pick.InOrder) chooseNext();
  const stop = waitingAt(BUILDING.done++).stop;
  if (!stop.isWaiting) return;
  placeStop(stop);
  if (BUILDING.pick != Pick.InOrder) rankAround(stop);
  else if (BUILDING.grows) setSeed(stop);
}

export function constructRoutes(): SliceEnd {
  while (BUILDING.done < QUEUE.count) {
    if (sliceIsOver()) return sliceEnd();
    if (BUILDING.ranked < QUEUE.count) rank(waitingAt(BUILDING.ranked++));
    else if (BUILDING.seed != NO_STOP) grow();
    else placeNext();
    addWork(1 + ((ROUTES.routeCount + countEvaluatedPlaces()) >> 3));
  }
  return SliceEnd.Done;
}
