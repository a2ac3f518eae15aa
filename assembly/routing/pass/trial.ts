// Prices a route that does not exist: a head that is as it was, some stops on trial, and an unchanged tail. The pass runs
// from the first step that changes, until its cost passes a limit or it carries what it carried before.
import { allocate } from '../../runtime/memory';
import { NONE } from '../../solution/entities';
import * as tuned from '../parameters';
import { copyLongs, NO_STOP, passRecordOf, Route, ROUTES, Stop } from '../stops';
import {
  addTotals,
  applySuffix,
  backwardBytes,
  carriedEquals,
  costOfTotals,
  loadCarried,
  newlyShared,
  passChanges,
  passIsLinked,
  passReadsNext,
  sharedBytes,
  stepBackward,
  storeTotals,
  subtractTotals,
  suffixBytes,
  waitsForPartner,
  walkPass,
} from './holes';
import {
  backwardOf,
  differ,
  placedPartnerOf,
  recordOf,
  sharedOf,
  stepOn,
  suffixOf,
  totalsOf,
  totalsUpTo,
  trialBackwardOf,
} from './records';
import { concatenate } from './suffixes';

/** A change is followed through at most so many partners in all, and so many routes in a row. */
const MOST_OVERRIDES = 64;
const LONGEST_CHAIN = 6;
/** Dearer than any other place, but still a place for an element that must have one. */
const CYCLE_COST: f64 = 1e35;
const NOT_CUT: usize = usize.MAX_VALUE;


@unmanaged
class Trial {
  /** The stops on trial lie from `start` up to `end`. There is room before them for the head's, and after for the tail. */
  start: usize;
  end: usize;
  /** Where the last walk passed its limit, or NOT_CUT. */
  cut: usize;
  /** The stops whose shared values are on trial, each followed by the values that it had. */
  overrides: usize;
  overrideCount: i32;
}

export const TRIAL = changetype<Trial>(memory.data(offsetof<Trial>(), 8));

export function openTrial(): void {
  const room = (<usize>ROUTES.elementCount + 1) << 2;
  TRIAL.start = allocate(2 * room) + room;
  TRIAL.overrides = allocate(<usize>MOST_OVERRIDES * (8 + sharedBytes()));
}

export function clearTrial(): void {
  TRIAL.end = TRIAL.start;
}

export function addToTrial(stop: Stop): void {
  store<Stop>(TRIAL.end, stop);
  TRIAL.end += 4;
}

export function dropLastOnTrial(): void {
  TRIAL.end -= 4;
}

export function wasWalkedInFull(): bool {
  return TRIAL.cut == NOT_CUT;
}

function overrideAt(index: i32): usize {
  return TRIAL.overrides + <usize>index * (8 + sharedBytes());
}

function overrideShared(stop: Stop): void {
  if (TRIAL.overrideCount == MOST_OVERRIDES) return;
  const entry = overrideAt(TRIAL.overrideCount++);
  store<Stop>(entry, stop);
  copyLongs(entry + 8, sharedOf(stop), sharedBytes());
  copyLongs(sharedOf(stop), newlyShared(), sharedBytes());
}

function isFarFromEnd(stop: Stop): bool {
  return stop.row != NONE && stop.next.row != NONE && stop.route.size >= tuned.SHORTEST_CONCATENATED;
}

