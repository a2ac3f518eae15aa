// Finds the cheapest places for two elements in one route. For each place of the first, the cumuls are taken forward one
// stop at a time, so that each place of the second is priced as a single insertion would be.
import { allocate } from '../../runtime/memory';
import { randomBits } from '../../runtime/random';
import { NONE } from '../../solution/entities';
import { delayOf, penaltyFrom, timeAt } from '../cumuls';
import { FLEET, shortlistedAt } from '../fleet';
import {
  addVisit,
  copySums,
  cumulIsStrict,
  cumulOnlyRises,
  cumulPenalty,
  innerEdgeCost,
  pairTermCount,
  routeCostWith,
  routeCumulCount,
  routesAreCurved,
  spareSums,
} from '../holes';
import { beginPlacing, edgeCostInto, edgeCostOutOf, INSERTION } from '../insertion';
import { hasPass } from '../pass/holes';
import { pretendPlaced, priceInsertion, stopPretending } from '../pass/insertion';
import { routeReliefOf } from '../pass/records';
import { addToTrial, clearTrial, dropLastOnTrial, TRIAL } from '../pass/trial';
import { addDetour, NO_STOP, partnerOf, Route, ROUTES, Stop, sumsOf, timingOf } from '../stops';
import { routeTermAt } from '../terms';
import { ensureTimed } from '../timing';
import { attach } from '../undo-log';
import { pairCost } from './rules';

/** For the second element after the stop at one position. */
@unmanaged
class Detour {
  cost: f64;
  /** The least at this position or a later one. */
  least: f64;
}

/** A cumul at the stop that the second element would follow. */
@unmanaged
class Progress {
  time: i64;
  /** The penalty from the first element up to there, less all that the route had from there on. */
  gain: i64;
}


@unmanaged
class PairInsertion {
  /** As found. The first follows `INSERTION.place`, and the second `secondPlace`, which may be the first. */
  first: Stop;
  second: Stop;
  secondPlace: Stop;
  detours: usize;
  progress: usize;
}

export const PAIR_INSERTION = changetype<PairInsertion>(memory.data(offsetof<PairInsertion>(), 8));

export function openPairInsertion(): void {
  PAIR_INSERTION.detours = allocate(<usize>(ROUTES.elementCount + 2) * offsetof<Detour>());
  PAIR_INSERTION.progress = allocate(<usize>routeCumulCount() * offsetof<Progress>());
}

function detourAt(position: i32): Detour {
  return changetype<Detour>(PAIR_INSERTION.detours + <usize>position * offsetof<Detour>());
}

function progressOf(cumul: i32): Progress {
  return changetype<Progress>(PAIR_INSERTION.progress + <usize>cumul * offsetof<Progress>());
}

function measureDetours(route: Route, element: i32): void {
  let least = (detourAt(route.size + 1).least = Infinity);
  for (let position = route.size, left = route.depot.previous; position > 0; position--, left = left.previous) {
    const cost = edgeCostInto(route.owner, left, element) + edgeCostOutOf(route.owner, element, left.next);
    if (cost < least) least = cost;
    detourAt(position).cost = cost;
    detourAt(position).least = least;
  }
  INSERTION.evaluated += route.size + 1;
}

/** Takes the cumuls and the trial on to `to`. Returns the cost that the hard cumuls are sure to add. */
function advance(owner: i32, from: i32, to: Stop): f64 {
  let cost = 0.0;
  for (let cumul = 0; cumul < routeCumulCount(); cumul++) {
    const progress = progressOf(cumul);
    progress.time = timeAt(cumul, owner, from, progress.time, to.row);
    progress.gain += cumulPenalty(cumul, owner, to.row, progress.time);
    if (cumulIsStrict(cumul) && progress.gain > 0) cost += routeTermAt(cumul).weight * <f64>progress.gain;
  }
  if (hasPass()) addToTrial(to);
  return cost;
}

/** Whether the first element alone would delay the route by more than there is room for. */
function isTooLate(left: Stop, first: Stop, room: f64): bool {
  for (let cumul = 0; cumul < routeCumulCount(); cumul++) {
    const most = room / routeTermAt(cumul).weight;
    if (cumulOnlyRises(cumul) && <f64>delayOf(cumul, left, first.row, most) > most) return true;
  }
  return false;
}

function curvedCost(left: Stop, first: Stop, before: Stop, second: Stop, tail: Stop): f64 {
  const route = left.route;
  copySums(spareSums(), sumsOf(route));
  addVisit(spareSums(), 1, route.owner, first.row);
  addDetour(spareSums(), 1, route.owner, left.row, first.row, left.next.row);
  addDetour(spareSums(), 1, route.owner, before.row, second.row, tail.row);
  return routeCostWith(spareSums(), route.size + 1, route.owner, second.row) - route.cost;
}

