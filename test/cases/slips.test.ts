// Ordinary slips in a model, each of which is refused, warned of, or does no harm.
import { describe, expect, test, vi } from 'vitest';
import * as plankiln from '../../src/index.js';
import { refuseTooLarge } from '../../src/kernel/engine-limits.js';
import { verify } from '../../src/testing/index.js';
import { project } from '../cli/support.js';
import { managerOf } from '../manager/support.js';
import { rows } from '../solver/support.js';

const {
  connectedRanges,
  defineModel,
  describePlan,
  explain,
  id,
  int,
  listVariable,
  matrix,
  previousIn,
  ref,
  shadow,
  solve,
  sum,
  variable,
} = plankiln;

vi.setConfig({ testTimeout: 60_000 });

const fleet = defineModel({
  vans: { id: id(), capacity: int() },
  boxes: { id: id(), kg: int(), van: variable('vans') },
});
const vans = [
  { id: 'small', capacity: 5 },
  { id: 'large', capacity: 50 },
];
const loaded = {
  vans,
  boxes: [
    { id: 1, kg: 9, van: 'small' },
    { id: 2, kg: 1, van: 'large' },
  ],
};
const loads = (forEach) => forEach('boxes').groupBy((box) => [box.van, sum(box.kg)]);
const excess = (van, kg) => kg.minus(van.capacity);
const termination = { moves: 200 };

describe('warnings', () => {
  test('a negative penalty on a hard level keeps its score, and is named', async () => {
    const model = fleet.constraints(({ forEach }) => ({ Capacity: loads(forEach).penalize('hard', excess) }));
    const { score, warnings } = explain(model, loaded);
    expect(`${score}`).toBe('45hard/0soft');
    expect(warnings).toEqual([
      { kind: 'negative weight', name: 'Capacity', message: expect.stringMatching(/in 1 of its matches.*\.max\(0\)/) },
    ]);
    expect((await solve(model, loaded, { termination })).warnings).toMatchObject([{ name: 'Capacity' }]);
    const job = managerOf(model, { termination, worker: false }).solve(1, loaded);
    expect((await job.result).warnings).toMatchObject([{ name: 'Capacity' }]);
  });

  test('none is given for impact, a soft level, or a weight that is never negative in a match', async () => {
    const model = fleet.constraints(({ forEach }) => ({
      Meant: loads(forEach).impact('hard', excess),
      Soft: loads(forEach).penalize('soft', excess),
      Filtered: loads(forEach)
        .filter((van, kg) => kg.gt(van.capacity))
        .penalize('hard', excess),
      Roundabout: loads(forEach)
        .filter((van, kg) => excess(van, kg).gt(0))
        .penalize('hard', excess),
    }));
    expect(explain(model, loaded)).not.toHaveProperty('warnings');
    expect(await solve(model, loaded, { termination })).not.toHaveProperty('warnings');
  });

  test('an id that no row has is named once, unless its constraint is off', () => {
    const model = fleet.constraints(({ forEach }) => ({
      Typo: forEach('boxes')
        .filter((box) =>
          box.van
            .eq('smal')
            .or(box.van.id.oneOf(['smal', 'large']))
            .or(box.eq(2)),
        )
        .penalize('soft'),
    }));
    expect(explain(model, loaded).warnings).toEqual([
      {
        kind: 'unknown id',
        name: 'Typo',
        message: 'Constraint "Typo" compares with "smal", but vans has no such id. Did you mean "small"?',
      },
    ]);
    expect(explain(model, loaded, { weights: { Typo: 0 } }).warnings).toBeUndefined();
  });

  test('a join with no index is named once the problem is large', async () => {
    const model = fleet.constraints(({ forEachPair }) => ({
      Odd: forEachPair('boxes', (a, b) => a.van.capacity.times(b.van.capacity).eq(250)).penalize('soft'),
    }));
    const many = { vans, boxes: rows(120, (index) => ({ id: index, kg: 1 })) };
    expect((await solve(model, many, { termination })).warnings).toMatchObject([{ kind: 'slow path', name: 'Odd' }]);
    expect((await solve(model, loaded, { termination })).warnings).toBeUndefined();
  });

  test('a constraint that routes cannot price is named', async () => {
    const model = defineModel({
      vans: { id: id(), route: listVariable('stops') },
      stops: { id: id(), x: int(), previous: previousIn('vans', 'route') },
    }).constraints(({ forEach }) => ({
      Distance: forEach('stops').penalize('soft', (stop) => stop.x.minus(stop.previous.x).abs().orElse(0)),
      Zigzag: forEach('stops')
        .join('stops', (stop, other) => stop.previous.x.eq(other.x.plus(1)))
        .penalize('soft'),
    }));
    const problem = { vans: [{ id: 1 }], stops: rows(100, (x) => ({ id: x, x })) };
    expect((await solve(model, problem, { termination })).warnings).toMatchObject([
      { kind: 'slow path', name: 'Zigzag' },
    ]);
  });

  test('the command line prints them on standard error', () => {
    const { run } = project({
      'plan.json': loaded,
      'model.mjs': `import { defineModel, id, variable } from 'plankiln';
        export default defineModel({ vans: { id: id() }, boxes: { van: variable('vans') } }).constraints(({ forEach }) => ({
          Typo: forEach('boxes').filter((box) => box.van.eq('smal')).penalize('soft') }));`,
    });
    for (const words of ['solve plan.json --moves 50', 'explain plan.json plan.json']) {
      const { status, stderr } = run(`${words} --model model.mjs`);
      expect([status, stderr]).toEqual([
        0,
        expect.stringContaining('plankiln: Constraint "Typo" compares with "smal"'),
      ]);
    }
  });
});

