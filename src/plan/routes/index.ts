// Finds the list whose constraints can be priced without applying a move.
import type { ModelNode } from '../../model/nodes.js';
import { symbol, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { spanOf } from '../ir/intervals.js';
import type { Plan, PlanList } from '../ir/plan.js';
import type { Context } from '../lower/fields.js';
import type { Value } from '../lower/values.js';
import { ownerClassesOf } from './owners.js';
import { cumulsOf, pairRulesOf, passTermsOf, penaltyTermsOf, type Recognised } from './penalty-terms.js';
import type { ByStand, Edges, Lateness, RoutePlan, RouteShape, Split } from './plan.js';
import type { Subject } from './reader.js';
import { Recogniser } from './recognise.js';
import { analyseSideConstraints } from './side-constraints.js';
import { byStand, hasEdges, Sums } from './sums.js';
import { reads } from './terms.js';

type PenaltyOf = (constraint: number, weight: Value) => Expr;
type Tabulate = (expr: Expr) => Expr;

/** Of the first list for which the model has a cost or a time from one element to the next. */
export function planRoutes(
  context: Context,
  model: ModelNode,
  penaltyOf: PenaltyOf,
  tabulate: Tabulate,
): RoutePlan | undefined {
  for (const list of context.layout.lists) {
    const routes = isPlain(context, list) && planWithOwnDistance(subjectOf(context, model, list), penaltyOf);
    if (routes) return tabulated(routes, tabulate);
  }
  return undefined;
}

/** Whether being in the list is all that decides if a row counts as assigned, once a solution is complete. */
function isPlain({ layout }: Context, list: PlanList): boolean {
  const tables = [list.owners, list.elements];
  return (
    list.owners !== list.elements &&
    list.owners.rows > 0 &&
    list.elements.rows > 1 &&
    !layout.variables.some(({ table, optional }) => optional && tables.includes(table)) &&
    !layout.lists.some((other) => other !== list && tables.includes(other.elements))
  );
}

function subjectOf(context: Context, model: ModelNode, list: PlanList): Subject {
  const element = (name: string) => symbol(name, { min: 0, max: list.elements.rows - 1 });
  return {
    context,
    model,
    list,
    owner: symbol('owner', { min: 0, max: list.owners.rows - 1 }),
    from: element('from'),
    to: element('to'),
    next: element('next'),
    size: symbol('size', { min: 0, max: list.elements.rows }),
  };
}

/** The cost of another predecessor in a replan is no distance, and must not turn a job shop into routes. */
function planWithOwnDistance(subject: Subject, penaltyOf: PenaltyOf): RoutePlan | undefined {
  const { model } = subject;
  const constraints = model.constraints.filter(({ isDerived }) => !isDerived);
  const own = planList({ ...subject, model: { ...model, constraints } }, penaltyOf);
  if (!own || constraints.length === model.constraints.length) return own;
  const whole = planList(subject, penaltyOf);
  return whole && { ...whole, distance: own.distance };
}

function planList(subject: Subject, penaltyOf: PenaltyOf): RoutePlan | undefined {
  const { context, model, owner, from, to, size } = subject;
  const sums = new Sums(subject);
  const recogniser = new Recogniser(subject, sums);
  const splits = new Map<number, Recognised>();
  model.constraints.forEach((constraint, index) => {
    const split = recogniser.split(constraint, (weight) => penaltyOf(index, weight));
    if (split) splits.set(index, { ...split, level: constraint.level });
  });
  const recognised = [...splits.values()];
  const { passPlanner } = recogniser;
  const cumuls = cumulsOf(recognised);
  const pass = passPlanner.passOf(passTermsOf(recognised));
  const pairRules = pairRulesOf(subject, recogniser, recognised);
  const totals = penaltyTermsOf(subject, sums, recognised);
  const distances = [...totals.sums.map(({ inner }) => inner), ...cumuls.map(({ gap }) => gap)];
  const passed = pass ? passPlanner.distancesIn(pass) : [];
  // The sums may hold a mere bound on what the pass charges for an edge.
  const isBounded = recognised.some(({ passed, amounts }) => passed && reads(amounts.inner, from));
  const [own, other] = [distances, passed].map((each) => widestBetween(subject, each));
  const distance = isBounded ? (other ?? own) : (own ?? other);
  if (!distance) return undefined;
  const partners = pass?.isLinked || pairRules.terms.length > 0 ? recogniser.partners.rows : undefined;
  const shapes = new Map([...splits].map(([index, split]) => [index, shapesOf(split)]));
  // The planner's own constraint against cycles comes after the model's.
  const mayLoop = context.layout.loopCells(subject.list.elements).length > 0;
  if (mayLoop && passPlanner.seesCycles) shapes.set(model.constraints.length, ['forward pass']);
  return {
    list: context.layout.lists.indexOf(subject.list),
    ...{ owner, from, to, size, cumuls, pass, pairRules, partners, distance, shapes },
    ...totals,
    ...ownerClassesOf(owner, { ...totals, cumuls, pass, pairRules }),
    ...analyseSideConstraints(
      subject,
      model.constraints.filter((_, index) => !splits.has(index)),
      partners,
    ),
  };
}

/** The one that can differ most is the least likely to be a mere flag. */
function widestBetween({ from, to }: Subject, distances: readonly Expr[]): Expr | undefined {
  return distances
    .filter((each) => reads(each, from) && reads(each, to))
    .sort((first, second) => spanOf(second) - spanOf(first))[0];
}

function shapesOf({ amounts, perRoute, unassigned, timed, passed, paired }: Split): RouteShape[] {
  const found: Record<RouteShape, boolean> = {
    'edge sum': hasEdges(amounts) && !passed,
    'element sum': amounts.visit !== ZERO,
    'function of route sums': perRoute !== ZERO,
    recurrence: timed !== undefined,
    'forward pass': passed !== undefined,
    partners: paired !== undefined,
    'unassigned elements': unassigned !== ZERO,
  };
  return (Object.keys(found) as RouteShape[]).filter((shape) => found[shape]);
}

function tabulated(routes: RoutePlan, tabulate: Tabulate): RoutePlan {
  const edges = ({ first, inner, last }: Edges) => ({
    first: tabulate(first),
    inner: tabulate(inner),
    last: tabulate(last),
  });
  const late = ({ penalty, deadline }: Lateness) => ({
    penalty: tabulate(penalty),
    deadline: deadline && tabulate(deadline),
  });
  const { pass, pairRules } = routes;
  const steps = (exprs: ByStand) => byStand((stand) => tabulate(exprs[stand]));
  return {
    ...routes,
    pass: pass && {
      ...pass,
      concatenation: pass.concatenation && {
        ...pass.concatenation,
        entries: pass.concatenation.entries.map((entry) => ({ ...entry, longer: tabulate(entry.longer) })),
      },
      values: pass.values.map((each) => ({ ...each, value: steps(each.value) })),
      terms: pass.terms.map((term) => ({ ...term, penalty: steps(term.penalty) })),
    },
    pairRules: { ...pairRules, terms: pairRules.terms.map((term) => ({ ...term, penalty: tabulate(term.penalty) })) },
    distance: tabulate(routes.distance),
    sums: routes.sums.map((sum) => ({ ...edges(sum), symbol: sum.symbol, visit: tabulate(sum.visit) })),
    penaltyTerms: routes.penaltyTerms.map((penaltyTerm) => ({ ...penaltyTerm, edgeCost: edges(penaltyTerm.edgeCost) })),
    cumuls: routes.cumuls.map((cumul) => ({
      ...cumul,
      start: tabulate(cumul.start),
      gap: tabulate(cumul.gap),
      last: late(cumul.last),
    })),
  };
}

/** Says which path each constraint of a list model takes. */
export function describeRoutes({ routes, lists, constraints }: Plan): string[] {
  if (lists.length === 0) return [];
  const list = routes && lists[routes.list]!;
  return [
    list ? `routes of ${list.owners.name}.${list.field}` : 'no routes: no list has a cost between neighbours to go by',
    ...constraints.map(({ name }, index) => {
      const shapes = routes?.shapes.get(index);
      return `  ${name}: ${shapes ? `fast path (${shapes.join(', ') || 'always 0'})` : 'general path'}`;
    }),
  ];
}
