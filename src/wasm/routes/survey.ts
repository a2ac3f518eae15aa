// What the route search needs to know about a plan, beyond its expressions.
import { ZERO } from '../../plan/algebra.js';
import type { Expr, Sym } from '../../plan/expr.js';
import { operandsOf, symbolsOf } from '../../plan/graph.js';
import { magnitudeOf } from '../../plan/intervals.js';
import type { Plan, SinkNode } from '../../plan/plan.js';
import { enumerate } from '../../plan/enumerate.js';
import type { RoutePlan } from '../../plan/routes/plan.js';
import { hasEdges } from '../../plan/routes/sums.js';
import { reads } from '../../plan/routes/terms.js';
import type { RowLists } from '../../problem/dataset.js';

/** The least and the most by which a level outweighs the next. */
const [LEAST_RATIO, MOST_RATIO] = [1e3, 1e12];
const MOST_WEIGHT = 1e28;

/** The sinks that a move can change, of the constraints that routes do not price. */
export function ruleSinks({ stages, routes }: Plan): SinkNode[] {
  return stages
    .flatMap((stage) => stage.nodes)
    .filter((node) => node.kind === 'sink')
    .filter((sink) => sink.changing && !routes!.shapes.has(sink.constraint));
}

/** Whether the general engine has to follow the search. */
export function hasRules(plan: Plan): boolean {
  return plan.variables.length > 0 || plan.lists.length > 1 || ruleSinks(plan).length > 0;
}

/** The level that is annealed: the hardest one that is not hard and has a cost of travel. */
export function guideLevelOf({ score }: Plan, { accounts, clocks, sums }: RoutePlan): number {
  const travelled = sums.filter(hasEdges).map(({ symbol }) => symbol);
  const levels = [...accounts.filter(({ penalty }) => reads(penalty, ...travelled)), ...clocks].map(
    ({ level }) => level,
  );
  return Math.min(score.levels - 1, ...levels.filter((level) => level >= score.hardLevels));
}

/** For each level, a weight by which one unit of it outweighs what a route can cost on all softer ones. */
export function levelWeightsOf(plan: Plan, routes: RoutePlan): number[] {
  const amounts = [
    ...routes.accounts.flatMap(({ level, penalty, unassigned }) => [penalty, unassigned].map((of) => ({ level, of }))),
    ...routes.clocks.flatMap(({ level, each, last }) => [each, last].map(({ penalty }) => ({ level, of: penalty }))),
    ...ruleSinks(plan).map(({ level, penalty }) => ({ level, of: penalty })),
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

/** For each owner, the first owner of its kind and the first of its profile. See `Route` in the kernel. */
export function ownerClassesOf({ owner, sums, accounts, clocks }: RoutePlan): Record<'kinds' | 'profiles', Int32Array> {
  const inside = sums.flatMap(({ inner, visit }) => [inner, visit]);
  const others = [
    ...sums.flatMap(({ first, last }) => [first, last]),
    ...accounts.map(({ penalty }) => penalty),
    ...clocks.flatMap(({ start, gap, floor = ZERO, each, last }) => [start, gap, floor, each.penalty, last.penalty]),
  ];
  return { kinds: classesOf(owner, [...inside, ...others]), profiles: classesOf(owner, inside) };
}

function classesOf(owner: Sym, exprs: readonly Expr[]): Int32Array {
  const keys = new Array<string>(owner.max + 1).fill('');
  const isOwners = (part: Expr) => symbolsOf(part).size === 1 && reads(part, owner);
  const note = (part: Expr, lists?: RowLists) =>
    enumerate(part, [owner]).forEach((value, row) => {
      keys[row] +=
        ` ${lists && value >= 0 ? lists.items.subarray(lists.starts[value], lists.starts[value + 1]) : value}`;
    });
  const parts = new Set(exprs);
  for (const part of parts) {
    if (isOwners(part)) note(part);
    else {
      // A set of the owner's counts by what it holds, and not by whose it is.
      const lists = part.kind === 'member' ? [part.lists] : part.kind === 'shared' ? [part.lists, part.otherLists] : [];
      operandsOf(part).forEach((operand, at) =>
        lists[at] && isOwners(operand) ? note(operand, lists[at]) : parts.add(operand),
      );
    }
  }
  const firsts = new Map<string, number>();
  return Int32Array.from(keys, (key, row) => firsts.get(key) ?? firsts.set(key, row).get(key)!);
}