/** The rest of the price, with the second between `before` and `tail`. Returns false if no later place can do either. */
function examine(left: Stop, first: Stop, before: Stop, second: Stop, tail: Stop, cost: f64, least: f64): bool {
  const owner = left.route.owner;
  const relief = routeReliefOf(left.route);
  INSERTION.evaluated++;
  for (let cumul = 0; cumul < routeCumulCount() && cost - relief < INSERTION.cost; cumul++) {
    const weight = routeTermAt(cumul).weight;
    const time = timeAt(cumul, owner, before.row, progressOf(cumul).time, second.row);
    const gain = progressOf(cumul).gain + cumulPenalty(cumul, owner, second.row, time);
    if (cumulOnlyRises(cumul) && least + weight * <f64>gain - relief >= INSERTION.cost) return false;
    const most = (INSERTION.cost - cost + relief) / weight - <f64>gain;
    cost += weight * <f64>(most < 0 ? gain : gain + penaltyFrom(cumul, owner, second.row, time, tail, most));
  }
  if (hasPass() && cost - relief < INSERTION.cost) {
    pretendPlaced(first, left, 1);
    pretendPlaced(second, before == first ? left : before, 2);
    addToTrial(second);
    const added = priceInsertion(left, tail, INSERTION.cost - cost);
    dropLastOnTrial();
    stopPretending(first);
    stopPretending(second);
    if (TRIAL.cut < TRIAL.end && least + added >= INSERTION.cost) return false;
    cost += added;
  }
  if (cost >= INSERTION.cost || randomBits() < INSERTION.blinks) return true;
  INSERTION.place = left;
  INSERTION.cost = cost;
  PAIR_INSERTION.first = first;
  PAIR_INSERTION.second = second;
  PAIR_INSERTION.secondPlace = before;
  return true;
}

/** With the first after `left`, which is at this position. */
function tryAfter(left: Stop, position: i32, first: Stop, second: Stop, base: f64, rules: f64): void {
  const owner = left.route.owner;
  const into = base + edgeCostInto(owner, left, first.row);
  const apart = into + edgeCostOutOf(owner, first.row, left.next);
  const relief = routeReliefOf(left.route);
  let cost = into + innerEdgeCost(owner, first.row, second.row) + edgeCostOutOf(owner, second.row, left.next);
  let least = min(cost, apart + detourAt(position + 1).least);
  if (least - relief >= INSERTION.cost || isTooLate(left, first, INSERTION.cost - least + relief)) return;
  for (let cumul = 0; cumul < routeCumulCount(); cumul++) {
    progressOf(cumul).time = timingOf(left, cumul).time;
    progressOf(cumul).gain = -timingOf(left.next, cumul).rest;
  }
  if (hasPass()) clearTrial();
  for (let from = left, before = first, tail = left.next; ; from = before, before = tail, tail = tail.next) {
    const late = advance(owner, from.row, before);
    if (least + late - relief >= INSERTION.cost) return;
    if (cost + late - relief < INSERTION.cost) {
      if (routesAreCurved()) cost = rules + curvedCost(left, first, before, second, tail);
      if (!examine(left, first, before, second, tail, cost, least)) return;
    }
    if (tail.row == NONE) return;
    cost = apart + detourAt(++position).cost;
    least = apart + detourAt(position).least;
  }
}

/** Tries all places of the route for `first` and, after it, `second`. `rules` is what that order costs. */
export function tryPairInOrder(route: Route, first: Stop, second: Stop, rules: f64): void {
  ensureTimed(route);
  copySums(spareSums(), sumsOf(route));
  addVisit(spareSums(), 1, route.owner, first.row);
  const base = rules + routeCostWith(spareSums(), route.size + 1, route.owner, second.row) - route.cost;
  if (base - routeReliefOf(route) >= INSERTION.cost) return;
  measureDetours(route, second.row);
  for (let position = 0, left = route.depot; position <= route.size; position++, left = left.next)
    tryAfter(left, position, first, second, base, rules);
  INSERTION.evaluated += route.size + 1;
}

/** In the order that the pair rules favour, or in both. */
export function tryPair(route: Route, one: Stop, other: Stop): void {
  const areRuled = pairTermCount() > 0 && partnerOf(one) == other;
  const forward = areRuled ? pairCost(one, route.owner, 0, route.owner, 1) : 0;
  const backward = areRuled ? pairCost(one, route.owner, 1, route.owner, 0) : 0;
  if (forward <= backward) tryPairInOrder(route, one, other, forward);
  if (backward <= forward) tryPairInOrder(route, other, one, backward);
}

/** Tries the routes on the shortlist for two unassigned elements. Returns whether some places cost less than `bound`. */
export function findPairPlaces(one: Stop, other: Stop, bound: f64): bool {
  beginPlacing(bound);
  for (let index = 0; index < FLEET.shortlistCount; index++) {
    if (shortlistedAt(index) != INSERTION.barred) tryPair(shortlistedAt(index), one, other);
  }
  return INSERTION.place != NO_STOP;
}

/** Puts the two where they were found to be cheapest. */
export function attachPair(): void {
  attach(PAIR_INSERTION.first, INSERTION.place);
  attach(PAIR_INSERTION.second, PAIR_INSERTION.secondPlace);
}
