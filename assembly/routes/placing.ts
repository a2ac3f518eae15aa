// Puts an element into the routes. Placing with care asks the general engine about each choice, and tries the next
// cheapest place while the rules object.
import { settle } from '../store/entities';
import { intAt } from '../store/memory';
import { measureRound, unassignedCost } from './accounts';
import { confirmRound, routedList } from './engine';
import { routesHaveRules } from './holes';
import { beginPlacing, place, placeCost, tryShortlist, tryStretch } from './insertion';
import { attach, detach } from './journal';
import { addTrial, forgetTrials, learn, MOST_TRIALS, trialCount, wasTried } from './refusals';
import { typicalCost } from './schedule';
import { NO_ROUTE, NO_STOP, Stop, stopAt } from './stops';

/** For each element the next in its ring of companions, or 0 if there are no rings. */
export let companions: usize = 0;
/** Of a longer route, only the likely places are priced. */
let longestScanned: i32 = 0;
/** A rule that adds more than this is taken to refuse. */
let severe: f64 = Infinity;
/** What the rules have added to the round, as last confirmed. */
let ruleCost: f64 = 0;

export function setCompanions(rings: usize): void {
  companions = rings;
}

export function setLongestScanned(size: i32): void {
  longestScanned = size;
}

export function setSeverity(cost: f64): void {
  severe = cost;
}

export function isSevere(cost: f64): bool {
  return cost > severe;
}

export function companionOf(stop: Stop): Stop {
  return routesHaveRules() && companions != 0 ? stopAt(intAt(companions, stop.row)) : stop;
}

/** What a place must cost less than, for the element to be worth assigning. */
export function worthOf(stop: Stop): f64 {
  return routedList().optional ? unassignedCost(stop) : Infinity;
}

export function findPlace(stop: Stop, bound: f64): void {
  beginPlacing(bound);
  tryShortlist(stop, longestScanned);
}

/** Brings the general engine up to date. Returns what the rules have added to the round. */
export function askRules(): f64 {
  measureRound();
  ruleCost = confirmRound();
  settle();
  return ruleCost;
}

/** Beside a companion: anywhere in its route, and after one objection on its other side. */
function findPlaceWith(stop: Stop, companion: Stop, objected: Stop, bound: f64): void {
  const depot = companion.route.depot;
  beginPlacing(bound);
  if (objected == NO_STOP) return tryStretch(depot, depot, stop.row);
  let ahead = objected.next;
  while (ahead != companion && ahead != depot) ahead = ahead.next;
  if (ahead == companion) tryStretch(companion, depot, stop.row);
  else tryStretch(depot, companion, stop.row);
}

/** `allowed` is what the rules may have added to the round without objecting to this element. */
function placeWithCare(stop: Stop, bound: f64, allowed: f64): void {
  let companion = companionOf(stop);
  while (companion != stop && companion.route == NO_ROUTE) companion = companionOf(companion);
  let triesWithCompanion = companion == stop ? 0 : 2;
  let objected = NO_STOP;
  forgetTrials();
  while (true) {
    const isWithCompanion = triesWithCompanion-- > 0;
    if (isWithCompanion) findPlaceWith(stop, companion, objected, bound);
    else findPlace(stop, bound);
    if (place == NO_STOP && isWithCompanion) continue;
    if (place == NO_STOP) break;
    attach(stop, place);
    const surcharge = askRules() - allowed;
    learn(stop, isSevere(surcharge));
    const isLast = trialCount == MOST_TRIALS - 1 || wasTried(place);
    if (surcharge <= 0 || (isLast && bound == Infinity)) break;
    if (isLast && placeCost + (wasTried(place) ? 0 : surcharge) < bound) break;
    detach(stop);
    if (isLast) break;
    addTrial((objected = place), surcharge);
  }
  if (stop.route == NO_ROUTE && objected != NO_STOP) askRules();
  forgetTrials();
}

function placeFreely(stop: Stop, bound: f64): void {
  findPlace(stop, bound);
  if (place != NO_STOP) attach(stop, place);
}

/**
 * Places the element and its waiting companions. The rules are asked only about the last of them, since they may well
 * object to some without the others. With care, `askRules` must be up to date. An `eagerness` above 0 lets
 * optional elements in at a loss.
 */
export function placeGroup(first: Stop, withCare: bool, eagerness: f64): void {
  let waiting = 0;
  let bound = 0.0;
  let stop = first;
  do {
    waiting += i32(stop.isWaiting);
    if (stop.isWaiting) bound += worthOf(stop);
  } while ((stop = companionOf(stop)) != first);
  if (eagerness > 0) bound += eagerness * max(bound, typicalCost);
  const allowed = ruleCost;
  const isGroup = waiting > 1;
  for (; waiting > 0; stop = companionOf(stop)) {
    if (!stop.isWaiting) continue;
    stop.isWaiting = false;
    if (--waiting == 0 && routesHaveRules() && withCare) placeWithCare(stop, bound, allowed);
    else placeFreely(stop, bound);
  }
  if (!routesHaveRules() || !withCare || !isGroup || !isSevere(askRules() - allowed) || !routedList().optional) return;
  stop = first;
  do {
    if (stop.route != NO_ROUTE && !stop.isPinned) detach(stop);
  } while ((stop = companionOf(stop)) != first);
  askRules();
}
