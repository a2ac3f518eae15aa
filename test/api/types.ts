// What must, and must not, compile for a user. api.test.ts type-checks it.
import { createSolver, defineModel, id, int, optimize, solve, variable } from 'plankiln';
import type { Phase, SchemaOf, SolverConfig, Termination } from 'plankiln';

const model = defineModel({
  parameters: { budget: int() },
  rooms: { id: id() },
  talks: { id: id(), room: variable('rooms') },
});
const problem = { parameters: { budget: 1 }, rooms: [], talks: [] };

// Settings that name no schema suit every model.
declare const config: SolverConfig, phase: Phase, termination: Termination;
createSolver(model, config).derive(config);
createSolver(model, { phases: [phase], termination });

await solve(model, problem, { onBest: ({ solution }) => solution.talks[0]?.room ?? solution.parameters.budget });

const other = defineModel({ vans: { id: id() } });
const forOther: SolverConfig<SchemaOf<typeof other>> = { onBest: ({ solution }) => solution.vans.length };
createSolver(other, forOther);
// @ts-expect-error its listener reads a table that this model lacks
createSolver(model, forOther);

const best = await optimize(model, problem);
export const talks = best.status === 'optimal' ? best.solution.talks : [];
// @ts-expect-error there may be no solution
export const unchecked = best.solution.talks;
