import { expect, test } from 'vitest';
import {
  count,
  defineModel,
  explain,
  findConflict,
  id,
  int,
  listVariable,
  nullable,
  pinnedPrefix,
  previousIn,
  ref,
  shadow,
  sum,
  variable,
} from '../../src/index.js';
import { modelNode, modelOf } from '../../src/model/model.js';
import { enumerate } from '../exact/enumeration.js';
import { limits, smallModel } from '../exact/small-model.js';
import { cloud, cloudOf, delivery, deliveryOf } from '../explain/models.js';
import { nurses, ward, wardOf } from '../replan/models.js';
import { seedsToRun } from '../support/agreement.js';
import { Random } from '../support/random.js';

const ENOUGH = { limits: { moves: 20_000_000 } };
const namesOf = ({ constraints }) => constraints.map(({ name }) => name);
const idsOf = ({ rows }) => rows.map(({ id }) => id);

/** Only Ann is a senior, and she takes two shifts at most. */
function threeNights(days, more = []) {
  const staff = [
    { ...nurses[0], most: 2 },
    ...[...nurses.slice(1), ...more].map((nurse) => ({ ...nurse, most: days })),
  ];
  const { shifts, ...rest } = wardOf(new Array(days).fill(null), { nurses: staff });
  return { ...rest, shifts: shifts.map((shift) => ({ ...shift, night: [2, 5, 7].includes(shift.day) })) };
}

test('three night shifts need a senior, and only Ann is one', async () => {
  const conflict = await findConflict(ward, threeNights(8), ENOUGH);
  expect(conflict).toMatchObject({ status: 'infeasible', proven: true });
  expect(conflict.summary.split('\n')).toEqual([
    'There is no feasible plan. This conflict is proven:',
    '  Senior: A night shift needs a senior.',
    '  Workload',
    'Rows involved',
    '  nurses "ann"',
    '  shifts "d2", "d5", "d7"',
  ]);
  expect(explain(ward, conflict.solution).score.hard).toBe(-1);
});

test('the same conflict is found and proven among 300 shifts', async () => {
  const more = Array.from({ length: 10 }, (_, id) => ({ id, wage: 1, senior: false }));
  const conflict = await findConflict(ward, threeNights(300, more), ENOUGH);
  expect([conflict.proven, namesOf(conflict), idsOf(conflict)]).toEqual([
    true,
    ['Senior', 'Workload'],
    ['ann', 'd2', 'd5', 'd7'],
  ]);
});

test('a feasible problem has no conflict, and comes with a plan', async () => {
  const { status, constraints, solution } = await findConflict(ward, wardOf([null, null]), ENOUGH);
  expect([status, constraints, explain(ward, solution).score.feasible]).toEqual(['feasible', [], true]);
});

test('a constraint that is switched off is in no conflict', async () => {
  expect((await findConflict(ward, threeNights(8), { ...ENOUGH, weights: { Senior: 0, Wages: 2 } })).status).toBe(
    'feasible',
  );
});

test('the rows of a group are narrowed too', async () => {
  const conflict = await findConflict(cloud, cloudOf({ web: [1], huge: [9], db: [2] }), ENOUGH);
  expect([namesOf(conflict), idsOf(conflict)]).toEqual([['Capacity'], ['small', 'big', 'huge']]);
});

test('two visits of a route that cannot both be on time are named', async () => {
  const problem = deliveryOf([{ id: 'van' }], { near: [1], east: [5, 5], far: [9], west: [-3, 3] });
  const conflict = await findConflict(delivery, problem, ENOUGH);
  expect([conflict.proven, namesOf(conflict), idsOf(conflict)]).toEqual([true, ['Late'], ['east', 'west']]);
});

test('a minimum is not blamed on rows that are left out', async () => {
  const model = defineModel({
    teams: { id: id(), least: int() },
    people: { id: id(), team: variable('teams') },
  }).constraints(({ forEach }) => ({
    Staffed: forEach('people')
      .groupBy(({ team }) => [team, count()])
      .complement('teams')
      .penalize('hard', (team, size) => team.least.minus(size).max(0)),
  }));
  const teams = [2, 0, 2].map((least, id) => ({ id: `t${id}`, least }));
  expect(idsOf(await findConflict(model, { teams, people: [{ id: 1 }, { id: 2 }, { id: 3 }] }, ENOUGH))).toEqual([
    't0',
    't2',
  ]);
});

test('a weight that only seems able to gain does not stand in the way of a proof, and one that can is heeded', async () => {
  const model = defineModel({
    talks: { id: id(), from: int(), to: int(), room: variable({ min: 1, max: 2 }) },
  }).constraints(({ forEachPair }) => ({
    Overlap: forEachPair('talks', (a, b) => a.room.eq(b.room).and(a.from.lt(b.to)).and(b.from.lt(a.to))).penalize(
      'hard',
      (a, b) => a.to.min(b.to).minus(a.from.max(b.from)),
    ),
  }));
  const talks = Array.from({ length: 60 }, (_, id) => ({
    id,
    from: 2 * id,
    to: id === 40 || id === 41 ? 85 : 2 * id + 1,
  }));
  const conflict = await findConflict(model, { talks }, ENOUGH);
  expect([conflict.status, idsOf(conflict)]).toEqual(['infeasible', [40, 41, 42]]);

  // A talk that ends before it starts overlaps by -1, which makes up for the least clash.
  const odd = [...[0, 1, 2].map((id) => ({ id, from: 2 * id, to: id < 2 ? 9 : 5 })), { id: 3, from: 8, to: 7 }];
  expect((await findConflict(model, { talks: odd }, ENOUGH)).status).toBe('feasible');
});

