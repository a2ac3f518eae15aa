import { describe, expect, test } from 'vitest';
import { defineModel, explain, id, int, solve, variable } from '../../src/index.js';
import {
  cheapestPacking,
  dials,
  packing,
  panel,
  parcels,
  rows,
  shortestTour,
  spread,
  tour,
  town,
  trace,
} from './support.js';

const PHASES: any[] = [
  { type: 'localSearch' },
  { type: 'hillClimbing' },
  { type: 'tabuSearch' },
  { type: 'lateAcceptance', size: 2000 },
  { type: 'diversifiedLateAcceptance', size: 20 },
  { type: 'simulatedAnnealing', startingTemperature: '2hard/60soft' },
  { type: 'greatDeluge' },
  { type: 'stepCounting', size: 400 },
  { type: 'variableNeighborhoodDescent' },
  { type: 'genetic', mutations: 2, improvementMoves: 10 },
];

describe.each(PHASES)('$type', (phase) => {
  async function best(model: any, problem: any, optimum: number) {
    const termination = { moves: 40_000, score: `0hard/${-optimum}soft` };
    // The classic searches can settle in a local optimum, so they get a few starts.
    const starts = phase.type === 'localSearch' ? 1 : 8;
    for (let seed = 1; ; seed++) {
      const { score, solution } = await solve(model, problem, { phases: [phase], termination, seed });
      expect(`${explain(model, solution).score}`).toBe(`${score}`);
      if (score.soft === -optimum || seed === starts) return `${score}`;
    }
  }

  test('reaches the optimum of a small packing', async () => {
    const optimum = cheapestPacking(parcels(3, 7));
    expect(await best(packing, spread(3, 7), optimum)).toBe(`0hard/-${optimum}soft`);
  });

  test('reaches the optimum of a small tour', async () => {
    const optimum = shortestTour(town(2, 7));
    expect(await best(tour, town(2, 7), optimum)).toBe(`0hard/-${optimum}soft`);
  });

  test.skipIf(phase.type === 'localSearch')('takes the same path on both back ends, whatever the slices', async () => {
    const run = async (options: object) => {
      const { solution, stats } = await solve(packing, spread(6, 30), {
        phases: [phase],
        termination: { moves: 3000 },
        ...options,
      });
      return [solution, stats.moves, stats.steps, stats.improvements];
    };
    const paths: Record<string, string[]> = { wasm: [], js: [] };
    const plain = await run({});
    for (const backend of ['wasm', 'js']) {
      const onStep = ({ stats, stepScore }: any) => paths[backend].push(`${stats.moves} ${stepScore}`);
      expect(await run({ backend, onStep })).toEqual(plain);
    }
    expect(paths.wasm.length).toBeGreaterThan(5);
    expect(paths.js).toEqual(paths.wasm);
  });
});

test('hill climbing takes equal steps but no worse one', async () => {
  const { rises } = await trace({ type: 'hillClimbing' }, { moves: 3000 });
  expect(Math.max(...rises)).toBe(0);
});

test('a search that can accept nothing ends, although its step limit is far off', async () => {
  const { reason, score } = await trace({ type: 'hillClimbing' }, { steps: 1000 }, panel(1));
  expect([reason, score.soft]).toEqual(['finished', 0]);
});

test('late acceptance takes a worse step only if it is no worse than the one `size` steps before', async () => {
  const { losses, rises } = await trace({ type: 'lateAcceptance', size: 7 }, { steps: 300 });
  const margins = rises.flatMap((rise, step) => (rise > 0 ? losses[Math.max(step - 6, 0)] - losses[step + 1] : []));
  expect(margins.length).toBeGreaterThan(20);
  expect(Math.min(...margins)).toBe(0);
});

test('diversified late acceptance takes an equal step, or one that beats the worst of its history', async () => {
  const size = 5;
  const { losses, moves } = await trace({ type: 'diversifiedLateAcceptance', size }, { moves: 4000 });
  // The paper's history, replayed move by move.
  const history = rows(size, () => losses[0]);
  const margins = [];
  for (let move = 1, step = 0; move <= moves.at(-1)!; move++) {
    const before = losses[step];
    const now = moves[step + 1] === move ? losses[++step] : before;
    if (now > before) margins.push(Math.max(...history) - now);
    const late = (move - 1) % size;
    if (now > history[late] || now < before) history[late] = now;
  }
  expect(margins.length).toBeGreaterThan(20);
  expect(Math.min(...margins)).toBe(1);
});

