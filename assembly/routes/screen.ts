// Prices a planned list move for a search that runs on the general engine, so that most moves are never written.
// The routes follow that engine lazily: those that its steps have changed stay in an open round until it pays to redo them.
import { firstOf, nextOf, ownerOf } from '../lists/store';
import { TRADE } from '../lists/trade';
import { levelCount } from '../model';
import { levelAt } from '../score/levels';
import { changeAt, changeCount, NONE } from '../store/entities';
import { acceptPending, measureRound, routeAccountAt } from './accounts';
import { loadRoutes, routedList } from './engine';
import { chargeClocks, clearClocks, someClockMayReward } from './exchange';
import { chargeSums } from './exchange-sums';
import { copySums, postAccounts, routeClockCount, routeList, routesHaveRules } from './holes';
import { closeRound, round, touchedRouteAt, touchedRouteCount, touchRoute, touchStop } from './journal';
import { addEdge, elementCount, NO_ROUTE, Route, routeAt, stopAt, sumsOf } from './stops';
import { ONE, OTHER, setStretch } from './stretches';
import { aheadOf, ensureIndexed } from './totals';

/** Redoing so many stops takes about as long as the general engine takes to price one move. */
const STOPS_PER_MOVE: i32 = 48;

let staleStops: i32 = 0;
let movesSinceStep: i32 = 0;

/** For open routes, at the start of a search and whenever the solution has been changed from outside. */
export function resetRouteScreen(): void {
  loadRoutes();
  staleStops = 0;
  for (let row = 0; row < elementCount; row++) if (stopAt(row).route != NO_ROUTE) ensureIndexed(stopAt(row).route);
}

function noteStale(route: Route): void {
  if (route.stamp == round) return;
  staleStops += route.size;
  touchRoute(route);
}

/** For changes that are about to be committed. */
export function noteRouteStep(): void {
  const list = routedList();
  movesSinceStep = 0;
  for (let index = 0; index < changeCount; index++) {
    const row = changeAt(index) - list.elements;
    if (<u32>row >= <u32>elementCount) continue;
    const stop = stopAt(row);
    if (stop.route != NO_ROUTE) noteStale(stop.route);
    if (ownerOf(list, row) != NONE) noteStale(routeAt(ownerOf(list, row)));
    touchStop(stop);
    stop.route = NO_ROUTE;
  }
}

/** Tolls are left as they were, since only insertion reads them. */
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
  for (let index = 0; index < touchedRouteCount; index++) relink(touchedRouteAt(index));
  measureRound();
  acceptPending();
  closeRound();
  staleStops = 0;
}

/** Sets up the planned trade for `boundTrade`. Returns false if it is not one that the routes can price now. */
export function takeTrade(list: i32): bool {
  if (list != routeList()) return false;
  if (touchedRouteCount != 0) {
    if (++movesSinceStep * STOPS_PER_MOVE < staleStops) return false;
    catchUp();
  }
  const before = select(stopAt(TRADE.previous), routeAt(TRADE.owner).depot, TRADE.previous != NONE);
  const end = select(stopAt(TRADE.otherLast), before, TRADE.otherLast != NONE);
  setStretch(ONE, stopAt(TRADE.first).previous, stopAt(TRADE.last).next, TRADE.isReversed);
  setStretch(OTHER, before, end.next, TRADE.otherIsReversed);
  return true;
}

/** Rules count as if the trade mended them all. */
export function postAccount(index: i32): void {
  const account = routeAccountAt(index);
  levelAt(account.level).pending += account.pending + (routesHaveRules() ? account.total : 0);
}

function post(): void {
  if (routesHaveRules())
    for (let level = 0; level < levelCount(); level++) levelAt(level).pending = -levelAt(level).total;
  postAccounts();
}

/** Leaves pending on each level no more than the trade would add to it. Returns whether `tightenBound` has more to tell. */
export function boundTrade(): bool {
  chargeSums();
  if (routeClockCount() > 0) {
    clearClocks();
    if (someClockMayReward()) return tightenBound();
  }
  post();
  return routeClockCount() > 0;
}

/** The same with the clocks, which take longer to price. Nothing may be pending on the levels. */
export function tightenBound(): bool {
  chargeClocks(Infinity);
  post();
  return false;
}
