// Plans a model on a dataset.
import type { ModelNode } from '../model/nodes.js';
import { holdsLinks } from '../model/schema.js';
import type { Dataset } from '../problem/dataset.js';
import type { Steps } from '../problem/steps.js';
import type { Expr } from './ir/expr.js';
import type { Plan } from './ir/plan.js';
import { Layout } from './layout.js';
import { checkConstraints, OverflowError, type LoweredConstraint } from './limits.js';
import { lowerConstraint, penaltyOf } from './lower/constraints.js';
import { Facts } from './lower/facts.js';
import type { Context } from './lower/fields.js';
import type { LogicalSink } from './lower/logical-nodes.js';
import { placesOf, type Value } from './lower/values.js';
import { multipliersOf, type Multiplier } from './lower/weights.js';
import { assemble } from './optimize/assemble.js';
import { stagesOf } from './optimize/stages.js';
import { tabulator } from './optimize/tabulate.js';
import type { planRoutes } from './routes/index.js';
import { deriveGuides } from './search/guides/derive.js';
import { factUsesOf } from './search/fact-uses.js';
import type { cycleConstraint } from './shadows/cycles.js';
import type { indexSteps, planShadows } from './shadows/formulas.js';

export interface PlanOptions {
  /** By constraint name: a factor on its weight. 0 switches it off. */
  readonly weights?: Readonly<Record<string, number | string>> | undefined;
  /** Keeps every match apart, with its items. */
  readonly explaining?: boolean | undefined;
  /** False works every expression out in full, as happens anyway where its table would be too large. */
  readonly tabulating?: boolean | undefined;
}

/** What only a model with lists, links or shadows needs. */
export interface ListPlanners extends Pick<Context, 'linkTo' | 'asFilter'> {
  readonly planShadows: typeof planShadows;
  readonly cycleConstraint: typeof cycleConstraint;
  readonly indexSteps: typeof indexSteps;
  readonly planRoutes: typeof planRoutes;
}

export function needsListPlanners({ schema, shadows }: ModelNode): boolean {
  const fields = [...schema.values()].flatMap((table) => [...table.values()]);
  return shadows.length > 0 || fields.some((field) => field.kind === 'list' || holdsLinks(schema, field));
}

/** What a `precompute` that is filled on demand may return: the first of these that keeps all sums exact. */
const LAZY_LIMITS = [31, 28, 25, 22].map((bits) => 2 ** bits - 1);

export function* planModel(model: ModelNode, data: Dataset, options: PlanOptions, lists?: ListPlanners): Steps<Plan> {
  for (let attempt = 0; ; attempt++) {
    const facts = new Facts(data, LAZY_LIMITS[attempt]!);
    try {
      return yield* planWith(model, facts, options, lists);
    } catch (error) {
      if (!(error instanceof OverflowError && facts.hasLazyTable && attempt + 1 < LAZY_LIMITS.length)) throw error;
    }
  }
}

function* planWith(
  model: ModelNode,
  facts: Facts,
  { weights, explaining = false, tabulating = !explaining }: PlanOptions,
  lists: ListPlanners | undefined,
): Steps<Plan> {
  const multipliers = multipliersOf(model, weights);
  const places = placesOfLevels(model, multipliers);
  const layout = new Layout(facts.data);
  const context = {
    facts,
    layout,
    linkTo: lists?.linkTo,
    asFilter: model.shadows.length > 0 ? lists?.asFilter : undefined,
  };
  const tabulate = tabulating ? tabulator() : (expr: Expr) => expr;
  const declared = lists?.planShadows(context, model, tabulate) ?? [];

  const constraints: LoweredConstraint[] = [];
  for (const [index, constraint] of model.constraints.entries()) {
    yield;
    constraints[index] = lowerConstraint(context, constraint, {
      index,
      multiplier: multipliers[index]!,
      places: places[constraint.level]!,
      isHard: constraint.level < model.score.hardLevels,
      explaining,
    });
  }
  yield;
  const cycles = lists?.cycleConstraint(context, constraints.length, places[0]!, explaining);
  if (cycles) constraints.push(cycles);
  checkConstraints(constraints, places);

  // Lowering adds a cell for each list index that is read, so the cells are final only now.
  const shadows = [...(lists?.indexSteps(layout) ?? []), ...declared];
  const tables = [...layout.tables.values()];
  const sinks = constraints.flatMap((constraint) => constraint.sinks);
  const penaltyAt = (index: number, weight: Value) => {
    const constraint = model.constraints[index]!;
    return penaltyOf(constraint, weight, { multiplier: multipliers[index]!, places: places[constraint.level]! });
  };
  const stagesFor = (all: readonly LogicalSink[]) =>
    stagesOf(all, model.score.hardLevels).map((stage) => assemble(stage, tabulate, layout.variables));
  const plan: Plan = {
    score: model.score,
    places,
    constraints: constraints.map(({ name, level }) => ({ name, level })),
    tables,
    entities: layout.entities,
    width: Math.max(1, ...tables.map(({ cells }) => cells.length)),
    variables: layout.variables,
    lists: layout.lists,
    shadows,
    stages: stagesFor(sinks),
    guidance: undefined,
    routes: explaining || model.calculator ? undefined : lists?.planRoutes(context, model, penaltyAt, tabulate),
    factUses: factUsesOf(model),
    extraTexts: facts.extraTexts,
  };
  yield;
  const derived = explaining || model.calculator ? [] : deriveGuides(sinks, plan);
  if (derived.length === 0) return plan;
  const stages = stagesFor([...sinks, ...derived.map(({ sink }) => sink)]);
  return { ...plan, guidance: { guides: derived.map(({ guide }) => guide), stages } };
}

function placesOfLevels({ score, constraints, calculator }: ModelNode, multipliers: readonly Multiplier[]): number[] {
  const places = new Array<number>(score.levels).fill(calculator?.places ?? 0);
  constraints.forEach(({ level, weight }, index) => {
    places[level] = Math.max(places[level]!, placesOf(weight.type) + multipliers[index]!.places);
  });
  return places;
}