test.each([
  ['steps', () => true],
  ['improvingSteps', (rise: number) => rise < 0],
  ['equalOrImprovingSteps', (rise: number) => rise <= 0],
])('step counting renews its bound every `size` %s', async (counts, isCounted) => {
  const { losses, rises } = await trace({ type: 'stepCounting', size: 9, counts }, { steps: 900 });
  let [bound, count] = [losses[0], 0];
  const margins = rises.flatMap((rise, step) => {
    const margin = bound - losses[step + 1];
    if (isCounted(rise) && ++count % 9 === 0) bound = losses[step + 1];
    return rise > 0 ? margin : [];
  });
  expect(margins.length).toBeGreaterThan(20);
  expect(Math.min(...margins)).toBe(1);
});

test.each([{ increment: '2' }, { incrementRatio: 0.001 }])(
  'the great deluge stays above water that rises by %o',
  async (rate) => {
    const { losses, rises } = await trace({ type: 'greatDeluge', initialWaterLevel: '-2000', ...rate }, { steps: 900 });
    const margins = rises.flatMap((rise, step) => (rise >= 0 ? 2000 - 2 * step - losses[step + 1] : []));
    expect(margins.length).toBeGreaterThan(100);
    expect(Math.min(...margins)).toBe(0);
  },
);

describe('simulated annealing', () => {
  const coin = defineModel({ coins: { side: variable({ min: 0, max: 1 }) } }, { score: 'simple' }).constraints(
    ({ forEach }) => ({ Heads: forEach('coins').penalize('soft', ({ side }) => side.times(10)) }),
  );

  test('accepts a loss of 10 at temperature 10 once in e times', async () => {
    const phase = { type: 'simulatedAnnealing', startingTemperature: '10', endingTemperature: '10' } as const;
    const { stats } = await solve(coin, { coins: [{ side: 0 }] }, { phases: [phase], termination: { moves: 100_000 } });
    // Half of the steps go up, and each step down takes one move.
    const ups = stats.steps / 2;
    expect(ups / (stats.moves - ups)).toBeCloseTo(1 / Math.E, 1.5);
  });

  test('cools over its limit', async () => {
    const { rises, moves } = await trace({ type: 'simulatedAnnealing', startingTemperature: '30' }, { moves: 4000 });
    const worsening = (from: number) =>
      rises.filter((rise, step) => rise > 0 && moves[step] >= from && moves[step] < from + 400).length;
    expect(worsening(400)).toBeGreaterThan(4 * worsening(3600));
  });
});

describe('tabu search', () => {
  /** From the optimum no move can beat the best score, so no tabu is lifted. */
  async function steps(tabu: object) {
    const seen: any[] = [];
    const taken: any[] = [];
    const problem = { dials: rows(6, (index) => ({ id: index, goal: 0, value: 0 })) };
    const filter = ([change]: any) => change.value < 8 && seen.push(change) > 0;
    await solve(dials, problem, {
      phases: [{ type: 'tabuSearch', tabu, forager: { acceptedCountLimit: 1 }, moves: [{ kind: 'change', filter }] }],
      termination: { steps: 400 },
      onStep: () =>
        taken.push({ ...seen.at(-1), from: taken.findLast((step) => step.id === seen.at(-1).id)?.value ?? 0 }),
    });
    return taken;
  }
  const soonest = (taken: any[], repeats: (earlier: any, later: any) => boolean) =>
    rows(10, (gap) => gap + 1).find((gap) => taken.some((step, at) => at >= gap && repeats(taken[at - gap], step)));

  test.each([
    ['entities', (a: any, b: any) => a.id === b.id],
    ['values', (a: any, b: any) => a.value === b.value],
    ['moves', (a: any, b: any) => a.id === b.id && a.value === b.value],
    ['undoMoves', (a: any, b: any) => a.id === b.id && a.from === b.value],
  ])('forbids the same %s for so many steps', async (key, repeats) => {
    expect(soonest(await steps({ [key]: 3 }), repeats)).toBe(4);
  });

  test('takes the best move even when it is worse, and a tabu one that beats the best score', async () => {
    const climbing = await trace(
      { type: 'tabuSearch' },
      { steps: 5 },
      { dials: [0, 1].map((id) => ({ id, goal: 50 * id, value: 50 * id })) },
    );
    expect(climbing.rises[0]).toBeGreaterThan(0);
    const phase = { type: 'tabuSearch', tabu: { entities: 1000 }, forager: { acceptedCountLimit: 1 } };
    const aspiring = await trace(phase, { moves: 1000 }, panel(1));
    expect([aspiring.losses.at(-1), aspiring.rises.length > 1]).toEqual([0, true]);
  });
});

