// A model, its data and their plan, and the ways to score them.
import { createEngine, type Engine } from '../js/engine.js';
import type { ModelNode } from '../model/nodes.js';
import { buildPlan } from '../plan/build.js';
import type { Plan } from '../plan/plan.js';
import { encodeRecords } from '../plan/records.js';
import type { Dataset } from '../problem/dataset.js';
import { loadProblem } from '../problem/load.js';
import { CalculatorEngine, withCalculator } from './calculator/engine.js';

export type Weights = Readonly<Record<string, number>>;

export interface Scoring {
  readonly model: ModelNode;
  readonly data: Dataset;
  readonly plan: Plan;
  readonly weights?: Weights | undefined;
}

interface PlanOptions {
  readonly weights?: Weights | undefined;
  readonly explaining?: boolean;
}

export function loadScoring(model: ModelNode, problem: unknown, options: PlanOptions): Scoring {
  return planScoring(model, loadProblem(model.schema, problem), options);
}

/** The plan lists a calculator among its constraints, once for each level. */
export function planScoring(model: ModelNode, data: Dataset, { weights, explaining = false }: PlanOptions): Scoring {
  const plan = buildPlan(model, data, { weights, explaining });
  return { model, data, weights, plan: model.calculator ? withCalculator(plan) : plan };
}

/** Scores any model in JavaScript: its constraints, and its calculator if it has one. */
export function scorerFor(
  { model, data, plan }: Scoring,
  records = encodeRecords(plan, data.initial),
  options: { matches?: boolean } = {},
): Engine {
  const engine = createEngine(plan, records, options);
  return model.calculator ? new CalculatorEngine(model.calculator, plan, data, engine) : engine;
}
