// Brings a route's cumuls and its pass up to date when they are needed. Where the pass is linked, all routes are timed
// together, again and again until no shared value changes.
import { retimeCumuls } from './cumuls';
import { routeCumulCount } from './holes';
import * as tuned from './parameters';
import { hasPass, passIsLinked } from './pass/holes';
import { recordRoute } from './pass/recording';
import { Route, routeAt, ROUTES } from './stops';
import { touchRoute, UNDO_LOG, undoRouteChanges } from './undo-log';

/** Whether the move has made partners wait for each other. Its times and penalties then mean nothing. */
export let hasCycle = false;

function retime(route: Route): void {
  route.isTimed = true;
  retimeCumuls(route);
  if (hasPass()) recordRoute(route);
}

/** Within a move, each route that is timed counts as changed. */
function timeAll(rounds: i32, isInMove: bool): void {
  for (let isSettled = false; !isSettled; rounds--) {
    isSettled = true;
    for (let owner = 0; owner < ROUTES.routeCount; owner++) {
      const route = routeAt(owner);
      if (route.isTimed) continue;
      if (isInMove) touchRoute(route);
      if (rounds < 0) route.isTimed = hasCycle = true;
      else retime(route);
      isSettled = false;
    }
  }
  UNDO_LOG.isTimed = true;
}

/** No chain of shadows crosses between partners more often than this, unless it is a cycle. */
function mostCrossings(): i32 {
  return 2 * ROUTES.elementCount;
}


@inline
export function ensureTimed(route: Route): void {
  if (passIsLinked()) {
    if (!UNDO_LOG.isTimed) timeAll(tuned.MOST_TIMING_ROUNDS, true);
  } else if ((routeCumulCount() > 0 || hasPass()) && !route.isTimed) retime(route);
}

/** For routes that are all new. */
export function timeLoadedRoutes(): void {
  hasCycle = false;
  if (passIsLinked()) timeAll(mostCrossings(), true);
}

/** Takes the move back. Linked routes are timed at once, so that the next move does not take them for its own. */
export function undoRoutes(): void {
  undoRouteChanges();
  if (!passIsLinked()) return;
  timeAll(mostCrossings(), false);
  hasCycle = false;
}
