// Constraints that users of other solvers have found hard to get right.
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  consecutive,
  count,
  defineModel,
  explain,
  id,
  instant,
  int,
  loadBalance,
  recommend,
  solve,
  text,
  variable,
} from '../../src/index.js';
import { modelNode } from '../../src/model/model.js';
import { encodeRecords } from '../../src/plan/records.js';
import { buildPlan } from '../../src/plan/build.js';
import { loadProblem } from '../../src/problem/load.js';
import { openBackend } from '../support/backends.js';

vi.setConfig({ testTimeout: 60_000 });

const rows = <T>(length: number, make: (index: number) => T) => Array.from({ length }, (_, index) => make(index));
const peopleOf = (length: number) => rows(length, (index) => ({ id: index }));

describe.each(['wasm', 'js'] as const)('on %s', (backend) => {
  const rota = defineModel({
    people: { id: id() },
    shifts: { day: int(), person: variable('people', { allowUnassigned: true }) },
  });
  const runsOf = (shifts) => shifts.groupBy(({ person, day }) => [person, consecutive(day)]).flatten((_, runs) => runs);

  test('a gap splits one run of working days into two, and a second item on a day adds nothing', async () => {
    const node = modelNode(
      rota.constraints(({ forEach }) => ({
        Runs: runsOf(forEach('shifts')).penalize('soft', (_, __, run) => run.length.minus(1)),
      })),
    );
    const shifts = [...rows(10, (index) => ({ day: index + 1, person: 0 })), { day: 5 }];
    const data = loadProblem(node.schema, { people: peopleOf(1), shifts });
    const plan = buildPlan(node, data);
    const { scorer } = await openBackend(backend, plan, data, encodeRecords(plan, data.initial));
    const penaltyAfter = (shift: number, person: number) => {
      const { table, cell } = plan.variables[0]!;
      scorer.write(table.first + shift, cell, person);
      scorer.propagate();
      return scorer.penalties[1];
    };
    const [dayFive, spare, nobody] = [4, 10, -1];
    // Days 1-10 without day 5 are runs of 4 and 5.
    expect([scorer.penalties[1], penaltyAfter(dayFive, nobody), penaltyAfter(dayFive, 0)]).toEqual([9, 7, 9]);
    expect([penaltyAfter(spare, 0), penaltyAfter(dayFive, nobody), penaltyAfter(spare, nobody)]).toEqual([9, 9, 7]);
  });

  test('with too few people, shifts stay open and no rule is broken', async () => {
    const model = rota.constraints(({ forEach, forEachPair, forEachUnassigned }) => ({
      'One a day': forEachPair('shifts', (a, b) => a.person.eq(b.person).and(a.day.eq(b.day))).penalize('hard'),
      'Three days running': runsOf(forEach('shifts')).penalize('hard', (_, __, run) => run.length.minus(3).max(0)),
      Open: forEachUnassigned('shifts').penalize('medium'),
    }));
    const problem = { people: peopleOf(2), shifts: rows(30, (index) => ({ day: Math.floor(index / 3) })) };
    const { solution, score } = await solve(model, problem, { termination: { moves: 50_000 }, seed: 1, backend });
    // Each person works at most 3 + 3 + 2 of the 10 days.
    expect(`${score}`).toBe('0hard/-14medium/0soft');
    expect(solution.shifts.filter(({ person }) => person !== null)).toHaveLength(16);
  });

  test('people with no shift count towards the balance', async () => {
    const model = defineModel({ people: { id: id() }, shifts: { person: variable('people') } }).constraints(
      ({ forEach }) => ({
        Fairness: forEach('shifts')
          .groupBy(({ person }) => [person, count()])
          .complement('people')
          .groupBy((_, load) => [loadBalance(load)])
          .penalize('soft', (unfairness) => unfairness),
      }),
    );
    // Two shifts each for six of the seven would look perfect if the idle one were forgotten.
    const problem = { people: peopleOf(7), shifts: rows(12, (index) => ({ person: index % 6 })) };
    const { solution, score } = await solve(model, problem, { termination: { moves: 5_000 }, seed: 1, backend });
    const loads = rows(7, (person) => solution.shifts.filter((shift) => shift.person === person).length);
    expect(loads.sort().reverse()).toEqual([2, 2, 2, 2, 2, 1, 1]);
    expect(score.soft).toBe(-1.1952); // the root of 5 x (2/7)^2 + 2 x (5/7)^2
  });
});

