// Puts an element into the routes. Checked placing asks the network about each choice, and tries the next
// cheapest place while the side constraints object.
import { allocateInts } from '../runtime/memory';
import { randomBelow } from '../runtime/random';
import { settle } from '../solution/entities';
import { hasPartners, hasSideConstraints } from './holes';
import { beginPlacing, INSERTION, trySegment, tryShortlist } from './insertion';
import { confirmChanges, routedList } from './mirror';
import { attachPair, findPairPlaces } from './pairs/insertion';
import { isUnderPairRules, pairCostWithout, rideTogether } from './pairs/rules';
import * as tuned from './parameters';
import { hasPass } from './pass/holes';
import { measureChanges, unassignedCost } from './penalty-terms';
import { addTrial, forgetTrials, learn, REFUSALS, wasTried } from './refusals';
import { companionOf, NO_ROUTE, NO_STOP, partnerOf, ROUTES, setStop, Stop, stopAt, stopIn } from './stops';
import { COOLING } from './temperature';
import { attach, detach } from './undo-log';


@unmanaged
class Placing {
  /** No place may cost more, whatever the element is worth. */
  dearest: f64;
  /** The optional elements that are worth nothing by themselves, such as reloads. */
  enablers: usize;
  enablerCount: i32;
  /** Of a longer route, only the likely places are priced. */
  longestScanned: i32;
  /** A side constraint that adds more than this is taken to refuse. */
  refusalCost: f64;
  /** What the side constraints have added to the move, as last confirmed. */
  sideCost: f64;
}

export const PLACING = changetype<Placing>(memory.data(offsetof<Placing>(), 8));

/** For routes that are loaded. */
export function beginPlacingElements(longestScanned: i32): void {
  PLACING.longestScanned = longestScanned;
  PLACING.dearest = Infinity;
  PLACING.enablerCount = 0;
  if (!hasPass() || !routedList().optional) return;
  if (PLACING.enablers == 0) PLACING.enablers = allocateInts(ROUTES.elementCount);
  for (let row = 0; row < ROUTES.elementCount; row++) {
    const stop = stopAt(row);
    if (unassignedCost(stop) <= 0 && companionOf(stop) == stop) setStop(PLACING.enablers, PLACING.enablerCount++, stop);
  }
}

export function setRefusalCost(cost: f64): void {
  PLACING.refusalCost = cost;
}

export function isRefusal(cost: f64): bool {
  return cost > PLACING.refusalCost;
}

/** What a place must cost less than, for the element to be worth assigning. */
export function worthOf(stop: Stop): f64 {
  if (!routedList().optional || PLACING.dearest < Infinity) return PLACING.dearest;
  return unassignedCost(stop) + (isUnderPairRules(stop) ? pairCostWithout(stop) : 0);
}

export function findPlace(stop: Stop, bound: f64): void {
  beginPlacing(bound);
  tryShortlist(stop, PLACING.longestScanned);
}

/** Brings the network up to date. Returns what the side constraints have added to the move. */
export function evaluateSideCost(): f64 {
  measureChanges();
  PLACING.sideCost = confirmChanges();
  settle();
  return PLACING.sideCost;
}

/** Beside a companion: anywhere in its route, and after one objection on its other side. */
function findPlaceWith(stop: Stop, companion: Stop, objected: Stop, bound: f64): void {
  const depot = companion.route.depot;
  beginPlacing(bound);
  if (objected == NO_STOP) return trySegment(depot, depot, stop.row);
  let ahead = objected.next;
  while (ahead != companion && ahead != depot) ahead = ahead.next;
  if (ahead == companion) trySegment(companion, depot, stop.row);
  else trySegment(depot, companion, stop.row);
}

/** `allowed` is what the side constraints may have added to the move without objecting to this element. */
function placeChecked(stop: Stop, bound: f64, allowed: f64): void {
  let companion = companionOf(stop);
  while (companion != stop && companion.route == NO_ROUTE) companion = companionOf(companion);
  let triesWithCompanion = companion == stop ? 0 : 2;
  let objected = NO_STOP;
  forgetTrials();
  while (true) {
    const isWithCompanion = triesWithCompanion-- > 0;
    if (isWithCompanion) findPlaceWith(stop, companion, objected, bound);
    else findPlace(stop, bound);
    if (INSERTION.place == NO_STOP && isWithCompanion) continue;
    if (INSERTION.place == NO_STOP) break;
    attach(stop, INSERTION.place);
    const surcharge = evaluateSideCost() - allowed;
    learn(stop, isRefusal(surcharge));
    const isLast = REFUSALS.trialCount == tuned.MOST_TRIALS - 1 || wasTried(INSERTION.place);
    if (surcharge <= 0 || (isLast && bound == Infinity)) break;
    if (isLast && INSERTION.cost + (wasTried(INSERTION.place) ? 0 : surcharge) < bound) break;
    detach(stop);
    if (isLast) break;
    addTrial((objected = INSERTION.place), surcharge);
  }
  if (stop.route == NO_ROUTE && objected != NO_STOP) evaluateSideCost();
  forgetTrials();
}

