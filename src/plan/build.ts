// Plans a model of any kind. A solve imports this only for one with lists, links or shadows.
import type { ModelNode } from '../model/nodes.js';
import type { Dataset } from '../problem/dataset.js';
import { finish } from '../problem/steps.js';
import type { Plan } from './ir/plan.js';
import { asFilter } from './lower/fact-tests.js';
import { linkTo } from './lower/links.js';
import { planModel, type ListPlanners, type PlanOptions } from './planner.js';
import { planRoutes } from './routes/index.js';
import { cycleConstraint } from './shadows/cycles.js';
import { indexSteps, planShadows } from './shadows/formulas.js';

export const listPlanners: ListPlanners = { planShadows, cycleConstraint, indexSteps, planRoutes, linkTo, asFilter };

export function buildPlan(model: ModelNode, data: Dataset, options: PlanOptions = {}): Plan {
  return finish(planModel(model, data, options, listPlanners));
}
