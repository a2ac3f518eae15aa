import { detectFamily } from '../../src/problems/index.js';
import { generateCloud, generateRostering, generateTimetabling } from '../../bench/generate/index.js';
import { LimitError } from '../../src/errors.js';
import { createEngine } from '../../src/js/engine.js';
import { modelNode } from '../../src/model/model.js';
import { buildPlan } from '../../src/plan/build.js';
import { encodeRecords } from '../../src/plan/records.js';
import { spaceOf } from '../../src/plan/space.js';
import { loadProblem } from '../../src/problem/load.js';
import { createKernelNow } from '../../src/wasm/kernel-now.js';
import { startConstruction } from '../../src/wasm/phases.js';
import { randomModel } from '../support/random-model.js';

export const UNLIMITED = { work: Infinity, moves: Infinity, steps: Infinity, calculations: Infinity };

function planned(node, problem) {
  const data = loadProblem(node.schema, problem);
  const plan = buildPlan(node, data);
  return { node, data, plan, space: spaceOf(plan, data) };
}

function generated(text) {
  const [{ model, problem }] = detectFamily(text).read(text);
  return planned(modelNode(model), problem);
}

export const families = {
  cloud: () => generated(generateCloud(8, 1)),
  timetabling: () => generated(generateTimetabling(8, 1)),
  rostering: () => generated(generateRostering(4, 1)),
};

/** Those that are within the limits. */
export function* randomSubjects(seeds) {
  for (const seed of seeds) {
    const { build, problem } = randomModel(seed);
    try {
      yield { seed, ...planned(build().node, problem) };
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }
}

export function constructed({ plan, data, space }, { backend = 'wasm', ...options }: any = {}) {
  const records = encodeRecords(plan, data.initial);
  const scorer = backend === 'js' ? createEngine(plan, records) : undefined;
  const kernel = createKernelNow(plan, space, records, { scorer, ...options });
  const search = startConstruction(kernel, {
    entities: 'decreasing',
    values: 'input',
    pick: 'inOrder',
    pickEarly: 'never',
  });
  while (search.run(UNLIMITED) === 'paused');
  return kernel;
}
