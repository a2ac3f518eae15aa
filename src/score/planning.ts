// A model, its data and their plan. It imports no engine, so that a solve loads one only if it needs it.
import { levelNames } from '../model/levels.js';
import type { ModelNode } from '../model/nodes.js';
import { buildPlan } from '../plan/build.js';
import type { Plan } from '../plan/plan.js';
import type { Dataset } from '../problem/dataset.js';
import { loadProblem } from '../problem/load.js';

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

/** Adds a constraint for each level, under which reports show what the calculator gave. */
function withCalculator(plan: Plan): Plan {
  const levels = levelNames(plan.score).map((name, level) => ({
    name: `Calculator (${name})`,
    level,
    calculated: true,
  }));
  return { ...plan, constraints: [...plan.constraints, ...levels] };
}
