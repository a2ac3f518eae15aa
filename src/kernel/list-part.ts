// All that a solve needs only for lists, routes and shadows, so that one dynamic import brings it.
export { pack } from '../codegen/packs/lists.generated.js';
export { routeHoles } from '../codegen/routes/index.js';
export { wireScan } from '../codegen/shadows/scans.js';
export { changeLoopOf } from '../codegen/shadows/sources.js';
export { emitShadows } from '../codegen/shadows/steps.js';
export { listPlanners } from '../plan/build.js';
export { nearestNeighbours } from '../plan/routes/neighbours.js';
export { hasCriticalPath } from '../plan/shadows/shapes.js';
export { openRouteBounds, shareNeighbours, useNeighbours } from './routes.js';
export { startRouteSearch } from './searches/routes.js';
export { listKind } from './variables/list.js';