function placeFreely(stop: Stop, bound: f64): void {
  findPlace(stop, bound);
  if (INSERTION.place != NO_STOP) attach(stop, INSERTION.place);
}

/** For an element that has found no place: with an unassigned enabler, which may make room for it. */
function placeWithEnabler(stop: Stop, bound: f64): void {
  if (PLACING.enablerCount == 0 || unassignedCost(stop) <= 0) return;
  for (
    let left = PLACING.enablerCount, at = randomBelow(left);
    left > 0;
    left--, at = (at + 1) % PLACING.enablerCount
  ) {
    const enabler = stopIn(PLACING.enablers, at);
    if (enabler.route != NO_ROUTE) continue;
    if (!findPairPlaces(enabler, stop, bound)) return;
    enabler.isWaiting = false;
    return attachPair();
  }
}

/** Each in its cheapest place, the second knowing where the first is. Past the bound, neither. */
function placeInTurn(first: Stop, second: Stop, bound: f64): void {
  placeFreely(first, bound);
  if (first.route == NO_ROUTE) return;
  second.isWaiting = false;
  placeFreely(second, bound - INSERTION.cost);
  if (second.route == NO_ROUTE) detach(first);
}

/** Both if they are worth it together, and else whichever is by itself. */
function placePartners(first: Stop, second: Stop, eagerness: f64): void {
  const bound = min(eager(worthOf(first) + unassignedCost(second), eagerness), PLACING.dearest);
  first.isWaiting = false;
  if (!rideTogether(first)) placeInTurn(first, second, bound);
  else if (findPairPlaces(first, second, bound)) attachPair();
  second.isWaiting = false;
  if (first.route != NO_ROUTE || PLACING.dearest < Infinity) return;
  placeFreely(first, worthOf(first));
  placeFreely(second, worthOf(second));
}

/** An element that is worth nothing by itself gives no scale for a loss, and nor does a search that has yet to move. */
function eager(bound: f64, eagerness: f64): f64 {
  if (eagerness == 0) return bound;
  const scale = max(bound, COOLING.typicalCost);
  return scale > 0 ? bound + eagerness * scale : Infinity;
}

/**
 * Places the element and its waiting companions. The side constraints are asked only about the last of them, since they may well
 * object to some without the others. With `checksEachPlace`, `evaluateSideCost` must be up to date. An `eagerness` above 0 lets
 * optional elements in at a loss.
 */
export function placeGroup(first: Stop, checksEachPlace: bool, eagerness: f64): void {
  if (hasPartners() && !(hasSideConstraints() && checksEachPlace)) {
    const partner = partnerOf(first);
    if (partner != NO_STOP && partner.isWaiting) return placePartners(first, partner, eagerness);
  }
  let waiting = 0;
  let bound = 0.0;
  let stop = first;
  do {
    waiting += i32(stop.isWaiting);
    if (stop.isWaiting) bound += worthOf(stop);
  } while ((stop = companionOf(stop)) != first);
  bound = eager(bound, eagerness);
  const allowed = PLACING.sideCost;
  const isGroup = waiting > 1;
  for (; waiting > 0; stop = companionOf(stop)) {
    if (!stop.isWaiting) continue;
    stop.isWaiting = false;
    if (--waiting == 0 && hasSideConstraints() && checksEachPlace) placeChecked(stop, bound, allowed);
    else {
      placeFreely(stop, bound);
      if (hasPass() && stop.route == NO_ROUTE && !isGroup) placeWithEnabler(stop, bound);
    }
  }
  if (
    !hasSideConstraints() ||
    !checksEachPlace ||
    !isGroup ||
    !isRefusal(evaluateSideCost() - allowed) ||
    !routedList().optional
  )
    return;
  stop = first;
  do {
    if (stop.route != NO_ROUTE && !stop.isPinned) detach(stop);
  } while ((stop = companionOf(stop)) != first);
  evaluateSideCost();
}
