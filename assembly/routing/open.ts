// Sets up all that the routes keep.
import { intAt } from '../runtime/memory';
import { openRouteBest } from './best';
import { openEmptying } from './emptying';
import { openFleet } from './fleet';
import { hasSideConstraints, pairTermCount } from './holes';
import { routedList } from './mirror';
import { openPairInsertion } from './pairs/insertion';
import { openPairRules } from './pairs/rules';
import { hasPass } from './pass/holes';
import { openTrial } from './pass/trial';
import { openQueue } from './queue';
import { openRefusals } from './refusals';
import { allocateStops, routeAt, ROUTES, stopAt, useNeighbours } from './stops';
import { checkSymmetry } from './symmetry';
import { openTotals } from './totals';
import { openUndoLog } from './undo-log';

/** Call it once, when the list has its neighbours. `kinds` and `profiles` have a number for each owner. */
export function openRoutes(kinds: usize, profiles: usize, companions: usize, partners: usize): void {
  const list = routedList();
  allocateStops(list.elementCount, list.ownerCount);
  useNeighbours(list.neighbours, list.neighbourCount);
  for (let owner = 0; owner < ROUTES.routeCount; owner++) {
    const route = routeAt(owner);
    route.owner = owner;
    route.depot = stopAt(ROUTES.elementCount + owner);
    route.kind = intAt(kinds, owner);
    route.profile = intAt(profiles, owner);
  }
  ROUTES.partners = partners;
  ROUTES.companions = companions;
  checkSymmetry();
  openUndoLog();
  openFleet();
  openRouteBest();
  openQueue();
  openEmptying();
  openTotals();
  openPairInsertion();
  if (hasPass()) openTrial();
  if (pairTermCount() > 0) openPairRules();
  if (hasSideConstraints()) openRefusals();
}
