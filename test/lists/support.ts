import { MoveKind } from '../../src/codegen/kernel.generated.js';
import { createEngine } from '../../src/js/engine.js';
import { createKernel } from '../../src/kernel/create.js';
import type { KernelOptions } from '../../src/kernel/instance.js';
import { KIND_NAMES, MOVES } from '../../src/kernel/moves.js';
import type { Search } from '../../src/kernel/search.js';
import { modelNode } from '../../src/model/model.js';
import { buildPlan } from '../../src/plan/build.js';
import { decodeRecords, encodeRecords } from '../../src/plan/records.js';
import { spaceOf } from '../../src/plan/search/space.js';
import { loadProblem } from '../../src/problem/load.js';
import { toSolution } from '../../src/problem/solution.js';
import { pack as testingPack } from '../../src/codegen/packs/testing.generated.js';

/** A kernel on the problem, scored by itself or by the JavaScript engine. */
export async function open(
  model: any,
  problem: any,
  { js = false, ...options }: KernelOptions & { js?: boolean } = {},
) {
  const node = modelNode(model);
  const data = loadProblem(node.schema, problem);
  const plan = buildPlan(node, data);
  const records = encodeRecords(plan, data.initial);
  const engine = createEngine(plan, records);
  const kernel = await createKernel(plan, spaceOf(plan, data), records, {
    ...options,
    packs: [testingPack],
    scorer: js ? engine : undefined,
  });
  return {
    node,
    data,
    plan,
    kernel,
    engine,
    solution: (): any => toSolution(data, decodeRecords(plan, data, kernel.records())),
    propose: (kind) => kernel.exports.pickListMove(MoveKind[kind], 0) === 1 && kernel.exports.writePickedMove() === 1,
  };
}

/** Gives the number of slices that it took. */
export function finish(search: Search, work = 1e9): number {
  let slices = 1;
  while (search.run({ work, moves: Infinity, steps: Infinity, calculations: Infinity }) === 'paused') slices++;
  return slices;
}

export const LIST_KINDS = KIND_NAMES.filter((kind) => MOVES[kind].on === 'list' && !MOVES[kind].reschedules);
