// The sums of the routes that an exchange would make, as differences of running totals.
import { NONE } from '../store/entities';
import { clearPending } from './accounts';
import { addDifferences, addInnerEdge, addVisit, chargeAccounts, copySums, routeSumCount, spareSums } from './holes';
import { addEdge, Route, Stop, sumsOf } from './stops';
import { ONE, orderStretches, OTHER, Stretch } from './stretches';
import { aheadOf, behindOf, positionOf } from './totals';

/** Of the route that is being put together. */
let size = 0;
let lastRow = NONE;

/** Starts a new route with the stops of its own up to this one. */
@inline
function beginWith(sums: usize, head: Stop): void {
  copySums(sums, aheadOf(head));
  size = positionOf(head);
  lastRow = head.row;
}

/** Adds what follows the entry of a stretch from `first` to `last`. Only an owner of another profile has to walk it. */
function appendRest(sums: usize, route: Route, first: Stop, last: Stop, isReversed: bool): void {
  size += positionOf(last) - positionOf(first);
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


@inline
function append(sums: usize, route: Route, stretch: Stretch): void {
  const first = stretch.before.next;
  if (first == stretch.after) return;
  const last = stretch.after.previous;
  const entry = select(last, first, stretch.isReversed).row;
  addEdge(sums, 1, route.owner, lastRow, entry);
  addVisit(sums, 1, route.owner, entry);
  lastRow = select(first, last, stretch.isReversed).row;
  size++;
  if (first != last) appendRest(sums, route, first, last, stretch.isReversed);
}

/** Ends it with its own stops from this one on. */
@inline
function endWith(sums: usize, route: Route, tail: Stop): void {
  addEdge(sums, 1, route.owner, lastRow, tail.row);
  if (tail.row == NONE) return;
  addVisit(sums, 1, route.owner, tail.row);
  addDifferences(sums, sumsOf(route), aheadOf(tail));
  size += route.size + 1 - positionOf(tail);
}

/** Returns the size of the new route. */
@inline
function replace(sums: usize, leaving: Stretch, arriving: Stretch): i32 {
  const route = leaving.before.route;
  beginWith(sums, leaving.before);
  append(sums, route, arriving);
  endWith(sums, route, leaving.after);
  return size;
}

function chargeAdjoining(route: Route): void {
  orderStretches();
  beginWith(spareSums(), ONE.before);
  append(spareSums(), route, OTHER);
  append(spareSums(), route, ONE);
  endWith(spareSums(), route, OTHER.after);
  chargeAccounts(changetype<usize>(route), spareSums(), size);
}

/** Leaves what the exchange would add pending in the accounts that are not clocks'. The routes must be indexed. */
export function chargeSums(): void {
  const route = ONE.before.route;
  const other = OTHER.before.route;
  clearPending();
  if (i32(ONE.after == OTHER.before.next) | i32(OTHER.after == ONE.before.next)) return chargeAdjoining(route);

  const otherSums = spareSums() + ((<usize>routeSumCount()) << 3);
  const ownSize = replace(spareSums(), ONE, OTHER);
  const otherSize = replace(otherSums, OTHER, ONE);
  // Within one route the two changes add up. Whether it is one is hard to predict, so there is no branch on it.
  const isOne = route == other;
  addDifferences(spareSums(), select(otherSums, sumsOf(other), isOne), sumsOf(other));
  chargeAccounts(changetype<usize>(route), spareSums(), select(route.size, ownSize, isOne));
  chargeAccounts(
    changetype<usize>(other),
    select(sumsOf(other), otherSums, isOne),
    select(other.size, otherSize, isOne),
  );
}
