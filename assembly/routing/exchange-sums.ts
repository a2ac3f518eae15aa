// The sums of the routes that an exchange would make, as differences of running totals.
import { NONE } from '../solution/entities';
import {
  addDifferences,
  addInnerEdge,
  addVisit,
  chargeTerms,
  copySums,
  routesReadSize,
  routeSumCount,
  spareSums,
} from './holes';
import { clearPendingTerms } from './penalty-terms';
import { ONE, orderSegments, OTHER, Segment } from './segments';
import { addEdge, Route, Stop, sumsOf } from './stops';
import { aheadOf, behindOf, positionOf } from './totals';

/** Adds what follows the entry of a segment from `first` to `last`. Only an owner of another profile has to walk it. */
function appendRest(sums: usize, route: Route, first: Stop, last: Stop, isReversed: bool): void {
  if (first.route.profile == route.profile) {
    const side = select(behindOf(first) - aheadOf(first), 0, isReversed);
    return addDifferences(sums, aheadOf(last) + side, aheadOf(first) + side);
  }
  for (let stop = first; stop != last; stop = stop.next) {
    const to = isReversed ? stop.row : stop.next.row;
    addInnerEdge(sums, 1, route.owner, isReversed ? stop.next.row : stop.row, to);
    addVisit(sums, 1, route.owner, to);
  }
}

/** Adds the stops between two others, after the element `from`. Returns the element that is then the last. */
@inline
function append(sums: usize, route: Route, from: i32, before: Stop, after: Stop, isReversed: bool): i32 {
  const first = before.next;
  if (first == after) return from;
  const last = after.previous;
  let entry = first.row;
  let exit = entry;
  if (first != last) {
    entry = select(last, first, isReversed).row;
    exit = select(first, last, isReversed).row;
    appendRest(sums, route, first, last, isReversed);
  }
  addEdge(sums, 1, route.owner, from, entry);
  addVisit(sums, 1, route.owner, entry);
  return exit;
}

/** Ends a new route with its own stops from this one on. */
@inline
function endWith(sums: usize, route: Route, from: i32, tail: Stop): void {
  const row = tail.row;
  addEdge(sums, 1, route.owner, from, row);
  if (row == NONE) return;
  addVisit(sums, 1, route.owner, row);
  addDifferences(sums, sumsOf(route), aheadOf(tail));
}


@inline
function replace(sums: usize, route: Route, leaving: Segment, arriving: Segment): void {
  const head = leaving.before;
  copySums(sums, aheadOf(head));
  endWith(
    sums,
    route,
    append(sums, route, head.row, arriving.before, arriving.after, arriving.isReversed),
    leaving.after,
  );
}

function chargeAdjoining(route: Route): void {
  orderSegments();
  copySums(spareSums(), aheadOf(ONE.before));
  const middle = append(spareSums(), route, ONE.before.row, OTHER.before, OTHER.after, OTHER.isReversed);
  endWith(spareSums(), route, append(spareSums(), route, middle, ONE.before, ONE.after, ONE.isReversed), OTHER.after);
  chargeTerms(changetype<usize>(route), spareSums(), route.size);
}

function lengthOf(segment: Segment): i32 {
  return positionOf(segment.after.previous) - positionOf(segment.before);
}

/** Leaves what the exchange would add pending in the terms of the sums. The routes must be indexed. */
export function chargeSums(): void {
  const route = ONE.before.route;
  const other = OTHER.before.route;
  clearPendingTerms();
  if (i32(ONE.after == OTHER.before.next) | i32(OTHER.after == ONE.before.next)) return chargeAdjoining(route);

  const otherSums = spareSums() + ((<usize>routeSumCount()) << 3);
  replace(spareSums(), route, ONE, OTHER);
  replace(otherSums, other, OTHER, ONE);
  // Within one route the two changes add up. Whether it is one is hard to predict, so there is no branch on it.
  const isOne = route == other;
  const gained = routesReadSize() ? select(0, lengthOf(OTHER) - lengthOf(ONE), isOne) : 0;
  addDifferences(spareSums(), select(otherSums, sumsOf(other), isOne), sumsOf(other));
  chargeTerms(changetype<usize>(route), spareSums(), route.size + gained);
  chargeTerms(changetype<usize>(other), select(sumsOf(other), otherSums, isOne), other.size - gained);
}
