import { expect } from 'vitest';
import { startAnnealing } from '../../../src/kernel/searches/annealing.js';
import { startConstruction } from '../../../src/kernel/searches/construction.js';
import { modelNode } from '../../../src/model/model.js';
import { decodeRecords, encodeRecords } from '../../../src/plan/records.js';
import { scheduleOf } from '../../../src/plan/schedules/index.js';
import { loadProblem } from '../../../src/problem/load.js';
import { toSolution } from '../../../src/problem/solution.js';
import { kernelFor } from '../../../src/solver/open-kernel.js';
import { DEFAULT_CONSTRUCTION } from '../../../src/solver/phases/construction.js';
import { planned, UNLIMITED } from '../../kernel/support.js';
import { naiveScore } from '../../support/naive.js';

export const subjectOf = ({ model, problem }) => planned(modelNode(model), problem);

/** The kind of schedule, and the names of its side constraints. */
export function recognised(made) {
  const { plan, space } = subjectOf(made);
  const schedule = scheduleOf(plan, space);
  const side = schedule?.side.map(({ constraint }) => plan.constraints[constraint].name);
  return schedule && [schedule.kind, ...new Set(side)];
}

/** Constructs and anneals. The naive evaluator checks the working and the best solution on the way. */
export async function annealChecked(subject, moves, { work = Infinity, ...options }: any = {}) {
  const { node, data, plan, space } = subject;
  const records = encodeRecords(plan, data.initial);
  const kernel = await kernelFor({
    plan,
    space,
    records,
    neighbours: new Map(),
    phases: [{ type: 'localSearch' }],
    ...options,
  });
  const solutionOf = (records) => toSolution(data, decodeRecords(plan, data, records));
  const check = (records, penalties) => {
    const solution = solutionOf(records);
    expect([...penalties], `seed ${options.seed}`).toEqual(naiveScore(node, solution).penalties(plan.places));
    loadProblem(node.schema, solution);
  };
  kernel.options.schedule.construct(kernel);
  const construction = startConstruction(kernel, DEFAULT_CONSTRUCTION);
  while (construction.run(UNLIMITED) === 'paused');
  const first = kernel.counters().moves;
  const search = startAnnealing(kernel, { moveLimit: moves, hasTimeLimit: false });
  for (const share of [0.5, 1]) {
    const last = first + share * moves;
    while (kernel.counters().moves < last && search.run({ ...UNLIMITED, moves: last, work }) === 'paused');
    check(kernel.records(), kernel.penalties);
  }
  check(kernel.bestRecords(), kernel.bestPenalties());
  // It stops being whole if the network ever disagrees with it.
  expect(Boolean(kernel.exports.scheduleIsWhole()), `seed ${options.seed}`).toBe(kernel.options.schedule.isWhole);
  const kinds = search.yields().flatMap(({ kind, moves }) => (moves > 0 ? [kind] : []));
  return { kinds, solution: solutionOf(kernel.bestRecords()), penalties: [...kernel.bestPenalties()] };
}
