import { expect, test } from 'vitest';
import {
  count,
  defineModel,
  id,
  int,
  listVariable,
  max,
  min,
  nullable,
  previousIn,
  ref,
  shadow,
  sum,
  variable,
} from '../../src/model/index.js';
import { encodeRecords } from '../../src/plan/records.js';
import { Random } from '../support/random.js';
import { randomMove } from '../support/random-moves.js';
import { deliveries, deliveryModel, jobs, workshop } from './models.js';
import { open } from './support.js';

/** Random writes, which close and open cycles freely. Gives how often the result had a cycle, and how often none. */
async function followEngine(model: any, problem: any, seed: number) {
  const { data, plan, kernel, engine } = await open(model, problem, { assertions: 'step' });
  const random = new Random(seed);
  const seen = { looped: 0, free: 0 };
  let values = data.initial;
  for (let step = 0; step < 400; step++) {
    const moved = seen.looped > seen.free + 10 ? data.initial : randomMove(random, data, values);
    const before = encodeRecords(plan, values);
    for (const scorer of [kernel, engine]) {
      encodeRecords(plan, moved).forEach((value, at) => {
        if (value !== before[at]) scorer.write(Math.floor(at / plan.width), at % plan.width, value);
      });
      scorer.propagate();
    }
    expect(`${kernel.records()}`, `after move ${step}`).toBe(`${engine.records}`);
    expect(`${kernel.penalties}`, `after move ${step}`).toBe(`${engine.penalties}`);
    seen[kernel.penalties[0]! > 0 ? 'looped' : 'free']++;
    const isKept = random.chance(0.7);
    for (const scorer of [kernel, engine]) {
      if (isKept) scorer.commit();
      else scorer.rollback(0);
    }
    if (isKept) values = moved;
  }
  return Math.min(seen.looped, seen.free);
}

test.each([1, 2, 3])(
  'precedence graph %i follows the JavaScript engine into cycles and out',
  { timeout: 60_000 },
  async (seed) => {
    expect(await followEngine(workshop, jobs(seed, 12, 6, 5), seed)).toBeGreaterThan(50);
  },
);

test('totals over a table, and constraints on few of its rows, follow a large graph', { timeout: 60_000 }, async () => {
  const model = workshop.constraints(({ forEach, forEachIncludingUnassigned }) => ({
    Spread: forEach('steps')
      .groupBy(({ start, end }) => [max(end), min(start).where(start.gt(9)), sum(end), count().where(end.gt(40))])
      .penalize('soft', (last, first, total, late) => last.minus(first.orElse(0)).plus(total).plus(late)),
    Late: forEach('steps')
      .ifNotExists(forEachIncludingUnassigned('steps'), (step, next) => next.after.eq(step))
      .penalize('soft', ({ end }) => end.minus(30).max(0)),
  }));
  expect(await followEngine(model, jobs(4, 20, 10, 8), 4)).toBeGreaterThan(50);
});

test('chains that read each other are walked together', { timeout: 60_000 }, async () => {
  const stages = [0, 1, 2, 3, 4];
  const each = (make) => Object.fromEntries(stages.map((stage) => [`end${stage}`, make(stage)]));
  const model = defineModel({
    lines: { id: id(), order: listVariable('jobs') },
    jobs: { id: id(), size: int(), previous: previousIn('lines', 'order'), ...each(() => shadow(int())) },
  })
    .shadows(() => ({
      jobs: each(
        (stage) => (job) =>
          job.previous[`end${stage}`]
            .orElse(0)
            .max(stage ? job[`end${stage - 1}`] : 0)
            .plus(job.size.remainder(stage + 2))
            .min(40 - 8 * stage),
      ),
    }))
    .constraints(({ forEach }) => ({
      Makespan: forEach('jobs')
        .groupBy((job) => [max(job.end3)])
        .penalize('soft', (end) => end),
    }));
  const ids = [...Array(30).keys()];
  const lines = [0, 1].map((id) => ({ id, order: ids.filter((job) => job % 2 === id) }));
  expect(await followEngine(model, { lines, jobs: ids.map((id) => ({ id, size: id })) }, 1)).toBe(0);
});

test('a recurrence over a basic variable follows the present holders', { timeout: 60_000 }, async () => {
  const model = defineModel({
    people: {
      id: id(),
      mentor: nullable(ref('people')),
      boss: variable('people', { allowUnassigned: true }),
      depth: shadow(int()),
    },
  })
    .shadows(() => ({
      people: { depth: ({ boss, mentor }) => boss.depth.orElse(0).max(mentor.depth.orElse(0)).plus(1) },
    }))
    .constraints(({ forEach }) => ({ Depth: forEach('people').penalize('soft', ({ depth }) => depth) }));
  const people = Array.from({ length: 20 }, (_, id) => ({
    id,
    boss: id ? id >> 1 : null,
    mentor: id > 14 ? id - 5 : null,
  }));
  expect(await followEngine(model, { people }, 1)).toBeGreaterThan(50);
});

test('changes all along a long list, noticed from its end, take work in proportion to its length', async () => {
  const length = 3000;
  const route = Array.from({ length }, (_, id) => length - 1 - id);
  const { kernel, solution } = await open(
    deliveryModel(),
    deliveries(
      route.map((id) => id % 50),
      [{ route }],
    ),
  );
  const { listAt, moveRange, trailTop } = kernel.exports;
  const bytes = kernel.exports.memory.buffer.byteLength;
  for (let id = 0; id < length; id += 6) moveRange(listAt(0), id + 1, id + 1, 0, id);
  kernel.propagate();
  // A walk for each change would put millions of writes on the trail.
  expect(trailTop.value).toBeLessThan(bytes + 1000 * length);
  const { vans, visits } = solution();
  const xs: number[] = vans[0].route.map((id: number) => route[id]! % 50);
  expect(visits[1].arrival).toBe(xs.reduce((sum, x, at) => sum + Math.abs(x - (xs[at - 1] ?? 0)), 0));
});

test('the assertion modes name a stale shadow', async () => {
  const { kernel, plan } = await open(deliveryModel(), deliveries([3, 8], [{ route: [0, 1] }]), { assertions: 'step' });
  const { first, cells } = plan.lists[0]!.elements;
  kernel.write(
    first + 1,
    cells.findIndex(({ name }) => name === 'arrival'),
    6,
  );
  kernel.propagate();
  expect(() => kernel.commit()).toThrow(
    'The shadow arrival of visits[1] is stale: it holds 6, but its formula gives 8.',
  );
});
