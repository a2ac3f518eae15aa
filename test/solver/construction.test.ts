import { expect, test } from 'vitest';
import { defineModel, id, int, solve, sum, variable } from '../../src/index.js';
import { cheapestPacking, packing } from './support.js';

const fitting = defineModel({
  bins: { id: id(), size: int() },
  items: { id: id(), size: int(), bin: variable('bins') },
}).constraints(({ forEach }) => ({
  Overfull: forEach('items')
    .groupBy((item) => [item.bin, sum(item.size)])
    .penalize('hard', (bin, used) => used.minus(bin.size).max(0)),
}));

const sized = (sizes: Record<string, number>) => Object.entries(sizes).map(([id, size]) => ({ id, size }));

async function build(model: any, problem: any, options: object) {
  const { solution, score, reason } = await solve(model, problem, { phases: [{ type: 'construction', ...options }] });
  expect(reason).toBe('finished');
  return { bins: (solution as any).items.map(({ bin }: any) => bin).join(''), score };
}

const shelves = { bins: sized({ M: 7, S: 5, L: 9 }), items: sized({ small: 3, large: 5 }) };

// Every one of these is feasible, which is the optimum.
test.each([
  ['firstFit', 'MS'],
  ['firstFitDecreasing', 'SM'],
  ['weakestFit', 'SM'],
  ['weakestFitDecreasing', 'MS'],
  ['strongestFit', 'LL'],
  ['strongestFitDecreasing', 'LL'],
])('%s puts the small and the large item in %s', async (algorithm, expected) => {
  const { bins, score } = await build(fitting, shelves, { algorithm });
  expect([bins, score.hard]).toEqual([expected, 0]);
});

test('strongest fit decreasing gives the strongest bin to the largest item', async () => {
  const problem = { ...shelves, items: sized({ small: 4, large: 6 }) };
  expect((await build(fitting, problem, { algorithm: 'strongestFit' })).bins).toBe('LM');
  expect((await build(fitting, problem, { algorithm: 'strongestFitDecreasing' })).bins).toBe('ML');
});

test("the user's difficulty and strength replace those judged from the model", async () => {
  expect((await build(fitting, shelves, { difficulty: { items: (item: any) => -item.size } })).bins).toBe('MS');
  expect((await build(fitting, shelves, { difficulty: { items: 'size' } })).bins).toBe('SM');
  expect(
    (await build(fitting, shelves, { algorithm: 'weakestFit', strength: { bins: (bin: any) => -bin.size } })).bins,
  ).toBe('LL');
  await expect(build(fitting, shelves, { difficulty: { items: 'sise' } })).rejects.toThrow(
    'phases[0].difficulty.items of items[0] (id "small") is missing, but it must be a number. Did you mean "size"?',
  );
});

const priced = (items: Record<string, number>) => ({
  bins: [
    { id: 'D', size: 9, price: 5 },
    { id: 'C', size: 4, price: 1 },
  ],
  items: sized(items),
});

test('cheapest insertion places first what costs least, and regret insertion what can least wait', async () => {
  const problem = priced({ large: 4, small: 3 });
  expect((await build(packing, problem, { algorithm: 'cheapestInsertion' })).bins).toBe('DC');
  const { bins, score } = await build(packing, priced({ small: 3, large: 4 }), { algorithm: 'regretInsertion' });
  expect([bins, score.soft]).toEqual(['DC', -cheapestPacking(problem)]);
});

test('cheapest insertion reaches an optimum that input order misses', async () => {
  const problem = priced({ a: 3, b: 2, c: 2, d: 5 });
  problem.bins[0].size = 8;
  const cheapest = await build(packing, problem, { algorithm: 'cheapestInsertion' });
  expect(`${cheapest.score}`).toBe(`0hard/-${cheapestPacking(problem)}soft`);
  expect((await build(packing, problem, { algorithm: 'firstFit' })).score.feasible).toBe(false);
});

test.each([
  ['never', 'C'],
  ['firstFeasible', 'D'],
  ['firstFeasibleOrNonDeterioratingHard', 'D'],
  ['firstNonDeteriorating', 'C'],
])('pickEarly %s chooses %s between a dear bin and a cheap one', async (pickEarly, expected) => {
  expect((await build(packing, priced({ only: 3 }), { algorithm: 'firstFit', pickEarly })).bins).toBe(expected);
});

test('a search that is given an incomplete solution constructs first', async () => {
  const { score, stats } = await solve(fitting, shelves, {
    phases: [{ type: 'hillClimbing' }],
    termination: { moves: 99 },
  });
  expect([score.unassigned, stats.phases.map(({ type }) => type)]).toEqual([0, ['construction', 'hillClimbing']]);
});
