import { describe, expect, test } from 'vitest';
import { ProblemError } from '../../src/errors.js';
import {
  connectedRanges,
  consecutive,
  count,
  countDistinct,
  defineModel,
  id,
  int,
  listVariable,
  max,
  min,
  nullable,
  ownerOf,
  previousIn,
  ref,
  refs,
  shadow,
  sum,
  variable,
} from '../../src/model/index.js';
import { randomBelow, start } from './support.js';

const NONE = -1;
const [ANN, BOB, CY] = [0, 1, 2];

const roster = defineModel({
  skills: { id: id() },
  people: { id: id(), wage: nullable(int()) },
  shifts: {
    id: id(),
    day: int(),
    hours: int(),
    needs: refs('skills'),
    person: variable('people', { allowUnassigned: true }),
  },
});

function rosterOf(...people) {
  return {
    skills: [{ id: 'till' }, { id: 'oven' }],
    people: [
      { id: 'ann', wage: 10 },
      { id: 'bob', wage: 20 },
      { id: 'cy', wage: null },
    ],
    shifts: people.map((person, i) => ({
      id: i,
      day: i + 1,
      hours: i + 2,
      needs: ['till', 'oven'].slice(0, i % 3),
      person,
    })),
  };
}

const withRule = (rule) => roster.constraints((builder) => ({ Rule: rule(builder) }));

const rules = {
  'a self-join': ({ forEach }) =>
    forEach('shifts')
      .join('shifts', (a, b) => a.person.eq(b.person).and(a.day.lte(b.day)))
      .penalize('soft', (a, b) => a.hours.times(b.day)),
  'a diamond': ({ forEach }) => {
    const shifts = forEach('shifts');
    return shifts
      .join(
        shifts.groupBy((shift) => [shift.person, sum(shift.hours)]),
        (shift, person) => shift.person.eq(person),
      )
      .penalize('soft', (shift, _, hours) => hours.minus(shift.hours));
  },
  'a missing neighbour': ({ forEach }) =>
    forEach('shifts')
      .ifNotExists('shifts', (a, b) => a.person.eq(b.person).and(a.day.minus(b.day).abs().eq(1)))
      .penalize('soft', (a) => a.day),
  'a fact with a partner': ({ forEach }) =>
    forEach('people')
      .ifExists('shifts', (person, shift) => shift.person.eq(person))
      .penalize('soft', (person) => person.wage.orElse(1)),
  extremes: ({ forEach }) =>
    forEach('shifts')
      .groupBy((shift) => [shift.person, max(shift.day), min(shift.day)])
      .penalize('soft', (_, last, first) => last.minus(first)),
  'distinct items of lists': ({ forEach }) =>
    forEach('shifts')
      .flatten((shift) => shift.needs)
      .groupBy((shift, skill) => [shift.person, countDistinct(skill)])
      .penalize('soft', (_, skills) => skills),
  'a complement joined to facts': ({ forEach }) =>
    forEach('shifts')
      .groupBy((shift) => [shift.person, count()])
      .complement('people')
      .join('skills')
      .penalize('soft', (_, shifts) => shifts.minus(2).abs()),
  runs: ({ forEach }) =>
    forEach('shifts')
      .groupBy((shift) => [shift.person, consecutive(shift.day)])
      .flatten((_, runs) => runs)
      .penalize('soft', (...items) => items.at(-1).length.minus(1)),
  ranges: ({ forEach }) =>
    forEach('shifts')
      .groupBy((shift) => [shift.person, connectedRanges(shift.day, shift.day.plus(shift.hours))])
      .flatten((_, ranges) => ranges)
      .penalize('soft', (...items) => items.at(-1).peak),
};

describe('streams', () => {
  // Days 1 to 4, of 2 to 5 hours. Ann has days 1, 2 and 4 and Bob day 3; then Ann takes day 3 too.
  test.each([
    ['a self-join', 2 * (1 + 2 + 4) + 3 * (2 + 4) + 5 * 4 + 4 * 3, 2 * 10 + 3 * 9 + 4 * 7 + 5 * 4],
    ['a diamond', 8 + 7 + 5, 12 + 11 + 10 + 9],
    ['a missing neighbour', 3 + 4, 0],
    ['a fact with a partner', 30, 10],
    ['extremes', 3, 3],
    ['distinct items of lists', 1 + 2, 2],
    ['a complement joined to facts', 2 * (1 + 1 + 2), 2 * (2 + 2 + 2)],
    ['runs', 1, 3],
    ['ranges', 2 + 1, 3],
  ])('%s follows a change and its rollback', (name, before, after) => {
    const { engine, assign, penalties } = start(withRule(rules[name]), rosterOf('ann', 'ann', 'bob', 'ann'));
    expect([...engine.penalties]).toEqual([0, before]);
    assign('person', 2, ANN);
    expect(penalties()).toEqual([0, after]);
    engine.rollback(0);
    expect([...engine.penalties]).toEqual([0, before]);
    expect(engine.constraintPenalties()).toEqual([before]);
  });

  test.each([false, true])('all of them keep to the score from scratch (explaining: %s)', (explaining) => {
    const model = roster.constraints((builder) =>
      Object.fromEntries(Object.entries(rules).map(([name, rule]) => [name, rule(builder)])),
    );
    const { engine, assign, penalties } = start(model, rosterOf(...Array(12).fill(null)), { explaining });
    const below = randomBelow(3);
    for (let move = 0; move < 300; move++) {
      for (let writes = 1 + below(3); writes > 0; writes--) assign('person', below(12), below(4) - 1);
      expect(penalties()).toEqual([...engine.fromScratch()]);
      if (below(2) === 0) engine.rollback(0);
      else engine.commit();
    }
  });

  test('a gap splits one run of working days into two', () => {
    const { assign, penalties } = start(withRule(rules.runs), rosterOf(...Array(10).fill('ann')));
    expect(penalties()).toEqual([0, 9]);
    assign('person', 4, NONE);
    expect(penalties()).toEqual([0, 7]);
    assign('person', 4, ANN);
    expect(penalties()).toEqual([0, 9]);
  });
});

