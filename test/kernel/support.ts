import { pack as testingPack } from '../../src/codegen/packs/testing.generated.js';
import { generateCloud, generateRostering, generateTimetabling } from '../../bench/generate/index.js';
import { LimitError } from '../../src/errors.js';
import { detectFamily } from '../../src/families/index.js';
import { count, defineModel, id, refs, variable } from '../../src/index.js';
import { createEngine } from '../../src/js/engine.js';
import { createKernelNow } from '../../src/kernel/create-now.js';
import { startConstruction } from '../../src/kernel/searches/construction.js';
import { modelNode } from '../../src/model/model.js';
import { buildPlan } from '../../src/plan/build.js';
import { encodeRecords } from '../../src/plan/records.js';
import { spaceOf } from '../../src/plan/search/space.js';
import { loadProblem } from '../../src/problem/load.js';
import { randomModel } from '../support/random-model.js';

export const UNLIMITED = { work: Infinity, moves: Infinity, steps: Infinity, calculations: Infinity };

export function planned(node, problem) {
  const data = loadProblem(node.schema, problem);
  const plan = buildPlan(node, data);
  return { node, data, plan, space: spaceOf(plan, data) };
}

function generated(text) {
  const [{ model, problem }] = detectFamily(text).read(text);
  return planned(modelNode(model), problem);
}

/** Penalties on counts alone, of each shape that the delta evaluator tells apart, over lists that often share items. */
function crowding() {
  const model = defineModel({
    guests: { id: id() },
    talks: { id: id(), guests: refs('guests'), slot: variable({ min: 0, max: 3 }) },
  }).constraints(({ forEach }) => {
    const perSlot = forEach('talks').groupBy(({ slot }) => [slot, count()]);
    const perGuest = forEach('talks')
      .flatten(({ guests }) => guests)
      .groupBy(({ slot }, guest) => [{ slot, guest }, count()]);
    return {
      Cubed: perSlot.penalize('soft', (_, talks) => talks.times(talks).times(talks)),
      Squared: perSlot.penalize('soft', (_, talks) => talks.times(talks)),
      Opened: perSlot.reward('soft', (_, talks) => talks.times(2).plus(7)),
      Torn: perGuest.penalize('hard', (_, talks) => talks.minus(2).max(0)),
    };
  });
  const guests = [0, 1, 2, 3, 4].map((id) => ({ id }));
  const talks = Array.from({ length: 18 }, (_, id) => ({
    id,
    guests: guests.map((guest) => guest.id).filter((guest) => (id * 7) & (1 << guest)),
  }));
  return planned(modelNode(model), { guests, talks });
}

export const families = {
  crowding,
  cloud: () => generated(generateCloud(8, 1)),
  timetabling: () => generated(generateTimetabling(8, 1)),
  rostering: () => generated(generateRostering(4, 1)),
};

/** Those that are within the limits. */
export function* randomSubjects(seeds, generate = randomModel) {
  for (const seed of seeds) {
    const { build, problem } = generate(seed);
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
  const kernel = createKernelNow(plan, space, records, { scorer, packs: [testingPack], ...options });
  const search = startConstruction(kernel, {
    entities: 'decreasing',
    values: 'input',
    pick: 'inOrder',
    pickEarly: 'never',
  });
  while (search.run(UNLIMITED) === 'paused');
  return kernel;
}
