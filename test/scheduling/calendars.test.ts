import { describe, expect, test } from 'vitest';
import {
  breaksOutside,
  calendar,
  defineModel,
  explain,
  id,
  instant,
  int,
  inverseOf,
  listVariable,
  max,
  overload,
  ownerOf,
  previousIn,
  ref,
  refs,
  shadow,
  solve,
  variable,
} from '../../src/index.js';
import { modelNode } from '../../src/model/model.js';
import { buildPlan } from '../../src/plan/build.js';
import { encodeRecords } from '../../src/plan/records.js';
import { loadProblem } from '../../src/problem/load.js';
import { openBackend } from '../support/backends.js';
import { workingTime } from '../support/naive-calendar.js';
import { Random } from '../support/random.js';

const modelOf = (weight) =>
  defineModel({
    machines: { id: id(), breaks: inverseOf('breaks', 'machine') },
    breaks: { id: id(), machine: ref('machines'), from: int(), to: int() },
    tasks: {
      machine: variable('machines'),
      start: variable({ min: 0, max: 300 }),
      work: variable({ min: 0, max: 40 }),
    },
  }).constraints(({ forEach }) => ({
    Time: forEach('tasks').penalize('soft', (task) => weight(calendar(task.machine.breaks, 'from', 'to'), task)),
  }));
const problemOf = (breaks, task) => ({
  machines: breaks.map((_, id) => ({ id })),
  breaks: breaks.flatMap((own, machine) =>
    own.map(([from, to], at) => ({ id: `${machine} ${at}`, machine, from, to })),
  ),
  tasks: [{ machine: 0, ...task }],
});

// Open before 4, from 6 to 9, from 14 to 20, and from 22.
const breaks = [[20, 22], [9, 12], [4, 6], [11, 14], [17, 17]]; // prettier-ignore
test.each([
  ['end', 0, 4, 4],
  ['end', 0, 5, 7],
  ['end', 5, 10, 23],
  ['end', 5, 0, 5],
  ['earliestStart', 0, 4, 0],
  ['earliestStart', 1, 4, 14],
  ['earliestStart', 1, 7, 22],
  ['earliestStart', 9, 0, 14],
  ['workBetween', 2, 15, 6],
])('%s(%i, %i) is %i', (method, start, work, expected) => {
  const model = modelOf((hours, task) => hours[method](task.start, task.work));
  expect(0 - explain(model, problemOf([breaks], { start, work })).score.soft).toBe(expected);
});

test.each([
  ['start', 'earliestStart'],
  ['end', 'end'],
])('on long calendars, both back ends find the %s that a walk does', async (query, method) => {
  const random = new Random(3);
  const drawn = () => [random.int(0, 280)].flatMap((from) => [from, from + random.int(0, 4)]);
  const calendars = [0, 1, 12, 40].map((count) => random.times(count, count, drawn));
  const node = modelNode(modelOf((hours, task) => hours[method](task.start, task.work)));
  const data = loadProblem(node.schema, problemOf(calendars, { start: 0, work: 0 }));
  const plan = buildPlan(node, data);
  for (const backend of ['js', 'wasm']) {
    const { scorer } = await openBackend(backend, plan, data, encodeRecords(plan, data.initial));
    for (let round = 0; round < 300; round++) {
      const [machine, start, work] = [random.int(0, 3), random.int(0, 300), random.int(0, 40)];
      plan.variables.forEach(({ table, cell }, at) => scorer.write(table.first, cell, [machine, start, work][at]));
      scorer.propagate();
      const own = calendars[machine].map((times) => times.map(BigInt));
      expect(scorer.penalties[1]).toBe(Number(workingTime(query, own, BigInt(start), BigInt(work))));
      scorer.commit();
    }
  }
});

test('a start variable keeps a task clear of the breaks', async () => {
  const model = modelOf((_, task) => task.start).constraints(({ forEach }) => ({
    Unbroken: forEach('tasks').penalize('hard', ({ machine, start }) =>
      calendar(machine.breaks, 'from', 'to').end(start, 5).minus(start).minus(5),
    ),
  }));
  const { score } = await solve(model, problemOf([breaks], {}), { termination: { moves: 5000 } });
  expect(`${score}`).toBe('0hard/-14soft');
});

