import { intAt } from '../store/memory';
import { openRouteBest } from './best';
import { routedList } from './engine';
import { openFleet } from './fleet';
import { routesHaveRules } from './holes';
import { openJournal } from './journal';
import { setCompanions } from './placing';
import { openQueue } from './queue';
import { openRefusals } from './refusals';
import { allocateStops, elementCount, routeAt, routeCount, stopAt, useNeighbours } from './stops';
import { checkSymmetry } from './symmetry';
import { openTotals } from './totals';

export { chargeAccount, clearAccount, ROUTE_ACCOUNT_BYTES, setRouteAccount } from './accounts';
export { flushRoutes } from './best';
export { DAWN } from './clocks';
export { beginRouteConstruction, constructRoutes } from './construction';
export { loadRoutes } from './engine';
export { priceExchange } from './exchange';
export { addDifference, addToRouteSum, copySum, longAt } from './holes';
export { pickExchange } from './moves';
export * from './replay';
export { beginRouteSchedule, setRouteTimeSpent } from './schedule';
export { boundTrade, catchUp, noteRouteStep, postAccount, resetRouteScreen, takeTrade, tightenBound } from './screen';
export { beginRouteSearch, reloadRoutes, searchRoutes } from './search';
export { beginTourSearch, flushTour, reloadTour, searchTour } from './tour-search';

/** Call it once, when the list has its neighbours. `kinds` and `profiles` have a number for each owner. */
export function openRoutes(kinds: usize, profiles: usize, companions: usize): void {
  const list = routedList();
  allocateStops(list.elementCount, list.ownerCount);
  useNeighbours(list.neighbours, list.neighbourCount);
  for (let owner = 0; owner < routeCount; owner++) {
    const route = routeAt(owner);
    route.owner = owner;
    route.depot = stopAt(elementCount + owner);
    route.kind = intAt(kinds, owner);
    route.profile = intAt(profiles, owner);
  }
  setCompanions(companions);
  checkSymmetry();
  openJournal();
  openFleet();
  openRouteBest();
  openQueue();
  openTotals();
  if (routesHaveRules()) openRefusals();
}
