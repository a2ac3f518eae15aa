// Decides whether a plan is one long round trip, which has a search of its own.
import { ZERO } from '../ir/algebra.js';
import type { Plan } from '../ir/plan.js';
import { guideLevelOf, hasSideConstraints, termLevelsOf } from './analysis.js';
import type { RoutePlan } from './plan.js';
import { hasEdges } from './sums.js';

/** Ruins do as well on a shorter tour. */
const LEAST_ELEMENTS = 40;

/** The penalty term of the edges, if order is all that can change and only they depend on it. */
export function tourTermOf(plan: Plan, routes: RoutePlan, movable: number): number | undefined {
  const { owners, optional } = plan.lists[routes.list]!;
  const [penaltyTerm, another] = routes.penaltyTerms.filter(({ edgeCost }) => hasEdges(edgeCost));
  const isPlain =
    !optional &&
    !routes.curved &&
    termLevelsOf(routes).length === routes.penaltyTerms.length &&
    !routes.pass &&
    !hasSideConstraints(plan);
  const isLong = owners.rows === 1 && movable >= LEAST_ELEMENTS;
  const isGuide = penaltyTerm?.level === guideLevelOf(plan, routes) && penaltyTerm.edgeCost.inner !== ZERO;
  return isPlain && isLong && isGuide && !another ? routes.penaltyTerms.indexOf(penaltyTerm) : undefined;
}
