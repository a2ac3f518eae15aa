// Gets a kernel's routes ready: neighbour lists, classes of owners, and the weights of levels.
import { ZERO } from '../plan/ir/algebra.js';
import { hasSideConstraints, levelWeightsOf, sideConstraintsMayReward, termLevelsOf } from '../plan/routes/analysis.js';
import { distanceOf, findNeighbours, type Neighbours } from '../plan/routes/neighbours.js';
import type { RoutePlan } from '../plan/routes/plan.js';
import type { Kernel } from './instance.js';
import type { Search } from './search.js';

/** The kernels whose routed list has neighbours, and those whose routes are ready. */
const neighboured = new WeakSet<Kernel>();
const opened = new WeakSet<Kernel>();

/** Makes these the neighbours that all moves of a list choose among. Call it before the first search. */
export function useNeighbours(kernel: Kernel, list: number, neighbours: Neighbours): void {
  kernel.exports.setNeighbours(list, kernel.place(neighbours.rows), neighbours.count);
  if (list === kernel.plan.routes?.list) neighboured.add(kernel);
}

function* deriveNeighbours(kernel: Kernel): Generator<number, void> {
  const { routes } = kernel.plan;
  if (!routes || neighboured.has(kernel)) return;
  useNeighbours(kernel, routes.list, yield* findNeighbours(routes.to.max + 1, distanceOf(routes)));
}

/** Gives the routed list the neighbours that its edge costs imply, unless it has some. */
export function shareNeighbours(kernel: Kernel): void {
  Array.from(deriveNeighbours(kernel));
}

/** The route search makes no cycle of shadows, and could not price its way out of one. */
function holdsCycle(kernel: Kernel, routes: RoutePlan): boolean {
  const { lists, shadows, width } = kernel.plan;
  const { first, rows } = lists[routes.list]!.elements;
  const records = kernel.records().subarray(first * width, (first + rows) * width);
  const cells = shadows.flatMap(({ formulas }) => formulas.flatMap(({ loop }) => loop?.cell ?? []));
  return records.some((value, at) => value !== 0 && cells.includes(at % width));
}

/** The plan's routes, if their search can serve this kernel. */
export function routesOf(kernel: Kernel): RoutePlan | undefined {
  const { plan } = kernel;
  const { routes } = plan;
  if (!routes || kernel.scoresInJavaScript || kernel.freeElements(routes.list) === 0) return undefined;
  if (routes.pass && routes.pass.waitsForPartner !== ZERO && holdsCycle(kernel, routes)) return undefined;
  // Insertion has to know why an optional element is worth having. If only a side constraint can tell, it would insert none.
  const knowsWorth =
    routes.pairRules.chargeUnassigned ||
    routes.penaltyTerms.some(({ unassigned, penalty }) => unassigned !== ZERO || penalty.min < 0);
  return plan.lists[routes.list]!.optional && hasSideConstraints(plan) && !knowsWorth ? undefined : routes;
}

export function openRoutes(kernel: Kernel, routes: RoutePlan): void {
  const { exports, plan } = kernel;
  if (opened.has(kernel)) return;
  opened.add(kernel);
  shareNeighbours(kernel);
  const weights = levelWeightsOf(plan, routes);
  const levels = [...termLevelsOf(routes), ...weights.keys()];
  levels.forEach((level, index) => exports.setRouteTerm(index, level, weights[level]!));
  const { kinds, profiles, companions, partners } = routes;
  const place = (rows?: Int32Array) => (rows ? kernel.place(rows) : 0);
  exports.openRoutes(place(kinds), place(profiles), place(companions), place(partners));
}

/** Opens the routes, if they can bound the price of a list move for a search on the network. */
export function openRouteBounds(kernel: Kernel): boolean {
  const routes = routesOf(kernel);
  if (!routes || routes.pass?.isLinked || sideConstraintsMayReward(kernel.plan)) return false;
  openRoutes(kernel, routes);
  return true;
}

/** Finds the neighbours in slices, so that a time limit holds meanwhile, and then starts the search. */
export function whenOpen(kernel: Kernel, routes: RoutePlan, start: () => Search): Search {
  const steps = deriveNeighbours(kernel);
  let search: Search | undefined;
  return {
    run(slice) {
      for (let work = 0; !search;) {
        const step = steps.next();
        if (step.done) {
          openRoutes(kernel, routes);
          kernel.exports.useLexicalCosts();
          search = start();
        } else if ((work += step.value) >= slice.work) return 'paused';
      }
      return search.run(slice);
    },
    flush: () => search?.flush?.(),
    reload: () => search?.reload?.(),
    exploring: () => search?.exploring?.() ?? false,
    yields: () => search?.yields?.() ?? [],
  };
}