test('a descent turns to its second neighbourhood only when the first fails, and ends at a local optimum', async () => {
  const tried: string[] = [];
  const moves = ['change', 'swap'].map((kind) => ({ kind, filter: () => tried.push(kind) > 0 }));
  const {
    rises,
    moves: at,
    reason,
    score,
  } = await trace({ type: 'variableNeighborhoodDescent', moves }, { moves: 1e6 }, panel(5));
  expect(Math.max(...rises)).toBeLessThan(0);
  expect(new Set(at.map((move) => tried[move]))).toEqual(new Set(['change']));
  expect([tried.includes('swap'), reason, score.soft]).toEqual([true, 'finished', 0]);
});

describe('a forager', () => {
  test('takes the best of so many accepted moves', async () => {
    const values: number[] = [];
    const moves = [{ kind: 'change', filter: ([{ value }]: any) => values.push(value) > 0 }];
    const result = await trace(
      { type: 'hillClimbing', moves, forager: { acceptedCountLimit: 6 } },
      { steps: 1 },
      panel(1),
    );
    expect([result.moves[1], result.losses[1]]).toEqual([6, Math.min(...values)]);
  });

  test.each(['firstBestScoreImproving', 'firstLastStepScoreImproving'])(
    'picks the %s move early',
    async (pickEarly) => {
      const { moves, losses, rises } = await trace(
        { type: 'tabuSearch', forager: { acceptedCountLimit: 50, pickEarly } },
        { steps: 400 },
      );
      const early = rises.flatMap((_, step) => (moves[step + 1] - moves[step] < 50 ? step : []));
      expect(early.every((step) => rises[step] < 0) && early.length > 20).toBe(true);
      const allBest = early.every((step) => losses[step + 1] < Math.min(...losses.slice(0, step + 1)));
      expect(allBest).toBe(pickEarly === 'firstBestScoreImproving');
    },
  );
});

describe('the genetic phase', () => {
  const bits = defineModel({ bits: { id: id(), worth: int(), on: variable({ min: 0, max: 1 }) } }).constraints(
    ({ forEach }) => ({
      Off: forEach('bits').penalize('soft', ({ on, worth }) => worth.minus(on.times(worth))),
    }),
  );
  const problem = { bits: rows(40, (index) => ({ id: index, worth: 100 + index, on: 0 })) };
  const evolve = async (options: object, moves = 8000) =>
    (await solve(bits, problem, { phases: [{ type: 'genetic', population: 60, ...options }], termination: { moves } }))
      .score.soft;

  test.each([{ crossover: 'uniform' }, { crossover: 'onePoint' }, { crossover: 'twoPoint', selection: 'rank' }])(
    'with no mutation, %o combines what the first members have',
    async (options) => {
      expect(await evolve({ mutations: 0, ...options })).toBeGreaterThan(
        (await evolve({ mutations: 0, crossoverRate: 0 })) + 500,
      );
    },
  );

  test('mutation and local improvement each reach the optimum with no crossover', async () => {
    expect(await evolve({ crossoverRate: 0, population: 4 })).toBe(0);
    expect(await evolve({ crossoverRate: 0, mutations: 0, improvementMoves: 50 }, 30_000)).toBe(0);
  });
});

test.each([
  { type: 'genetic', crossover: 'uniform', population: 4 },
  { type: 'genetic', improvementMoves: 5, population: 4 },
  { type: 'tabuSearch', forager: { acceptedCountLimit: 5 }, tabu: { entities: 1, undoMoves: 3 } },
])('%o keeps lists whole and pins in place', async (phase: any) => {
  const options = { phases: [phase], termination: { moves: 1500 }, assertions: 'full' } as const;
  const { solution } = await solve(tour, town(3, 12), options);
  expect(solution.vans.flatMap(({ route }) => route).sort()).toEqual(rows(12, (stop) => stop).sort());
  const problem = spread(4, 12);
  const items = problem.items.map((item, index) => ({ ...item, locked: index < 4 }));
  const packed = await solve(packing, { ...problem, items }, options);
  expect(packed.solution.items.slice(0, 4).map(({ bin }) => bin)).toEqual(['b0', 'b1', 'b2', 'b3']);
});
