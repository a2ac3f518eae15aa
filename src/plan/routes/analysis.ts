// What the route search needs to know about a plan, beyond its expressions.
import { magnitudeOf } from '../ir/intervals.js';
import type { Plan, SinkNode } from '../ir/plan.js';
import type { RoutePlan } from './plan.js';
import { hasEdges } from './sums.js';
import { reads } from './terms.js';

/** The least and the most by which a level outweighs the next. */
const [LEAST_RATIO, MOST_RATIO] = [1e3, 1e12];
const MOST_WEIGHT = 1e28;

/** Those of the constraints that routes do not price. */
function otherSinks({ stages, routes }: Plan): SinkNode[] {
  return stages
    .flatMap((stage) => stage.nodes)
    .filter((node) => node.kind === 'sink')
    .filter((sink) => !routes!.shapes.has(sink.constraint));
}

function sideSinks(plan: Plan): SinkNode[] {
  return otherSinks(plan).filter(({ changing }) => changing);
}

/** The level of each penalty term, in the kernel's order. */
export function termLevelsOf({ cumuls, pass, pairRules, penaltyTerms }: RoutePlan): number[] {
  return [...cumuls, ...(pass?.terms ?? []), ...pairRules.terms, ...penaltyTerms].map(({ level }) => level);
}

/** Whether the network has to follow the search. */
export function hasSideConstraints(plan: Plan): boolean {
  return plan.variables.length > 0 || plan.lists.length > 1 || sideSinks(plan).length > 0;
}

/** A reward that never changes counts too: it would hide as much of what the side constraints cost, and so of what a move can save. */
export function sideConstraintsMayReward(plan: Plan): boolean {
  return hasSideConstraints(plan) && otherSinks(plan).some(({ penalty }) => penalty.min < 0);
}

/** The level that is annealed: the hardest one that is not hard and has a cost of travel. */
export function guideLevelOf({ score }: Plan, { penaltyTerms, cumuls, sums, pass }: RoutePlan): number {
  const travelled = sums.filter(hasEdges).map(({ symbol }) => symbol);
  const levels = [
    ...penaltyTerms.filter(({ penalty }) => reads(penalty, ...travelled)),
    ...cumuls,
    ...(pass?.terms ?? []),
  ].map(({ level }) => level);
  return Math.min(score.levels - 1, ...levels.filter((level) => level >= score.hardLevels));
}

/** For each level, a weight by which one unit of it outweighs what a route can cost on all softer ones. */
export function levelWeightsOf(plan: Plan, routes: RoutePlan): number[] {
  const amounts = [
    ...routes.penaltyTerms.flatMap(({ level, penalty, unassigned }) =>
      [penalty, unassigned].map((of) => ({ level, of })),
    ),
    ...routes.cumuls.flatMap(({ level, each, last }) => [each, last].map(({ penalty }) => ({ level, of: penalty }))),
    ...(routes.pass?.terms ?? []).flatMap(({ level, penalty }) =>
      [penalty.middle, penalty.last].map((of) => ({ level, of })),
    ),
    ...routes.pairRules.terms.map(({ level, penalty }) => ({ level, of: penalty })),
    ...sideSinks(plan).map(({ level, penalty }) => ({ level, of: penalty })),
  ];
  const weights = [1];
  for (let level = plan.score.levels - 1; level > 0; level--) {
    const reach = amounts.reduce((total, each) => total + (each.level === level ? magnitudeOf(each.of) : 0), 0);
    const ratio = reach === 0 ? 1 : Math.min(Math.max(8 * reach, LEAST_RATIO), MOST_RATIO);
    weights.unshift(Math.min(weights[0]! * ratio, MOST_WEIGHT));
  }
  const unit = weights[guideLevelOf(plan, routes)]!;
  return weights.map((weight) => weight / unit);
}
