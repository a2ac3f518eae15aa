// The searches for a list whose constraints can be priced without applying a move.
import { guideLevelOf } from '../../plan/routes/analysis.js';
import type { RoutePlan } from '../../plan/routes/plan.js';
import { tourTermOf } from '../../plan/routes/tour.js';
import type { Kernel, KernelSelector } from '../instance.js';
import { KIND_NAMES, MOVES, supports, traitsOf, type KindName } from '../moves.js';
import { routesOf, whenOpen } from '../routes.js';
import type { AnnealingOptions, ConstructionOptions, Search } from '../search.js';
import { defaultSelectorsOf, openSelectors, selectorsOf } from '../selectors.js';
import { runSlice } from '../slices.js';
import { offerConstructed, PICKS } from './construction.js';

/** The least share of a time limit that a construction may spend on asking the side constraints. */
const HURRY_AT = 0.4;

/** Places the elements of the routed list, and nothing else. Undefined if the general construction has to. */
export function startRouteConstruction(
  kernel: Kernel,
  { entities, pick, budget }: ConstructionOptions,
): Search | undefined {
  const routes = routesOf(kernel);
  if (!routes) return undefined;
  const { exports, plan } = kernel;
  const { name, rows } = plan.lists[routes.list]!.elements;
  const order =
    (typeof entities === 'string' ? undefined : entities.get(name)) ?? new Int32Array(rows).map((_, row) => row);
  return whenOpen(kernel, routes, () => {
    exports.beginRouteConstruction(kernel.place(order), entities === 'decreasing', PICKS[pick]);
    let start: number | undefined;
    return {
      run(slice) {
        const { progress = 0 } = slice;
        start ??= progress;
        if (budget && progress - start > Math.max(budget.share, HURRY_AT) * (1 - start))
          exports.hurryRouteConstruction();
        return offerConstructed(kernel, runSlice(kernel, slice, exports.constructRoutes));
      },
    };
  });
}

/** Anneals all the variables. Undefined if the general search has to. */
export function startRouteSearch(kernel: Kernel, options: AnnealingOptions): Search | undefined {
  const routes = routesOf(kernel);
  if (!routes || kernel.unassigned() > 0) return undefined;
  const { exports, plan } = kernel;
  const { moves, moveLimit = Infinity, hasTimeLimit, warm = false, isGiven = false } = options;
  const selectors = moves ? selectorsOf(kernel, moves) : defaultSelectors(kernel, routes);
  const own = selectors.filter(({ subject }) => subject?.kind === 'list' && subject.index === routes.list);
  const ruins = own.some(({ kind }) => kind === 'listRuinRecreate');
  // Here only a ruin assigns and unassigns, and a move that is not applied has no cells to show a filter.
  const needsLinks = own.some(({ kind, filter }) => filter ?? MOVES[kind as KindName].needsLinks);
  if (own.length === 0 || needsLinks || (plan.lists[routes.list]!.optional && !ruins)) return undefined;

  return whenOpen(kernel, routes, () => {
    const movable = kernel.freeElements(routes.list);
    exports.beginSchedule(moveLimit, Infinity, hasTimeLimit, warm || isGiven);
    const term = moves ? undefined : tourTermOf(plan, routes, movable);
    exports.beginRouteCooling(movable, term === undefined, plan.lists[routes.list]!.optional);
    const { step, ...search } =
      term === undefined ? beginRoutes(kernel, routes, selectors, ruins) : beginTour(kernel, term);
    let spentBefore: number | undefined;
    return {
      ...search,
      run(slice) {
        const { progress = 0 } = slice;
        spentBefore ??= Math.min(progress, 0.99);
        exports.setTimeSpent((progress - spentBefore) / (1 - spentBefore));
        return runSlice(kernel, slice, step);
      },
      exploring: () => !hasTimeLimit && moveLimit === Infinity && !exports.hasSettled(),
    };
  });
}

type Begun = Pick<Search, 'flush' | 'reload' | 'yields'> & { readonly step: () => number };

function beginRoutes(kernel: Kernel, routes: RoutePlan, selectors: readonly KernelSelector[], ruins: boolean): Begun {
  const { exports, plan } = kernel;
  const yields = openSelectors(kernel, selectors);
  exports.beginRouteSearch(guideLevelOf(plan, routes), ruins);
  return { step: exports.searchRoutes, flush: exports.flushRoutes, reload: exports.reloadRoutes, yields };
}

function beginTour(kernel: Kernel, penaltyTerm: number): Begun {
  const { exports } = kernel;
  const before = kernel.counters();
  exports.beginTourSearch(penaltyTerm);
  const since = (counter: keyof typeof before) => kernel.counters()[counter] - before[counter];
  return {
    step: exports.searchTour,
    flush: exports.flushTour,
    reload: exports.reloadTour,
    yields: () => [{ kind: 'kOpt', moves: since('moves'), steps: since('steps'), improvements: since('improvements') }],
  };
}

/** The weights of the table, with those of the basic variables shared among them. Other lists get their usual moves. */
function defaultSelectors(kernel: Kernel, routes: RoutePlan): KernelSelector[] {
  return kernel.subjects.flatMap((subject) => {
    if (subject.kind === 'list' && subject.index !== routes.list) return defaultSelectorsOf(kernel, subject);
    const traits = traitsOf(kernel, subject);
    const sharers = subject.kind === 'list' ? 1 : kernel.plan.variables.length;
    return KIND_NAMES.flatMap((kind) => {
      const { routeWeight } = MOVES[kind];
      return routeWeight && supports(kind, subject, traits)
        ? [{ name: kind, kind, subject, weight: routeWeight / sharers }]
        : [];
    });
  });
}
