import type { ProblemError } from '../errors.js';
import { modelNode, type AnyModel } from '../model/model.js';
import { cyclesIn } from '../plan/shadows/cycles.js';
import { errorsIn } from '../problem/errors-in.js';
import { loadProblem } from '../problem/load.js';

/**
 * Every fault of a problem's data, each with its `path`, found without solving. Empty if the data fits the schema.
 * @example for (const { path, message } of checkProblem(model, await request.json())) console.log(path, message);
 */
export function checkProblem(model: AnyModel, problem: unknown): ProblemError[] {
  const { schema, shadows } = modelNode(model);
  const errors = errorsIn(schema, problem);
  return errors.length > 0 || shadows.length === 0 ? errors : cyclesIn(shadows, loadProblem(schema, problem));
}
