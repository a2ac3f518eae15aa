// The routes as the list moves read them. moves/list/view.ts says what each method means.
import { pickListKind } from '../moves/kinds.generated';
import { addWork } from '../runtime/counters';
import { NONE } from '../solution/entities';
import { List } from '../solution/lists';
import { routedList } from './mirror';
import { exchangeSegments, locateAndIndexSegments } from './segments';
import { NO_ROUTE, routeAt, stopAt } from './stops';
import { undoRoutes } from './timing';
import { ensureIndexed, positionOf } from './totals';
import { routesHaveChanged, UNDO_LOG } from './undo-log';


@unmanaged
export class RouteView {
  get list(): List {
    return changetype<List>(this);
  }

  ownerOf(element: i32): i32 {
    const route = stopAt(element).route;
    return select(NONE, route.owner, route == NO_ROUTE);
  }

  previousOf(element: i32): i32 {
    return stopAt(element).previous.row;
  }

  nextOf(element: i32): i32 {
    return stopAt(element).next.row;
  }

  elementAfter(owner: i32, previous: i32): i32 {
    return select(routeAt(owner).depot, stopAt(previous), previous == NONE).next.row;
  }

  lastOf(owner: i32): i32 {
    return routeAt(owner).depot.previous.row;
  }

  sizeOf(owner: i32): i32 {
    return routeAt(owner).size;
  }

  comesBefore(element: i32, other: i32): bool {
    addWork(ensureIndexed(stopAt(element).route) >> 3);
    return positionOf(stopAt(element)) < positionOf(stopAt(other));
  }

  applyExchange(): void {
    locateAndIndexSegments();
    exchangeSegments();
  }

  hasChanged(): bool {
    return routesHaveChanged();
  }
}

/** Draws a move of the routed list. Returns false, with nothing changed, if it found none. */
export function pickRouteMove(kind: i32): bool {
  if (pickListKind(kind, changetype<RouteView>(routedList()))) return true;
  if (UNDO_LOG.routeCount != 0) undoRoutes();
  return false;
}
