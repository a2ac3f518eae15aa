import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { ConfigError, configSchema, createSolver, deriveConfig, solve, validateConfig } from '../../src/index.js';
import { dials, packing, panel, spread, tour, town } from './support.js';

const fitsSchema = new Ajv({ strict: true }).compile(configSchema);

test.each([
  {},
  {
    $schema: './plankiln.schema.json',
    version: 1,
    seed: -3,
    backend: 'js',
    assertions: 'step',
    weights: { Postage: 0.5 },
  },
  {
    termination: {
      time: 'PT2M',
      all: [{ feasible: true }, { any: [{ unimprovedTime: 500 }, { diminishedReturns: { ratio: 0.1 } }] }],
    },
  },
  {
    phases: [
      { type: 'construction', algorithm: 'weakestFitDecreasing', difficulty: { items: 'size' } },
      { type: 'custom', commands: ['tidy'], properties: { limit: 3 } },
      {
        type: 'tabuSearch',
        tabu: { entities: 5 },
        moves: [
          { kind: 'swap', weight: 2 },
          { kind: 'custom', move: 'hop' },
        ],
      },
      { type: 'simulatedAnnealing', startingTemperature: '1hard/9soft', termination: { steps: 9 } },
    ],
  },
])('the schema and the validator both accept %j', (config) => {
  expect(fitsSchema(config)).toBe(true);
  expect(validateConfig(config)).toEqual(config);
});

test.each([
  [[], 'The configuration is an array, but it must be an object.'],
  [{ terminaton: {} }, 'There is no option terminaton. Did you mean "termination"?'],
  [{ termination: { any: [{ tiem: 1 }] } }, 'There is no option termination.any[0].tiem. Did you mean "time"?'],
  [{ termination: { time: '10' } }, 'termination.time is "10", but it must be a duration'],
  [{ termination: { moves: 1.5 } }, 'termination.moves is 1.5, but it must be a whole number from 0 up.'],
  [{ termination: { score: 0 } }, 'termination.score is 0, but it must be a score'],
  [{ time: '1s' }, 'There is no option time. Write { termination: { time: … } }.'],
  [{ limits: { moves: 9 } }, 'There is no option limits. Write { termination: { moves: … } }.'],
  [{ version: 2 }, 'version is 2, but it must be 1'],
  [{ phases: [] }, 'phases is empty.'],
  [
    { phases: [{ type: 'tabuSerach' }] },
    'phases[0].type is "tabuSerach", which is not a choice. Did you mean "tabuSearch"?',
  ],
  [{ phases: [{ type: 'hillClimbing', size: 4 }] }, 'There is no option phases[0].size.'],
  [{ phases: [{ type: 'simulatedAnnealing' }] }, 'phases[0].startingTemperature is missing'],
  [{ phases: [{ type: 'genetic', moves: [{ kind: 'swap', weight: -1 }] }] }, 'phases[0].moves[0].weight is -1'],
  [{ phases: [{ type: 'algorithm' }] }, 'phases[0].step is missing, but it must be a function.'],
  [{ onBest: 'print' }, 'onBest is "print", but it must be a function.'],
  [JSON.parse('{"__proto__": {}}'), 'There is no option __proto__.'],
])('the schema and the validator both refuse %j', (config, message) => {
  expect(fitsSchema(config)).toBe(false);
  expect(() => validateConfig(config)).toThrow(ConfigError);
  expect(() => validateConfig(config)).toThrow(message);
});

const moving = (move: object) => ({ phases: [{ type: 'hillClimbing', moves: [move] }] });

