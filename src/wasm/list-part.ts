// All that a solve needs only for lists, routes and shadows, so that one dynamic import brings it.
export { buildPlan } from '../plan/build.js';
export { nearestNeighbours } from '../plan/routes/neighbours.js';
export { precedenceOf } from './emit/shadow-shapes.js';
export { emitShadows } from './emit/shadows.js';
export { startPlacing } from './list-construction.js';
export { defaultListMoves, openLists, staleShadowError } from './lists.js';
export { pack } from './packs/lists.generated.js';
export { routeHoles } from './routes/holes.js';
export { openScreen, shareNeighbours, startRouteSearch, useNeighbours } from './routes/index.js';
