// Fills the holes of assembly/routing with the model's expressions.
import type { Plan } from '../../plan/ir/plan.js';
import { hasSideConstraints, sideConstraintsMayReward, termLevelsOf } from '../../plan/routes/analysis.js';
import type { RoutePlan } from '../../plan/routes/plan.js';
import { reads } from '../../plan/routes/terms.js';
import type { Expressions } from '../expression.js';
import { ROUTE_TERM_BYTES } from '../kernel.generated.js';
import type { Layout } from '../layout.js';
import { int, type Operator } from '../link/code.js';
import type { Hole, Holes } from '../link/function.js';
import type { Linker } from '../link/linker.js';
import { bound, chosen } from './choices.js';
import { cumulHoles } from './cumuls.js';
import { passHoles } from './pass.js';
import { sumHoles, termHoles } from './sums.js';

function repeated(operator: Operator, end: number, start = 0): Hole {
  return (out, ...values) => {
    for (let index = start; index < end; index++) out.run(operator, [int(index), ...values]);
  };
}

/** None for a plan without routes. */
export function routeHoles(plan: Plan, layout: Layout, expressions: Expressions, linker: Linker): Holes {
  const { routes } = plan;
  if (!routes) return {};
  const termCount = termLevelsOf(routes).length;
  const termBase = layout.reserve((termCount + plan.score.levels) * ROUTE_TERM_BYTES);
  const firstSumTerm = termCount - routes.penaltyTerms.length;
  linker.fix({
    routeList: routes.list,
    routeSumCount: routes.sums.length,
    routeCumulCount: routes.cumuls.length,
    routeTermCount: termCount,
    pairTermCount: routes.pairRules.terms.length,
    pairRulesChargeSingles: routes.pairRules.chargeSingles,
    firstPairTerm: firstSumTerm - routes.pairRules.terms.length,
    firstSumTerm,
    routeTermBase: termBase,
    spareSums: layout.reserve(2 * 8 * routes.sums.length),
    routesAreCurved: routes.curved,
    routesReadSize: routes.penaltyTerms.some(({ penalty }) => reads(penalty, routes.size)),
    hasPartners: routes.partners !== undefined,
    hasSideConstraints: hasSideConstraints(plan),
    sideConstraintsReadOrder: routes.sideConstraintsReadOrder,
    sideConstraintsMayReward: sideConstraintsMayReward(plan),
  });
  return {
    copySums: repeated('copySum', routes.sums.length),
    addDifferences: repeated('addDifference', routes.sums.length),
    clearTerms: repeated('clearTerm', termCount + plan.score.levels),
    chargeTerms: repeated('chargeTerm', termCount, firstSumTerm),
    postTerms: repeated('postTerm', termCount),
    pairPenalty: pairPenaltyHole(routes, expressions),
    ...sumHoles(routes, expressions),
    ...termHoles(routes, expressions, termBase, firstSumTerm),
    ...cumulHoles(routes, expressions, plan.score.hardLevels),
    ...passHoles(routes, { layout, expressions, linker }),
  };
}

function pairPenaltyHole({ to, pairRules: { own, other, terms } }: RoutePlan, expressions: Expressions): Hole {
  return (out, term, ...values) => {
    const env = bound([to, own.owner, own.index, other.owner, other.index], values);
    return chosen(
      out,
      term!,
      terms.map(({ penalty }) => expressions.code(penalty, env)),
    );
  };
}