test.each([
  [{ weights: { postage: 2 } }, 'Did you mean "Postage"?'],
  [{ termination: { score: '-5' } }, 'termination.score: The score -5 has 1 level,'],
  [{ nearby: { items: () => 0 } }, 'nearby names "items", but no list variable holds its rows.'],
  [moving({ kind: 'twoOpt' }), 'phases[0].moves[0].kind is "twoOpt", but the model has nothing that it moves.'],
  [moving({ kind: 'change', variable: 'items.bni' }), 'Did you mean "items.bin"?'],
  [moving({ kind: 'change', weight: 0 }), 'phases[0].moves all have weight 0.'],
  [moving({ kind: 'change', filter: 'near' }), 'phases[0].moves[0].filter is "near", but nothing is registered'],
  [{ phases: [{ type: 'construction', difficulty: { bins: 'size' } }] }, 'phases[0].difficulty cannot rank "bins".'],
  [{ phases: [{ type: 'construction', strength: { bins: 'size' } }] }, 'has no effect on firstFitDecreasing'],
  [{ phases: [{ type: 'simulatedAnnealing', startingTemperature: '0hard/-1soft' }] }, 'must be 0 or more'],
  [{ phases: [{ type: 'greatDeluge', increment: '0hard/1soft', incrementRatio: 0.1 }] }, 'Give one.'],
])('against a model, %j is refused before any solve', (config: any, message) => {
  expect(() => createSolver(packing, config)).toThrow(message);
});

test('a termination that holds itself is refused', () => {
  const termination: any = {};
  termination.any = [termination];
  expect(() => validateConfig({ termination })).toThrow('nested more than 32 deep');
});

test('a derived configuration changes terminations key by key, and leaves its base alone', () => {
  const base = { seed: 1, backend: 'js', termination: { time: '1m', moves: 5 } } as const;
  const derived = deriveConfig(base, { seed: undefined, backend: null, termination: { time: null, steps: 9 } });
  expect(derived).toStrictEqual({ seed: 1, termination: { moves: 5, steps: 9 } });
  expect(base).toStrictEqual({ seed: 1, backend: 'js', termination: { time: '1m', moves: 5 } });
  expect(() => deriveConfig(base, { sede: 1 } as any)).toThrow('Did you mean "seed"?');
});

test('a solver keeps its own copy of the configuration, and runs several solves at once', async () => {
  const config = { termination: { moves: 300 } };
  const solver = createSolver(dials, config);
  config.termination.moves = 1;
  const results = await Promise.all([
    solver.solve(panel(9)),
    solver.solve(panel(9), { termination: { moves: 200 } }),
    solver.derive({ seed: 5 }).solve(panel(9)),
    solver.solve(panel(9)),
  ]);
  expect(results.map(({ stats }) => stats.moves)).toEqual([300, 200, 300, 300]);
  expect(results[3].solution).toEqual(results[0].solution);
  expect(results[2].solution).not.toEqual(results[0].solution);
});

test('weights scale a constraint or switch it off', async () => {
  const soft = async (weights: object) =>
    (await solve(packing, spread(3, 6), { weights, termination: { moves: 0 } } as any)).score.soft;
  expect([await soft({ Postage: 2.5 }), await soft({ Postage: 0 })]).toEqual([2.5 * (await soft({})), 0]);
});

test('selectors are drawn by weight', async () => {
  const moves = [{ kind: 'listChange', weight: 3 }, { kind: 'listSwap' }] as const;
  const { stats } = await solve(tour, town(2, 60), {
    phases: [{ type: 'lateAcceptance', moves }],
    termination: { moves: 20_000 },
  });
  const [changes, swaps] = stats.phases[0].moveKinds.map(({ moves }) => moves);
  expect(changes + swaps).toBe(20_000);
  expect(changes / swaps).toBeCloseTo(3, 0);
});

test("nearby selection follows the user's distance", async () => {
  const nearShare = async (nearby: any) => {
    let near = 0;
    const filter = (changes: any) => {
      near += Number(changes.some(({ id, previous }: any) => Math.abs(id - previous) === 1));
      return true;
    };
    const phases = [{ type: 'hillClimbing', moves: [{ kind: 'listChange', filter }] }] as any;
    await solve(tour, town(3, 300), { nearby, phases, termination: { moves: 1000 } });
    return near;
  };
  expect(await nearShare({ stops: (a: any, b: any) => Math.abs(a.id - b.id) })).toBeGreaterThan(
    3 * (await nearShare(undefined)),
  );
});
