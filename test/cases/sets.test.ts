import { describe, expect, test } from 'vitest';
import {
  count,
  defineModel,
  explain,
  id,
  int,
  inverseOf,
  listVariable,
  max,
  nullable,
  previousIn,
  ref,
  refs,
  shadow,
  solve,
  sum,
  text,
  variable,
} from '../../src/index.js';
import { Random } from '../support/random.js';

describe('the pairs of a stream', () => {
  const model = defineModel({ shifts: { kind: nullable(text()), day: variable({ min: 0, max: 9 }) } });
  const shifts = [
    ['a', 1],
    ['a', 1],
    ['a', 1],
    ['b', 2],
    [null, 2],
    [null, 5],
  ].map(([kind, day]) => ({ kind, day }));
  const total = (rule) =>
    -explain(
      model.constraints((builder) => ({ Rule: rule(builder) })),
      { shifts },
    ).score.soft;

  test('of groups are each two groups once', () => {
    const days = ({ forEach }) => forEach('shifts').groupBy((shift) => [shift.day, count()]);
    expect(total((b) => b.forEachPair(days(b)).penalize('soft', (_, m, __, n) => m.times(n)))).toBe(6 + 3 + 2);
    expect(total((b) => b.forEachPair(days(b), (x, _, y) => x.gt(y)).penalize('soft', (x, _, y) => x.minus(y)))).toBe(
      1 + 4 + 3,
    );
  });

  test('include those of equal tuples', () => {
    const kinds = ({ forEach }) => forEach('shifts').map((shift) => [shift.kind]);
    expect(total((b) => b.forEachPair(kinds(b)).penalize('soft'))).toBe(15);
    expect(total((b) => b.forEachPair(kinds(b), (x, y) => x.eq(y)).penalize('soft'))).toBe(3);
    expect(total((b) => b.forEachPair(kinds(b).concat(kinds(b)), (x, y) => x.eq(y)).penalize('soft'))).toBe(15 + 1);
  });

  test('in is oneOf', () => {
    expect(
      total(({ forEach }) =>
        forEach('shifts')
          .filter((shift) => shift.kind.in(['b', 'c']))
          .penalize('soft'),
      ),
    ).toBe(1);
  });
});

describe('a sparse matrix given as rows', () => {
  const model = defineModel({
    roads: { from: ref('places'), to: ref('places'), minutes: int() },
    places: {
      id: id(),
      roads: inverseOf('roads', 'from'),
      previous: previousIn('vans', 'route'),
      arrival: shadow(int()),
    },
    vans: { route: listVariable('places') },
  })
    .shadows(() => ({
      places: {
        arrival: (place) => place.previous.arrival.plus(place.previous.roads.at(place).minutes.orElse(100)).orElse(0),
      },
    }))
    .constraints(({ forEach }) => ({ Waiting: forEach('places').penalize('soft', (place) => place.arrival) }));

  test.each(['wasm', 'js'])('gives each road, and null where there is none, on %s', async (backend) => {
    const random = new Random(1);
    const ids = [...Array(40).keys()];
    const roads = ids.flatMap((from) => random.subset(ids, 0.2).map((to) => ({ from, to, minutes: random.int(1, 9) })));
    const problem = { roads, places: ids.map((id) => ({ id })), vans: [{}] };
    const { solution, score } = await solve(model, problem, {
      backend,
      termination: { moves: 1000 },
      assertions: 'step',
    });
    let [time, waiting] = [0, 0];
    solution.vans[0].route.reduce((from, to) => {
      waiting += time += roads.find((road) => road.from === from && road.to === to)?.minutes ?? 100;
      return to;
    });
    expect(score.soft).toBe(-waiting);
  });

  test('is read by a model with no lists or shadows', async () => {
    const commute = defineModel({
      roads: { from: ref('sites'), to: ref('sites'), km: int() },
      sites: { id: id(), roads: inverseOf('roads', 'from') },
      staff: { home: ref('sites'), site: variable('sites') },
    }).constraints(({ forEach }) => ({
      Km: forEach('staff').penalize('soft', ({ home, site }) => home.roads.at(site).km.orElse(99)),
    }));
    const problem = { sites: [{ id: 1 }, { id: 2 }], roads: [{ from: 1, to: 2, km: 7 }], staff: [{ home: 1 }] };
    expect((await solve(commute, problem, { termination: { moves: 50 } })).score.soft).toBe(-7);
  });

  test('refuses two rows for one cell', () => {
    const roads = [1, 2].map((minutes) => ({ from: 'a', to: 'a', minutes }));
    expect(() => explain(model, { roads, places: [{ id: 'a' }], vans: [{}] })).toThrow(
      'roads[1]: It links the same rows as roads[0]',
    );
  });
});

describe('a field of each member', () => {
  const project = defineModel({
    jobs: { id: id(), after: refs('jobs'), days: variable({ min: 1, max: 9 }), end: shadow(int()) },
  }).shadows(() => ({ jobs: { end: (job) => max(job.after.end).orElse(0).plus(job.days).plus(sum(job.after.days)) } }));

  test('goes to max, min and sum in a formula', () => {
    const model = project.constraints(({ forEach }) => ({ Ends: forEach('jobs').penalize('soft', (job) => job.end) }));
    const jobs = [
      { id: 1, after: [], days: 3 },
      { id: 2, after: [], days: 5 },
      { id: 3, after: [1, 2], days: 1 },
    ];
    expect(explain(model, { jobs }).score.soft).toBe(-(3 + 5 + (5 + 1 + 8)));
  });

  test('is refused elsewhere, with the right form', () => {
    for (const key of [(job) => max(job.after.end), (job) => job.after.end.plus(1), (job) => job.after.end]) {
      const rules = ({ forEach }) => ({
        Rule: forEach('jobs')
          .groupBy((job) => [key(job)])
          .penalize('soft'),
      });
      expect(() => project.constraints(rules)).toThrow('set.max((member) => member.end)');
    }
  });
});