/** The tail is the stop at `end`. */
export function walkStops(head: Stop, start: usize, end: usize, limit: f64, isExact: bool): f64 {
  const owner = head.route.owner;
  loadCarried(passRecordOf(head));
  addTotals(totalsUpTo(head));
  subtractTotals(totalsOf(head.route));
  let from = head.row;
  for (let at = start, stop = load<Stop>(start); stop.row != NONE; at += 4) {
    const next = at < end ? load<Stop>(at, 4) : stop.next;
    const partner = placedPartnerOf(stop);
    stepOn(owner, from, stop, next, backwardOf(next) + select<usize>(backwardBytes(), 0, at + 4 < end), partner);
    if (passIsLinked() && partner != NO_STOP && (at < end || differ(sharedOf(stop), newlyShared(), sharedBytes())))
      overrideShared(stop);
    if (at >= end && carriedEquals(passRecordOf(stop))) {
      addTotals(totalsOf(stop.route));
      subtractTotals(totalsUpTo(stop));
      break;
    }
    const least = costOfTotals(isExact);
    if (least > limit) {
      TRIAL.cut = at;
      return least;
    }
    from = stop.row;
    stop = next;
    if (suffixBytes() > 0 && at >= end && isFarFromEnd(stop)) {
      if (!recordOf(stop.route.depot).isConcatenated) concatenate(stop.route);
      applySuffix(suffixOf(stop.previous));
      stop = stop.route.depot.previous;
      from = stop.previous.row;
    }
  }
  TRIAL.cut = NOT_CUT;
  storeTotals(passChanges());
  return costOfTotals(true);
}

/** Whether the step at `stop` is another if `next` follows it, with these backward values. */
@inline
function stepChanges(stop: Stop, next: Stop, ofNext: usize): bool {
  if (passReadsNext() ? next.row != stop.next.row : (next.row ^ stop.next.row) < 0) return true;
  return backwardBytes() > 0 && differ(ofNext, backwardOf(stop.next), backwardBytes());
}

/**
 * What the pass's cost gains if the stops on trial come after `head` and are followed by `tail`, which is in a route of
 * the same kind. Both routes must be timed. Once the gain is sure to pass the limit, any figure past that will do.
 */
@inline
export function priceTrial(head: Stop, tail: Stop, limit: f64, isExact: bool): f64 {
  const owner = head.route.owner;
  let start = TRIAL.start;
  store<Stop>(TRIAL.end, tail);
  let ofNext = backwardOf(tail);
  for (let at = TRIAL.end; backwardBytes() > 0 && at > start; at -= 4) {
    const stop = load<Stop>(at - 4);
    stepBackward(owner, stop.row, load<Stop>(at).row, ofNext, trialBackwardOf(stop));
    ofNext = trialBackwardOf(stop);
  }
  for (; head.row != NONE && stepChanges(head, load<Stop>(start), ofNext); head = head.previous) {
    if (backwardBytes() > 0) stepBackward(owner, head.row, load<Stop>(start).row, ofNext, trialBackwardOf(head));
    ofNext = trialBackwardOf(head);
    store<Stop>((start -= 4), head);
  }
  return walkPass(changetype<usize>(head), start, TRIAL.end, limit, isExact);
}

const reader = memory.data(4, 4);

/** What the partners of the overrides from `first` on add. The change began in `origin`, at a stop of this `rank`. */
function followOverrides(first: i32, origin: Route, rank: i32, chain: i32, limit: f64): f64 {
  const end = TRIAL.overrideCount;
  let cost = 0.0;
  for (let index = first; index < end && cost <= limit; index++) {
    const stop = load<Stop>(overrideAt(index));
    const partner = placedPartnerOf(stop);
    if (chain == 0) rank = recordOf(stop).rank;
    if (partner.route == origin) {
      if (recordOf(partner).rank < rank && waitsForPartner(partner.row)) return CYCLE_COST;
    } else if (chain < LONGEST_CHAIN) {
      store<Stop>(reader, partner);
      cost += walkPass(changetype<usize>(partner.previous), reader, reader, limit - cost, false);
      cost += followOverrides(end, origin, rank, chain + 1, limit - cost);
      dropOverrides(end);
    }
  }
  return cost;
}

function dropOverrides(kept: i32): void {
  while (TRIAL.overrideCount > kept) {
    const entry = overrideAt(--TRIAL.overrideCount);
    copyLongs(sharedOf(load<Stop>(entry)), entry + 8, sharedBytes());
  }
}

/**
 * Call it after each trial of a linked pass. It estimates what that does to other routes, by following each change
 * apart from the others.
 */
export function followPartners(route: Route, limit: f64): f64 {
  if (TRIAL.overrideCount == 0) return 0;
  const cut = TRIAL.cut;
  const cost = followOverrides(0, route, 0, 0, limit);
  dropOverrides(0);
  TRIAL.cut = cut;
  return cost;
}
