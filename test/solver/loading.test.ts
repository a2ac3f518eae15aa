// What comes before the search runs in slices, and a limit or a signal ends it.
import { afterEach, expect, test, vi } from 'vitest';
import { count, defineModel, id, int, nullable, ProblemError, shadow, solve, variable } from '../../src/index.js';
import { timeLimitOf } from '../../src/solver/terminations/limits.js';
import { rows } from './support.js';

const mixing = defineModel({ xs: { id: id(), w: int(), v: variable({ min: 0, max: 9 }) } }).constraints(
  ({ forEachPair }) => ({
    Mix: forEachPair('xs', (a, b) => a.v.eq(b.v)).penalize('soft', (a, b) => a.w.minus(b.w).abs()),
  }),
);
// Each of 10 values has 100 rows of weight 0 and 100 of weight 1, and so 10,000 pairs that differ.
const given = () => ({ xs: rows(2000, (id) => ({ id, w: Number(id < 1000), v: id % 10 })) });
const SCORE = '0hard/-100000soft';

/** Each look at the clock takes 3 ms, so that a problem of this size loads for long on any machine. */
function slowClock() {
  let time = performance.now();
  vi.spyOn(performance, 'now').mockImplementation(() => (time += 3));
}

afterEach(() => void vi.restoreAllMocks());

test('the event loop turns while a given solution is scored', async () => {
  slowClock();
  let turns = 0;
  let timer = setImmediate(function turn() {
    turns++;
    timer = setImmediate(turn);
  });
  let atStart;
  const onStart = ({ score }) => void (atStart = [`${score}`, turns > 10]);
  await solve(mixing, given(), { termination: { moves: 1 }, onStart }).finally(() => clearImmediate(timer));
  expect(atStart).toEqual([SCORE, true]);
});

test.each([
  ['time limit', { termination: { time: '200ms' } }],
  ['time limit', { termination: { any: [{ time: '1ms' }, { moves: 10 }] } }],
  ['aborted', { signal: AbortSignal.abort() }],
])(
  'a solve that ends by "%s" before it has a score gives the problem back, and scores it if asked',
  async (reason, config) => {
    slowClock();
    const events = [];
    const note = (name) => (event) => void events.push([name, event]);
    const problem = given();
    const solving = solve(mixing, problem, {
      ...config,
      onStart: note('start'),
      onBest: note('best'),
      onEnd: note('end'),
    });
    problem.xs.length = 0;
    const result = await solving;
    expect(Object.getOwnPropertyDescriptor(result, 'score').get).toBeDefined();
    expect([result.reason, result.stats.moves, result.solution, `${result.score}`]).toEqual([
      reason,
      0,
      given(),
      SCORE,
    ]);
    expect(events.map(([name, { score }]) => `${name} ${score}`)).toEqual(
      ['start', 'best', 'end'].map((name) => `${name} ${SCORE}`),
    );
    expect(events[1][1].solution).toEqual(given());
  },
);

test('such a result has its shadows', async () => {
  slowClock();
  const model = defineModel({ xs: { id: id(), v: variable({ min: 0, max: 9 }), twice: shadow(int()) } })
    .shadows(() => ({ xs: { twice: ({ v }) => v.times(2) } }))
    .constraints(({ forEach }) => ({ Size: forEach('xs').penalize('soft', ({ twice }) => twice) }));
  const { solution, score } = await solve(model, given(), { signal: AbortSignal.abort() });
  expect([solution.xs[7].twice, score.soft]).toEqual([14, -18_000]);
});

test('a fault in data that was never read shows when the result is', async () => {
  slowClock();
  const fields = Object.fromEntries(rows(40, (at) => [`f${at + 10}`, int()]));
  const model = defineModel({ xs: { ...fields, v: variable({ min: 0, max: 1 }) } }).constraints(({ forEach }) => ({
    Any: forEach('xs').penalize('soft'),
  }));
  const row = { ...Object.fromEntries(Object.keys(fields).map((name) => [name, 1])), f49: 'x' };
  const result = await solve(model, { xs: [row] }, { signal: AbortSignal.abort() });
  expect(() => result.solution).toThrow(ProblemError);
});

test('a weight that is null only while some rows have yet to be scored is no error', async () => {
  const model = defineModel({ xs: { id: id(), fee: nullable(int()), v: variable({ min: 0, max: 1 }) } }).constraints(
    ({ forEach }) => ({
      Odd: forEach('xs')
        .groupBy(({ v, fee }) => [v, fee, count()])
        .filter((_v, _fee, rows) => rows.lt(500))
        .penalize('soft', (_, fee) => fee),
    }),
  );
  const xs = rows(501, (id) => ({ id, fee: id < 500 ? null : 7, v: 0 }));
  const { score } = await solve(model, { xs }, { phases: [{ type: 'construction' }] });
  expect(score.soft).toBe(-7);
});

test('loading ends by a time limit only where that alone ends the solve', () => {
  const limits = [
    { time: '2s', any: [{ time: '1s' }] },
    { all: [{ time: '1s' }, { time: '3s' }] },
    { all: [{ time: '1s' }, { feasible: true }] },
    { moves: 1 },
  ];
  expect(limits.map((termination) => timeLimitOf(termination))).toEqual([1000, 3000, Infinity, Infinity]);
});
