import { describe, expect, test } from 'vitest';
import { defineModel, id, int, ScoreCorruptionError, solve, variable } from '../../src/index.js';
import { dials, panel, tour, town } from './support.js';

const set =
  (id: number, value: number | null) =>
  ({ director }: any) =>
    director.setVariable('dials', id, 'value', value);
const valuesOf = ({ solution }: any) => solution.dials.map(({ value }: any) => value);
const run = (phase: object, options = {}) => solve(dials, panel(3, 50), { phases: [phase as any], ...options });

describe.each(['wasm', 'js'])('commands on %s', (backend) => {
  const custom = (commands: unknown[], others = {}, options = {}) =>
    run({ type: 'custom', commands, ...others }, { backend, ...options });

  test('run in order, each as a step', async () => {
    const double = ({ director }: any) =>
      director.setVariable('dials', 1, 'value', 2 * director.lookUp('dials', 0).value);
    const result = await custom([set(0, 4), double]);
    expect([valuesOf(result), `${result.score}`, result.stats.steps, result.reason]).toEqual([
      [4, 8, 50],
      '-59',
      2,
      'finished',
    ]);
  });

  test('that do not improve leave the best solution alone, unless forced', async () => {
    expect(valuesOf(await custom([set(0, 4), set(1, 99)]))).toEqual([4, 50, 50]);
    expect(valuesOf(await custom([set(0, null)]))).toEqual([50, 50, 50]);
    expect(valuesOf(await custom([set(0, 4), set(1, 99)], { forceUpdateBestSolution: true }))).toEqual([4, 99, 50]);
  });

  test('hand the best solution to the next phase, not their last', async () => {
    let seen;
    const look = ({ director }: any) => (seen = valuesOf(director));
    await solve(dials, panel(3, 50), {
      phases: [[set(0, 99)], [look]].map((commands) => ({ type: 'custom', commands })),
      backend,
    } as any);
    expect(seen).toEqual([50, 50, 50]);
  });
});

describe('a command', () => {
  const turn = {
    properties: { to: { type: 'integer' }, dial: { type: 'integer', default: 2 } },
    run: (context: any) => set(context.properties.dial, context.properties.to)(context),
  };
  const turning = (properties: object) =>
    run({ type: 'custom', commands: ['org.acme.Turn'], properties }, { registered: { Turn: turn } });

  test('is found by name, and gets its properties checked and filled in', async () => {
    expect(valuesOf(await turning({ to: '7' }))).toEqual([50, 50, 7]);
    await expect(turning({})).rejects.toThrow('phases[0].properties.to is missing, but it must be a whole number.');
    await expect(turning({ to: 'far' })).rejects.toThrow('phases[0].properties.to is "far"');
    await expect(turning({ to: 1, dail: 1 })).rejects.toThrow(
      'There is no option phases[0].properties.dail. Did you mean "dial"?',
    );
  });

  test('cannot change facts, nor use the director once the phase is over', async () => {
    const edit = ({ director }: any) => director.update('dials', 0, { goal: 50 });
    await expect(run({ type: 'custom', commands: [edit] })).rejects.toThrow(/facts cannot be changed/i);
    let kept: any;
    await run({ type: 'custom', commands: [({ director }: any) => (kept = director)] });
    expect(() => kept.calculateScore()).toThrow();
  });

  test('sees that termination was asked for, and the commands after it do not run', async () => {
    const controller = new AbortController();
    const seen: boolean[] = [];
    const wait = async (context: any) => {
      seen.push(context.isTerminated());
      await Promise.resolve().then(() => controller.abort());
      seen.push(context.isTerminated());
      set(0, 0)(context);
    };
    const result = await run({ type: 'custom', commands: [wait, set(1, 1)] }, { signal: controller.signal });
    expect([seen, result.reason, valuesOf(result)]).toEqual([[false, true], 'aborted', [0, 50, 50]]);
  });
});

