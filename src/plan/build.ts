// Plans a model of any kind. A solve imports this only for one with lists or shadows.
import type { ModelNode } from '../model/nodes.js';
import type { Dataset } from '../problem/dataset.js';
import { cycleRule } from './cycles.js';
import { indexSteps, planShadows } from './formulas.js';
import type { Plan } from './plan.js';
import { planModel, type PlanOptions } from './planner.js';
import { planRoutes } from './routes/index.js';

export function buildPlan(model: ModelNode, data: Dataset, options: PlanOptions = {}): Plan {
  return planModel(model, data, options, { planShadows, cycleRule, indexSteps, planRoutes });
}
