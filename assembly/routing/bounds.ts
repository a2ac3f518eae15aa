// Bounds the cost of an exchange for a search that runs on the network, so that most moves are never written. The routes
// follow the network lazily: those that its steps have changed stay on the undo log until it pays to redo them.
import { MOVE } from '../moves/descriptor';
import { levelCount } from '../runtime/model';
import { levelAt } from '../score/levels';
import { changeAt, changeCount, NONE } from '../solution/entities';
import { firstOf, nextOf, ownerOf } from '../solution/lists';
import { chargeWalkedTerms, clearWalkedTerms, walkedTermsMayReward } from './exchange';
import { chargeSums } from './exchange-sums';
import { copySums, firstSumTerm, hasSideConstraints, postTerms } from './holes';
import { loadRoutes, routedList } from './mirror';
import * as tuned from './parameters';
import { acceptPending, measureChanges } from './penalty-terms';
import { locateSegments } from './segments';
import { addEdge, NO_ROUTE, Route, routeAt, ROUTES, stopAt, sumsOf } from './stops';
import { routeTermAt } from './terms';
import { aheadOf, ensureIndexed } from './totals';
import { clearUndoLog, touchedRouteAt, touchRoute, touchStop, UNDO_LOG } from './undo-log';


@unmanaged
class Staleness {
  stops: i32;
  movesSinceStep: i32;
}

const STALENESS = changetype<Staleness>(memory.data(offsetof<Staleness>(), 8));

/** For open routes, at the start of a search and whenever the solution has been changed from outside. */
export function resetRouteBounds(): void {
  loadRoutes();
  STALENESS.stops = 0;
  for (let owner = 0; owner < ROUTES.routeCount; owner++) ensureIndexed(routeAt(owner));
}

function noteStale(route: Route): void {
  if (route.stamp == UNDO_LOG.stamp) return;
  STALENESS.stops += route.size;
  touchRoute(route);
}

/** For changes that are about to be committed. */
export function noteRouteStep(): void {
  const list = routedList();
  STALENESS.movesSinceStep = 0;
  for (let index = 0; index < changeCount; index++) {
    const row = changeAt(index) - list.elements;
    if (<u32>row >= <u32>ROUTES.elementCount) continue;
    const stop = stopAt(row);
    if (stop.route != NO_ROUTE) noteStale(stop.route);
    if (ownerOf(list, row) != NONE) noteStale(routeAt(ownerOf(list, row)));
    touchStop(stop);
    stop.route = NO_ROUTE;
  }
}

/** Edge costs are left as they were, since only insertion reads them. */
function relink(route: Route): void {
  const list = routedList();
  let last = route.depot;
  for (let row = firstOf(list, route.owner); row != NONE; row = nextOf(list, row)) {
    const stop = stopAt(row);
    stop.route = route;
    stop.previous = last;
    last = last.next = stop;
  }
  last.next = route.depot;
  route.depot.previous = last;
  route.size = ensureIndexed(route);
  copySums(sumsOf(route), aheadOf(last));
  addEdge(sumsOf(route), 1, route.owner, last.row, NONE);
}

/** Exported so that it stays a function of its own, out of the way of the usual move. */
export function catchUp(): void {
  for (let index = 0; index < UNDO_LOG.routeCount; index++) relink(touchedRouteAt(index));
  measureChanges();
  acceptPending();
  clearUndoLog();
  STALENESS.stops = 0;
}

/** Gets ready to bound the exchange in the descriptor. Returns false if the routes cannot do that now. */
export function canBoundExchange(): bool {
  if (MOVE.list != routedList()) return false;
  if (UNDO_LOG.routeCount != 0) {
    if (++STALENESS.movesSinceStep * tuned.STOPS_PER_MOVE < STALENESS.stops) return false;
    catchUp();
  }
  locateSegments();
  return true;
}

/** Side constraints count as if the exchange mended them all. */
export function postTerm(index: i32): void {
  const term = routeTermAt(index);
  levelAt(term.level).pending += term.pending + (hasSideConstraints() ? term.violation : 0);
}

function post(): void {
  if (hasSideConstraints())
    for (let level = 0; level < levelCount(); level++) levelAt(level).pending = -levelAt(level).total;
  postTerms();
}

/** Leaves pending on each level no more than the exchange would add to it. Returns whether `tightenBound` has more to tell. */
export function boundExchange(): bool {
  chargeSums();
  if (firstSumTerm() > 0) {
    clearWalkedTerms();
    if (walkedTermsMayReward()) return tightenBound();
  }
  post();
  return firstSumTerm() > 0;
}

/** The same with the cumuls and the pass, which take longer to price. Nothing may be pending on the levels. */
export function tightenBound(): bool {
  chargeWalkedTerms(Infinity);
  post();
  return false;
}
