// The pack for models with lists or shadows. Other packs call what it exports only for such models, and hold no copies.
export { MOST_PLACES } from '../moves/list/candidates';
export { pickListMove } from '../moves/pick';
export { writeExchange } from '../moves/write';
export {
  beginDrafts,
  beginRefresh,
  eachChangeAmong,
  eachDecision,
  endDrafts,
  endRefresh,
  isRefreshing,
  noteLoopChange,
  peekChanges,
  peekEntities,
  peekRows,
  trailCells,
  unsettledCount,
} from '../operators/shadows/cells';
export { LINK_BYTES, markLink, updateChain } from '../operators/shadows/chain';
export { lateRow, shadowAt } from '../operators/shadows/critical';
export {
  countEdge,
  markPosition,
  markTask,
  positionOfTask,
  releaseEdge,
  sweepAll,
  TASK_BYTES,
  updateGraph,
} from '../operators/shadows/graph';
export { eachHolder, eachMember, fileHolder, HOLDING_BYTES } from '../operators/shadows/hops';
export { flushRoutes } from '../routing/best';
export {
  boundExchange,
  canBoundExchange,
  catchUp,
  noteRouteStep,
  postTerm,
  resetRouteBounds,
  tightenBound,
} from '../routing/bounds';
export { beginRouteConstruction, constructRoutes, hurryRouteConstruction } from '../routing/construction';
export { EARLIEST_TIME } from '../routing/cumuls';
export { addDifference, addToRouteSum, copySum, longAt, setLong } from '../routing/holes';
export { loadRoutes } from '../routing/mirror';
export { openRoutes } from '../routing/open';
export { recordStops } from '../routing/pass/recording';
export { costOfChange, PASS_RECORD_BYTES, reliefFrom } from '../routing/pass/records';
export { walkStops } from '../routing/pass/trial';
export { chargeTerm, clearTerm } from '../routing/penalty-terms';
export { ROUTE_TERM_BYTES, setRouteTerm } from '../routing/terms';
export { beginRouteSearch, reloadRoutes, searchRoutes } from '../routing/search';
export { beginRouteCooling } from '../routing/temperature';
export { beginTourSearch, flushTour, reloadTour, searchTour } from '../routing/tsp/search';
export { beginListPlacer, constructList } from '../search/list-placer';
export { touchIf } from '../solution/entities';
export { addList, CLOSED, openLists, pinList, setEligibleOwners, setNeighbours } from '../solution/lists';