describe('times', () => {
  afterEach(() => void vi.unstubAllEnvs());

  const timed = (zone?: string) =>
    defineModel({
      people: { id: id() },
      shifts: { start: instant({ zone }), end: instant({ zone }), person: variable('people') },
    });

  test("a night shift and the next morning's break the rest rule in either input order", async () => {
    const model = timed().constraints(({ forEachPair }) => ({
      Rest: forEachPair('shifts', (a, b) =>
        a.person.eq(b.person).and(a.end.lte(b.start)).and(a.end.hoursUntil(b.start).lt(10)),
      ).penalize('hard', (first, second) => first.end.minutesUntil(second.start).negated().plus(600)),
    }));
    const night = { start: '2024-05-01T22:00Z', end: '2024-05-02T06:00Z', person: 0 };
    const morning = { start: '2024-05-02T08:00Z', end: '2024-05-02T16:00Z', person: 0 };
    for (const shifts of [
      [night, morning],
      [morning, night],
    ]) {
      const problem = { people: peopleOf(1), shifts };
      expect([explain(model, problem).score.hard, (await solve(model, problem)).score.hard]).toEqual([-480, -480]);
    }
  });

  test.each(['UTC', 'Asia/Tokyo', 'America/Los_Angeles'])(
    'a night in New York is 7 or 9 hours when the clocks change, on a host in %s',
    (host) => {
      vi.stubEnv('TZ', host);
      const model = timed('America/New_York').constraints(({ forEach }) => ({
        Hours: forEach('shifts').reward('hard', ({ start, end }) => start.hoursUntil(end)),
        'Ends at': forEach('shifts').reward('soft', ({ end }) => end.hour()),
      }));
      const levelsOf = (start: string, end: string) =>
        explain(model, { people: peopleOf(1), shifts: [{ start, end, person: 0 }] }).score.levels;
      expect(levelsOf('2024-03-09T22:00', '2024-03-10T06:00')).toEqual([7, 6]);
      expect(levelsOf('2024-11-02T22:00', '2024-11-03T06:00')).toEqual([9, 6]);
    },
  );

  test('a time with no offset and no stated zone is an error', async () => {
    const model = timed().constraints(({ forEach }) => ({ Any: forEach('shifts').penalize('soft') }));
    const shifts = [{ start: '2024-03-09T22:00', end: '2024-03-10T06:00Z' }];
    await expect(solve(model, { people: peopleOf(1), shifts })).rejects.toThrow(
      'shifts[0]: start is "2024-03-09T22:00", but it has no offset and the field states no zone.',
    );
  });
});

describe('why a row is unassigned', () => {
  const model = defineModel({
    people: { id: id(), skill: text() },
    shifts: { id: id(), skill: text(), person: variable('people', { allowUnassigned: true }) },
  }).constraints(({ forEach, forEachPair, forEachUnassigned }) => ({
    Skill: forEach('shifts')
      .filter(({ skill, person }) => skill.ne(person.skill))
      .penalize('hard', 5),
    'One each': forEachPair('shifts', (a, b) => a.person.eq(b.person)).penalize('hard'),
    Open: forEachUnassigned('shifts').penalize('medium'),
  }));
  const solution = {
    people: [
      { id: 'Ann', skill: 'cook' },
      { id: 'Bo', skill: 'waiter' },
    ],
    shifts: [
      { id: 'lunch', skill: 'cook', person: 'Ann' },
      { id: 'dinner', skill: 'cook' },
      { id: 'music', skill: 'pianist' },
    ],
  };

  test('a crowded-out row gets its best places, and what each would break', () => {
    const { verdict, placements } = recommend(model, solution, { table: 'shifts', id: 'dinner' });
    expect(verdict).toBe('crowded out');
    expect(placements.map(({ values, breaks }) => [values.person, breaks.map(({ name }) => name)])).toEqual([
      ['Ann', ['One each']],
      ['Bo', ['Skill']],
    ]);
  });

  test('a row that nobody could take fits nowhere', () => {
    expect(recommend(model, solution, { table: 'shifts', id: 'music' })).toMatchObject({
      verdict: 'fits nowhere',
      obstacles: ['Skill'],
    });
  });
});
