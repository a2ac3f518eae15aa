// Each test plants a fault in a fast evaluator alone, which the network does not share.
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { count, defineModel, id, ScoreCorruptionError, solve, variable } from '../../src/index.js';
import { fleetProblem, modelOf } from '../routes/support.js';

const faults = vi.hoisted(() => ({ marginalCost: false, weight: false, routeSum: false }));

vi.mock('../../src/plan/delta/marginal-costs.js', async (original) => {
  const real: any = await original();
  const { add } = await import('../../src/plan/ir/algebra.js');
  return {
    marginalCostOf(...given) {
      const found = real.marginalCostOf(...given);
      return found && faults.marginalCost ? { ...found, amount: add(found.amount, found.others) } : found;
    },
  };
});

vi.mock('../../src/codegen/delta/accumulators.js', async (original) => {
  const real: any = await original();
  return {
    ...real,
    weightedAccumulator(...given) {
      const accumulator = real.weightedAccumulator(...given);
      return faults.weight ? { ...accumulator, charge() {} } : accumulator;
    },
  };
});

vi.mock('../../src/codegen/routes/index.js', async (original) => {
  const real: any = await original();
  return {
    routeHoles: (...given) => ({ ...real.routeHoles(...given), ...(faults.routeSum && { addDifferences() {} }) }),
  };
});

beforeEach(() => void Object.assign(faults, { marginalCost: false, weight: false, routeSum: false }));

const schema = { talks: { id: id(), slot: variable({ min: 0, max: 5 }) } };
const crowding = ({ forEach }) =>
  forEach('talks')
    .groupBy((talk) => [talk.slot, count()])
    .penalize('soft', (_, talks) => talks.times(talks));
const models = {
  'every constraint': defineModel(schema).constraints((builder) => ({ Crowding: crowding(builder) })),
  'one constraint of two': defineModel(schema).constraints((builder) => ({
    Crowding: crowding(builder),
    Order: builder.forEachPair('talks', (a, b) => a.slot.gt(b.slot)).penalize('soft'),
  })),
};
const programme = { talks: Array.from({ length: 12 }, (_, id) => ({ id })) };
const run = (model, problem, type, assertions) =>
  solve(model, problem, { phases: [{ type: 'construction' }, { type }], termination: { moves: 3000 }, assertions });

describe.each(Object.entries(models))('where the delta evaluator covers %s', (_, model) => {
  test.each(['localSearch', 'lateAcceptance'])('%s passes full assertions while it is right', async (type) => {
    expect((await run(model, programme, type, 'full')).stats.moves).toBe(3000);
  });

  test.each(['localSearch', 'lateAcceptance'])('full assertions find a wrong amount under %s', async (type) => {
    faults.marginalCost = true;
    await expect(run(model, programme, type, 'full')).rejects.toThrow(ScoreCorruptionError);
  });

  test('full assertions find a wrong weighted cost', async () => {
    faults.weight = true;
    await expect(run(model, programme, 'localSearch', 'full')).rejects.toThrow(/weighted cost 0, but the network/);
  });
});

test.each(['localSearch', 'lateAcceptance'])('full assertions find a wrong price on routes under %s', async (type) => {
  const solving = () => run(modelOf(['driving', 'drivingHome', 'capacity']), fleetProblem(1, 12, 3), type, 'full');
  expect((await solving()).score.feasible).toBe(true);
  faults.routeSum = true;
  await expect(solving()).rejects.toThrow(ScoreCorruptionError);
});