describe('surplus arguments', () => {
  test.each([
    ({ forEach }) => forEach('boxes', (box) => box.kg.gt(1)),
    ({ forEach }) => forEach('boxes').groupBy((box) => [connectedRanges(0, box.kg, 5)]),
    ({ forEach }) => forEach('boxes').groupBy((box) => [sum(box.kg, 2)]),
    ({ forEach }) => forEach('boxes').groupBy((box) => [sum(box.kg).where(box.kg.gt(1), box.kg.lt(5))]),
    ({ forEach }) => forEach('boxes').map((box) => [box.kg.abs(1)]),
    ({ forEach }) => forEach('boxes').map((box) => [box.kg.gt(1).choose(1, 2, 3)]),
    ({ forEach }) => forEach('boxes').distinct((box) => box.van),
    ({ forEach }) => forEach('boxes').concat('boxes', 'boxes'),
  ])('are refused in %s', (stream) => {
    expect(() => fleet.constraints((builder) => ({ X: stream(builder).penalize('soft') }))).toThrow(
      'Too many arguments',
    );
  });

  test.each([
    ['id', 'a'],
    ['text', 20],
    ['ref', 'vans', { nullable: true }],
    ['shadow', int(), () => 1],
    ['pinned', 'a', 'b'],
  ])('are refused by %s()', (name, ...values) => expect(() => plankiln[name](...values)).toThrow('Too many arguments'));

  test('do not include what Array.map adds', () => {
    const model = fleet.constraints(({ forEach }) => ({
      X: ['boxes']
        .map(forEach)[0]
        .groupBy((box) => [box.kg, box.van.capacity].map(sum))
        .penalize('soft', (kg, room) => room.minus(kg)),
    }));
    expect(explain(model, loaded).score.soft).toBe(-45);
  });
});

test('a precompute that reads a variable is refused by the name of the field', () => {
  const model = fleet.constraints(({ forEach, precompute }) => ({
    X: forEach('boxes').penalize('soft', (box) => precompute([box], (row) => row.van.length)),
  }));
  expect(() => explain(model, loaded)).toThrow('It reads boxes.van, which the solver changes');
});

test('verify takes a shadow that is given, and works out the others', () => {
  const model = defineModel({ jobs: { start: variable({ min: 0, max: 9 }), end: shadow(int()) } })
    .shadows(() => ({ jobs: { end: (job) => job.start.plus(1) } }))
    .constraints(({ forEach }) => ({ Late: forEach('jobs').penalize('soft', (job) => job.end) }));
  const lateness = (...jobs) => -verify(model, 'Late').given({ jobs }).score.soft;
  expect(lateness({ end: 200 })).toBe(200);
  expect(lateness({ start: 1, end: 200 }, { start: 4 })).toBe(205);
});

describe('limits', () => {
  test('1,001 sums over one group are solved in the kernel', async () => {
    const model = fleet.constraints(({ forEach }) =>
      Object.fromEntries(
        rows(1001, (extra) => [
          `rule ${extra}`,
          forEach('boxes')
            .groupBy((box) => [box.van, sum(box.kg.plus(extra))])
            .penalize('soft', (_, kg) => kg),
        ]),
      ),
    );
    // Wherever the two boxes go, rule n costs 10 + 2n.
    expect((await solve(model, loaded, { termination: { moves: 10 } })).score.soft).toBe(-1_011_010);
  });

  test('a module that is too large for the engine is a LimitError', () => {
    // One function type with 1,001 parameters.
    const type = [1, 0x60, 0xe9, 7, ...rows(1001, () => 0x7f), 0];
    const bytes = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, 1, 0xee, 7, ...type);
    return expect(WebAssembly.compile(bytes).catch(refuseTooLarge)).rejects.toThrow(plankiln.LimitError);
  });

  const line = defineModel({
    products: { id: id(), cleaning: matrix('products') },
    lines: { id: id(), queue: listVariable('jobs') },
    jobs: {
      id: id(),
      product: ref('products'),
      minutes: int(),
      previous: previousIn('lines', 'queue'),
      clean: shadow(int()),
      start: shadow(int()),
      end: shadow(int()),
    },
  })
    .shadows(() => ({
      jobs: {
        clean: (job) => job.previous.end.orElse(0),
        start: (job) => job.clean.plus(job.product.cleaning.at(job.previous.product).orElse(0)),
        end: (job) => job.start.plus(job.minutes),
      },
    }))
    .constraints(({ forEach }) => ({ Makespan: forEach('jobs').penalize('soft', (job) => job.end.times(job.end)) }));
  const jobsOf = (count) => ({
    products: [{ id: 0, cleaning: [60] }],
    lines: [{ id: 0 }],
    jobs: rows(count, (index) => ({ id: index, product: 0, minutes: 300 })),
  });

  test('shadows that read each other grow once for each row, and an overflow names its operation', () => {
    expect(describePlan(line, jobsOf(4000))).toContain('Makespan');
    expect(() => describePlan(line, jobsOf(5000))).toThrow(
      '5000 weights of end * end, a product of values up to 1.80e+6',
    );
  });
});