test('of two conflicts, the one with fewer constraints is given', async () => {
  const model = defineModel({ cells: { x: variable({ min: 1, max: 3 }) } }).constraints(({ forEach }) => {
    const never = (test) =>
      forEach('cells')
        .filter(({ x }) => test(x))
        .penalize('hard');
    return {
      High: never((x) => x.lt(3)),
      Low: never((x) => x.gt(1)),
      ...Object.fromEntries([1, 2, 3].map((value) => [`Not ${value}`, never((x) => x.eq(value))])),
    };
  });
  const smallest = [
    ['High', 'Low'],
    ['High', 'Not 3'],
    ['Low', 'Not 1'],
  ];
  expect(smallest).toContainEqual(namesOf(await findConflict(model, { cells: [{}] }, ENOUGH)));
});

test('what exact search cannot settle within the limits is marked as not proven', async () => {
  // No sum of even numbers is odd, which no bound can see.
  const model = defineModel({ items: { size: int(), count: variable({ min: 0, max: 5 }) } }).constraints(
    ({ forEach }) => ({
      Few: forEach('items')
        .filter(({ count }) => count.gt(4))
        .penalize('hard'),
      Odd: forEach('items')
        .groupBy(({ size, count }) => [sum(size.times(count))])
        .penalize('hard', (total) => total.plus(1).remainder(2)),
    }),
  );
  const items = Array.from({ length: 40 }, (_, at) => ({ size: 2 * at + 2 }));
  const conflict = await findConflict(model, { items }, { limits: { moves: 300_000 } });
  expect(conflict).toMatchObject({ status: 'unknown', proven: false, constraints: [{ name: 'Odd' }] });
  expect(conflict.summary).toContain('it is not proven');
});

test('a signal ends the search with no claim', async () => {
  expect(await findConflict(ward, threeNights(8), { signal: AbortSignal.abort() })).toMatchObject({
    status: 'unknown',
    proven: false,
  });
});

test('a calculator is one more constraint, and a cycle that no order avoids is named', async () => {
  const strict = cloud.calculator(({ processes }) => ({
    hard: -processes.filter(({ computer }) => computer === 'big').length,
  }));
  expect(await findConflict(strict, cloudOf({ web: [5] }), ENOUGH)).toMatchObject({
    proven: true,
    constraints: [{ name: 'Capacity' }, { name: 'Calculator' }],
  });
  const shop = defineModel({
    machines: { queue: listVariable('steps'), started: pinnedPrefix('queue') },
    steps: { id: id(), after: nullable(ref('steps')), previous: previousIn('machines', 'queue'), end: shadow(int()) },
  }).shadows(() => ({ steps: { end: (step) => step.previous.end.orElse(0).max(step.after.end.orElse(0)).plus(1) } }));
  const steps = [
    { id: 'a', after: 'b' },
    { id: 'b', after: null },
  ];
  expect(await findConflict(shop, { machines: [{ queue: ['a'], started: 1 }], steps }, ENOUGH)).toMatchObject({
    proven: true,
    constraints: [{ name: 'Shadow cycle' }],
  });
});

test('on seeded models, a proven conflict is infeasible, and feasible without any one of its constraints', async () => {
  const sizes: number[] = [];
  for (let seed = 0; sizes.length < seedsToRun(12).seeds.length; seed++) {
    const random = new Random(seed);
    const { model: base, problem } = smallModel(seed);
    const kinds = limits(random);
    const model = base.constraints((builder) =>
      Object.fromEntries(random.times(2, 3, (at) => [`more${at}`, random.pick(kinds)(builder, 'hard')])),
    );
    const node = modelNode(model);
    const isFeasible = (names?) => {
      const constraints = node.constraints.filter(({ name, level }) => names?.includes(name) ?? level === 0);
      return enumerate(modelOf({ ...node, constraints }), problem, 400)!.some(({ feasible }) => feasible);
    };
    const conflict = await findConflict(model, problem, ENOUGH);
    expect(conflict.status, `seed ${seed}`).toBe(isFeasible() ? 'feasible' : 'infeasible');
    if (conflict.status === 'feasible') continue;
    const names = namesOf(conflict);
    expect([conflict.proven, isFeasible(names)], `seed ${seed}`).toEqual([true, false]);
    for (const name of names)
      expect(isFeasible(names.filter((other) => other !== name)), `seed ${seed} without ${name}`).toBe(true);
    sizes.push(names.length);
  }
  expect(Math.max(...sizes)).toBeGreaterThan(1);
});

test('an unknown option is refused', async () => {
  await expect(findConflict(ward, wardOf([]), { time: '1s' } as any)).rejects.toThrow('Write { limits: { time: … } }.');
});