describe('rolling back', () => {
  const wages = withRule(({ forEach }) => forEach('shifts').penalize('soft', (shift) => shift.person.wage));

  test('marks nest, and writes that were never propagated go too', () => {
    const { engine, assign, penalties, column } = start(wages, rosterOf('ann', 'ann'));
    assign('person', 0, BOB);
    expect(penalties()).toEqual([0, 30]);
    const mark = engine.mark();
    assign('person', 1, BOB);
    expect(penalties()).toEqual([0, 40]);
    assign('person', 0, NONE);
    engine.rollback(mark);
    expect([...engine.penalties]).toEqual([0, 30]);
    expect(column('shifts', 'person')).toEqual(['bob', 'ann']);
    engine.rollback(0);
    expect(penalties()).toEqual([0, 20]);
  });

  test('a null weight is an error that names the constraint, and the engine goes on after it', () => {
    const { engine, assign, penalties } = start(wages, rosterOf('ann'));
    assign('person', 0, CY);
    expect(penalties).toThrow(ProblemError);
    expect(penalties).toThrow(/"Rule" is null.*orElse.*filter/s);
    engine.rollback(0);
    assign('person', 0, BOB);
    expect(penalties()).toEqual([0, 20]);
  });
});

describe('shadows', () => {
  const chain = defineModel({
    tasks: { id: id(), hours: int(), after: variable('tasks', { allowUnassigned: true }), end: shadow(int()) },
  })
    .shadows(() => ({ tasks: { end: (task) => task.after.end.orElse(0).plus(task.hours) } }))
    .constraints(({ forEachIncludingUnassigned }) => ({
      Ends: forEachIncludingUnassigned('tasks').penalize('soft', (task) => task.end.orElse(0)),
    }));
  const tasksAfter = (...after) => ({ tasks: after.map((other, i) => ({ id: i, hours: 2 ** i, after: other })) });

  test('a cycle loops its rows and those behind it, until it is broken', () => {
    const { assign, penalties, column } = start(chain, tasksAfter(null, 0, 1, null));
    expect(column('tasks', 'end')).toEqual([1, 3, 7, 8]);
    assign('after', 0, 1);
    expect(penalties()).toEqual([3, 8]);
    expect(column('tasks', 'end')).toEqual([null, null, null, 8]);
    assign('after', 3, 2);
    expect(penalties()).toEqual([4, 0]);
    assign('after', 1, NONE);
    expect(penalties()).toEqual([0, 3 + 2 + 6 + 14]);
  });

  test('they depend on the present solution alone', () => {
    const { engine, assign, penalties, column } = start(chain, tasksAfter(...Array(7).fill(null)));
    const below = randomBelow(4);
    for (let move = 0; move < 400; move++) {
      for (let writes = 1 + below(2); writes > 0; writes--) assign('after', below(7), Math.max(NONE, below(11) - 4));
      if (below(5) > 0) penalties();
      else engine.rollback(0);
      if (below(2) === 0) engine.rollback(0);
      else engine.commit();
      const after = column('tasks', 'after');
      const endOf = (task, depth) => (task === null ? 0 : depth > 7 ? NaN : 2 ** task + endOf(after[task], depth + 1));
      expect(column('tasks', 'end')).toEqual(after.map((_, task) => endOf(task, 0) || null));
    }
  });

  test('a change runs down a route', () => {
    const routes = defineModel({
      depots: { id: id(), opens: int() },
      vans: { id: id(), depot: ref('depots'), route: listVariable('visits') },
      visits: {
        id: id(),
        stay: int(),
        van: ownerOf('vans', 'route'),
        previous: previousIn('vans', 'route'),
        done: shadow(int()),
      },
    })
      .shadows(() => ({
        visits: { done: (visit) => visit.previous.done.orElse(visit.van.depot.opens).plus(visit.stay) },
      }))
      .constraints(({ forEach }) => ({ Done: forEach('visits').penalize('soft', (visit) => visit.done) }));
    const { engine, move, penalties, column } = start(routes, {
      depots: [
        { id: 'early', opens: 0 },
        { id: 'late', opens: 100 },
      ],
      vans: [
        { id: 1, depot: 'early', route: ['a', 'b', 'c'] },
        { id: 2, depot: 'late', route: [] },
      ],
      visits: [
        { id: 'a', stay: 1 },
        { id: 'b', stay: 2 },
        { id: 'c', stay: 4 },
      ],
    });
    move(0, 1, 0);
    expect(penalties()).toEqual([0, 101 + 2 + 6]);
    move(2, 1, 0);
    expect(penalties()).toEqual([0, 105 + 2 + 104]);
    engine.rollback(0);
    expect(column('visits', 'done')).toEqual([1, 3, 7]);
    expect(penalties()).toEqual([0, 11]);
  });
});