describe("the user's own algorithm", () => {
  const sweep = {
    type: 'algorithm',
    init: () => ({ value: 0 }),
    step(context: any, state: any) {
      set(2, state.value++)(context);
      return state.value === 10 ? 'done' : undefined;
    },
  };

  test('steps until it is done, and the solver keeps the best that it passed', async () => {
    const result = await run(sweep);
    expect([valuesOf(result), result.stats.steps, result.reason]).toEqual([[50, 50, 2], 10, 'finished']);
  });

  test.each([
    [{ steps: 2 }, 'step limit', 2],
    [{ score: '-99' }, 'score reached', 3],
    [{ unimprovedSteps: 4 }, 'unimproved step limit', 7],
  ])('stops on %o', async (termination, expected, steps) => {
    const { reason, stats } = await run(sweep, { termination });
    expect([reason, stats.steps]).toEqual([expected, steps]);
  });

  test('that does nothing still meets a move limit', async () => {
    expect((await run({ type: 'algorithm', step() {} }, { termination: { moves: 50 } })).reason).toBe('move limit');
  });
});

describe.each(['localSearch', 'hillClimbing', 'tabuSearch', 'genetic'])('in %s', (type) => {
  const options = { termination: { moves: 3000, score: '0' }, assertions: 'step' };

  test("the user's own move is priced, kept and undone by the search", async () => {
    const nudge = (director: any, random: () => number) => {
      const { id, value } = director.solution.dials[Math.floor(3 * random())];
      director.setVariable('dials', id, 'value', Math.min(Math.max(value + (random() < 0.5 ? -1 : 1), 0), 99));
    };
    const result = await solve(dials, panel(3, 12), {
      phases: [{ type, moves: [{ kind: 'custom', move: nudge }] }],
      ...options,
    } as any);
    expect([valuesOf(result), result.stats.phases[0].moveKinds.map(({ kind }) => kind)]).toEqual([
      [0, 1, 2],
      ['custom'],
    ]);
  });

  test('a filter keeps moves from being made', async () => {
    const filter = (changes: any[]) =>
      changes.every(({ table, id, value }) => table === 'dials' && id !== 0 && value >= 20);
    expect(valuesOf(await run({ type, moves: [{ kind: 'change', filter }] }, options))).toEqual([50, 20, 20]);
  });
});

test('a move that leaves a required variable empty is refused', async () => {
  const move = (director: any) => set(0, null)({ director });
  await expect(run({ type: 'hillClimbing', moves: [{ kind: 'custom', move }] })).rejects.toThrow(
    'left something required unassigned',
  );
});

test('a filter of list moves sees the new owners', async () => {
  const filter = (changes: readonly any[]) =>
    changes.every(({ id, field, value }) => field === 'route' && value === `v${id % 2}`);
  const { solution, stats } = await solve(tour, town(2, 10), {
    phases: [{ type: 'hillClimbing', moves: [{ kind: 'listChange', filter }] }],
    termination: { moves: 500 },
  });
  expect(stats.improvements).toBeGreaterThan(0);
  expect(solution.vans[0].route.toSorted()).toEqual([0, 2, 4, 6, 8]);
});

describe('calculators', () => {
  const bare = defineModel({ dials: { id: id(), goal: int(), value: variable({ min: 0, max: 99 }) } });
  const lossOf = ({ value, goal }: any) => (value === null ? 0 : Math.abs(value - goal));
  const incremental = (retracts: boolean) =>
    bare.incrementalCalculator((solution) => {
      let loss = solution.dials.reduce((total, dial) => total + lossOf(dial), 0);
      return {
        before: { dials: (dial) => void (loss -= retracts ? lossOf(dial) : 0) },
        after: { dials: (dial) => void (loss += lossOf(dial)) },
        score: () => ({ soft: -loss }),
      };
    });
  const plain = bare.calculator(({ dials }) => ({ soft: -dials.reduce((total, dial) => total + lossOf(dial), 0) }));
  const options = { phases: [{ type: 'lateAcceptance', size: 5 }], termination: { moves: 3000 } } as const;

  test.each([
    ['plain', plain],
    ['incremental', incremental(true)],
  ])('a %s one leads the search as streams do', async (_, model) => {
    const [byStreams, byCalculator] = [await solve(dials, panel(4), options), await solve(model, panel(4), options)];
    expect([byCalculator.solution, byCalculator.stats.steps]).toEqual([byStreams.solution, byStreams.stats.steps]);
  });

  test.each(['phase', 'step', 'full'] as const)(
    'one that forgets to retract is caught in mode %s',
    async (assertions) => {
      const solving = solve(incremental(false), panel(4, 0), {
        phases: [{ type: 'tabuSearch' }],
        termination: { steps: 3 },
        assertions,
      });
      await expect(solving).rejects.toThrow(ScoreCorruptionError);
      await expect(solving).rejects.toHaveProperty('analysis');
    },
  );
});