describe('in a zone', () => {
  const zone = 'Europe/Oslo';
  const weekdays = [{ days: [1, 2, 3, 4, 5], from: '08:00', to: '16:00' }];
  // The clocks go forward on Sunday 30 March.
  const hours = { zone, from: '2025-03-28', to: '2025-04-01', shifts: weekdays, holidays: ['2025-03-31'] };

  test('weekly hours leave the nights, the weekend and the holiday as breaks', () => {
    expect(breaksOutside(hours).map(({ from, to }) => `${from.slice(5, 16)} ${to.slice(5, 16)}`)).toEqual([
      '03-27T23:00 03-28T07:00',
      '03-28T15:00 04-01T06:00',
      '04-01T14:00 04-01T22:00',
    ]);
  });

  test('a night shift runs into the next day, also from the day before the first', () => {
    const shifts = [{ days: [4, 6], from: '22:00', to: '06:00' }];
    expect(breaksOutside({ ...hours, to: '2025-03-29', shifts })).toEqual([
      { from: '2025-03-28T05:00:00.000Z', to: '2025-03-29T21:00:00.000Z' },
    ]);
  });

  test.each([
    [{ zone: 'Oslo' }, 'zone is "Oslo"'],
    [{ holidays: ['2025-02-30'] }, 'holidays[0] is "2025-02-30"'],
    [{ to: '2025-01-01' }, 'to is "2025-01-01"'],
    [{ shifts: [{ days: [0], from: '8:00', to: '9:00' }] }, 'shifts[0].days[0] is 0'],
    [{ shifts: [{ days: [1], from: '8:00', to: '25:00' }] }, 'shifts[0].to is "25:00"'],
  ])('the hours %j are refused', (change, message) => {
    expect(() => breaksOutside({ ...hours, ...change })).toThrow(message);
  });

  const shop = defineModel({
    parameters: { now: instant({ zone }) },
    breaks: { id: id(), from: instant(), to: instant() },
    lathes: { id: id(), breaks: refs('breaks'), queue: listVariable('parts') },
    parts: {
      id: id(),
      minutes: int(),
      lathe: ownerOf('lathes', 'queue'),
      previous: previousIn('lathes', 'queue'),
      start: shadow(instant({ zone })),
      end: shadow(instant({ zone })),
    },
  })
    .shadows(({ parameters }) => ({
      parts: {
        start: ({ lathe, previous }) =>
          calendar(lathe.breaks, 'from', 'to').earliestStart(previous.end.orElse(parameters.now)),
        end: ({ lathe, start, minutes }) => calendar(lathe.breaks, 'from', 'to').end(start, minutes),
      },
    }))
    .constraints(({ forEach, parameters }) => ({
      Power: forEach('parts')
        .groupBy(({ start, end }) => [overload(start, end, 900, 1000)])
        .penalize('hard', (excess) => excess),
      Makespan: forEach('parts')
        .groupBy(({ end }) => [max(end)])
        .penalize('soft', (end) => parameters.now.minutesUntil(end)),
    }));
  const queueOf = (minutes, rows = breaksOutside(hours)) => ({
    parameters: { now: '2025-03-28T05:00+01:00' },
    breaks: rows.map((row, id) => ({ id, ...row })),
    lathes: [{ id: 'lathe', breaks: [...rows.keys()], queue: [...minutes.keys()] }],
    parts: minutes.map((minutes, id) => ({ id, minutes })),
  });

  test.each(['wasm', 'js'])('a queue on the %s back end pauses over them', async (backend) => {
    const { solution } = await solve(shop, queueOf([420, 90]), { backend, termination: { moves: 0 } });
    expect(solution.parts.flatMap(({ start, end }) => [start, end].map((time) => Date.parse(time)))).toEqual(
      ['03-28T08:00+01:00', '03-28T15:00+01:00', '03-28T15:00+01:00', '04-01T08:30+02:00'].map((time) =>
        Date.parse(`2025-${time}`),
      ),
    );
  });

  test('5,000 tasks over ten years stay within exact numbers', () => {
    const rows = breaksOutside({ zone, from: '2025-03-28', to: '2035-03-28', shifts: weekdays });
    // An hour each is 125 weeks of work, which end on a Thursday in summer time.
    const { score } = explain(shop, queueOf(new Array(5000).fill(60), rows), { matches: false });
    expect(-score.soft).toBe((125 * 7 - 1) * 1440 + 10 * 60);
  });
});

test('a calendar of the wrong fields is refused', () => {
  const using = (...names) => modelOf((_, { machine }) => calendar(machine.breaks, ...names).end(0, 1));
  expect(() => using('from', 'too')).toThrow('breaks has no field "too"');
  expect(() => using('from', 'machine')).toThrow('breaks.machine cannot bound a break');
  expect(() => modelOf((hours) => hours.end(0, 1.5))).toThrow('whole numbers');
});
