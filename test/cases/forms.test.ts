// Needs that real models have: calendars, sets, gaps in data, and rules that change at run time.
import Ajv from 'ajv';
import { describe, expect, test, vi } from 'vitest';
import {
  bool,
  checkProblem,
  ConfigError,
  createScoreDirector,
  date,
  decimal,
  defineModel,
  explain,
  findConflict,
  id,
  instant,
  int,
  LimitError,
  listVariable,
  matrix,
  nullable,
  optimize,
  previousIn,
  problemSchema,
  ref,
  refs,
  replan,
  shadow,
  solve,
  text,
  variable,
} from '../../src/index.js';
import { readCsv, readWorkbook, writeCsv, writeWorkbook } from '../../src/tables/index.js';
import { managerOf, until } from '../manager/support.js';

vi.setConfig({ testTimeout: 60_000 });

const termination = { moves: 2000 };
const solved = async (model, problem) => (await solve(model, problem, { termination, assertions: 'full' })).solution;

describe('days', () => {
  async function shifted(field, method, from, days) {
    const model = defineModel({ jobs: { from: field, days: int(), to: shadow(field) } }).shadows(() => ({
      jobs: { to: (job) => job.from[method](job.days) },
    }));
    return (await solved(model, { jobs: days.map((count) => ({ from, days: count })) })).jobs.map(({ to }) => to);
  }

  test('plusDays keeps the time on the clock, and moves on from one that is skipped', async () => {
    const time = instant({ zone: 'America/New_York' });
    expect(await shifted(time, 'plusDays', '2024-03-09T02:30', [-1, 1, 2])).toEqual([
      '2024-03-08T07:30:00.000Z',
      '2024-03-10T07:30:00.000Z',
      '2024-03-11T06:30:00.000Z',
    ]);
    expect(await shifted(time, 'plusDays', '2024-11-02T01:30', [1])).toEqual(['2024-11-03T05:30:00.000Z']);
  });

  test('plusWorkingDays passes over weekends, from a Friday and from a Saturday', async () => {
    const days = async (from) =>
      (await shifted(date(), 'plusWorkingDays', from, [-5, -1, 0, 1, 6])).map((day) => day.slice(5));
    expect(await days('2025-03-07')).toEqual(['02-28', '03-06', '03-07', '03-10', '03-17']);
    expect(await days('2025-03-08')).toEqual(['03-03', '03-07', '03-10', '03-10', '03-17']);
  });

  test('a date with a time is refused', () => {
    const [error] = checkProblem(defineModel({ jobs: { due: date() } }), { jobs: [{ due: '2025-03-07T09:00' }] });
    expect(error.message).toContain('a date with no time');
  });
});

describe('steps', () => {
  const time = instant({ zone: 'Europe/Oslo' });
  const meeting = defineModel({
    talks: {
      id: id(),
      ready: time,
      due: time,
      start: variable(time, { min: 'ready', max: 'due', step: 15 }),
      seats: variable({ min: 5, max: 40, step: 10 }),
    },
  }).constraints(({ forEach }) => ({
    Early: forEach('talks').penalize('soft', (talk) => talk.ready.minutesUntil(talk.start)),
    Roomy: forEach('talks').reward('soft', (talk) => talk.seats),
  }));
  const talk = { id: 1, ready: '2025-01-06T09:05', due: '2025-01-06T12:00' };
  const best = { start: '2025-01-06T08:15:00.000Z', seats: 35 };

  test('every search keeps to them', async () => {
    expect((await solved(meeting, { talks: [talk] })).talks[0]).toMatchObject(best);
    expect((await optimize(meeting, { talks: [talk] })).solution.talks[0]).toMatchObject(best);
  });

  test('a value between two is refused', () => {
    const errors = checkProblem(meeting, { talks: [{ ...talk, start: '2025-01-06T09:20', seats: 10 }] });
    expect(errors.map(({ message }) => message)).toEqual([
      expect.stringContaining('in steps of 15 minutes'),
      expect.stringContaining('the range 5 to 40 in steps of 10'),
    ]);
    expect(() => variable({ min: 0, max: 9, step: 0.5 })).toThrow('step is 0.5');
  });

  test('a replan keeps a time that still fits, and moves one that does not', async () => {
    const published = { talks: [1, 2].map((id) => ({ ...talk, id, start: '2025-01-06T10:00', seats: 15 })) };
    const talks = [talk, { ...talk, id: 2, ready: '2025-01-06T10:40' }];
    const { solution } = await replan(meeting, published, { talks }, { termination });
    expect(solution.talks.map(({ start }) => start)).toEqual(['2025-01-06T09:00:00.000Z', '2025-01-06T09:45:00.000Z']);
  });

  test('a time goes through CSV and a workbook and back', async () => {
    const plan = { talks: [{ ...talk, ...best }] };
    const copies = [
      readCsv(meeting, writeCsv(meeting, plan)),
      await readWorkbook(meeting, await writeWorkbook(meeting, plan)),
    ];
    expect(copies.map((copy) => explain(meeting, copy).score.soft)).toEqual([25, 25]);
  });

  test('dates and missing roads go through CSV and a workbook and back', async () => {
    const model = defineModel({ towns: { id: id(), fair: date(), to: matrix('towns', nullable(int())) } }).constraints(
      ({ forEach }) => ({
        Roads: forEach('towns')
          .join('towns')
          .penalize('soft', (from, to) => from.to.at(to).orElse(from.fair.weekday())),
      }),
    );
    const plan = {
      towns: [
        { id: 'a', fair: '2025-03-07', to: [0, null] },
        { id: 'b', fair: '2025-03-08', to: [10, 0] },
      ],
    };
    const copies = [readCsv(model, writeCsv(model, plan)), await readWorkbook(model, await writeWorkbook(model, plan))];
    expect(copies.map((copy) => explain(model, copy).score.soft)).toEqual([-15, -15]);
  });

  test('a date steps by days', async () => {
    const model = defineModel({
      jobs: { day: variable(date(), { min: '2025-03-03', max: '2025-03-30', step: 7 }) },
    }).constraints(({ forEach }) => ({
      Early: forEach('jobs')
        .filter((job) => job.day.lt('2025-03-18'))
        .penalize('hard'),
    }));
    expect((await solved(model, { jobs: [{}] })).jobs[0].day).toBe('2025-03-24');
  });
});

describe('shadows', () => {
  const time = instant({ zone: 'UTC' });
  const schema = {
    vans: { id: id(), route: listVariable('stops') },
    stops: {
      id: id(),
      x: int(),
      opens: time,
      due: time,
      previous: previousIn('vans', 'route'),
      arrival: shadow(time),
      late: shadow(bool()),
      first: shadow(ref('stops')),
    },
  };
  const formulas = {
    arrival: (stop) =>
      stop.previous.arrival.plusMinutes(stop.x.minus(stop.previous.x).abs()).orElse(stop.opens).max(stop.opens),
    late: (stop) => stop.arrival.gt(stop.due),
    first: (stop) => stop.previous.first.orElse(stop),
  };
  const stop = (id, x, due) => ({ id, x, opens: '2025-01-06T08:00Z', due: `2025-01-06T${due}Z` });
  const problem = { vans: [{ id: 1 }], stops: [stop('c', 30, '08:30'), stop('a', 0, '08:00'), stop('b', 10, '08:10')] };

  test('may be instants, conditions and rows', async () => {
    const model = defineModel(schema)
      .shadows(() => ({ stops: formulas }))
      .constraints(({ forEach }) => ({
        Late: forEach('stops').penalize('hard', (each) => each.due.minutesUntil(each.arrival).max(0)),
        Distance: forEach('stops').penalize('soft', (each) => each.x.minus(each.previous.x).abs().orElse(0)),
      }));
    const solution = await solved(model, problem);
    const last = { arrival: '2025-01-06T08:30:00.000Z', late: false, first: 'a' };
    expect(solution.stops[0]).toMatchObject(last);
    expect(createScoreDirector(model, solution).solution.stops[0]).toMatchObject(last);
  });

  test('cannot read what changes through one that is a row', () => {
    const model = defineModel(schema).shadows(() => ({
      stops: { ...formulas, late: (each) => each.first.arrival.gt(each.due) },
    }));
    expect(() => explain(model, problem)).toThrow('only facts through the shadow stops.first');
  });

  const project = defineModel({
    jobs: { id: id(), after: refs('jobs'), days: variable({ min: 1, max: 9 }), end: shadow(int()) },
  })
    .shadows(() => ({
      jobs: {
        end: (job) =>
          job.after
            .max((earlier) => earlier.end)
            .orElse(0)
            .plus(job.days),
      },
    }))
    .constraints(({ forEach }) => ({ Ends: forEach('jobs').penalize('soft', (job) => job.end) }));

  test('may wait for the latest of a set', () => {
    const jobs = [
      { id: 'roof', after: ['walls', 'beams'], days: 1 },
      { id: 'walls', after: [], days: 3 },
      { id: 'beams', after: [], days: 5 },
    ];
    expect(explain(project, { jobs }).score.soft).toBe(-(6 + 3 + 5));
  });

  test('takes a set of any size, where a constraint takes up to 32', () => {
    const jobs = Array.from({ length: 34 }, (_, id) => ({ id, after: [...Array(id).keys()], days: 1 }));
    expect(explain(project, { jobs }).score.soft).toBe((-34 * 35) / 2);
    const direct = project.constraints(({ forEach }) => ({
      Waits: forEach('jobs').penalize('soft', (job) => job.after.sum((earlier) => earlier.days)),
    }));
    expect(() => explain(direct, { jobs })).toThrow(LimitError);
  });
});

describe('streams', () => {
  const stays = defineModel({
    stays: { id: id(), kind: text(), first: variable({ min: 0, max: 9 }), last: variable({ min: 0, max: 1e6 }) },
  });
  const problem = {
    stays: [
      { id: 10, kind: 'a', first: 2, last: 4 },
      { id: 9, kind: 'b', first: 5, last: 1 },
      { id: 'x', kind: 'c', first: 7, last: 7 },
    ],
  };
  const total = (rule) =>
    -explain(
      stays.constraints((builder) => ({ X: rule(builder) })),
      problem,
    ).score.soft;

  test('a range that ends before it starts is empty, and one of no useful bound is refused', () => {
    const days =
      (last) =>
      ({ forEach }) =>
        forEach('stays')
          .flatten((stay) => stay.first.through(last(stay)))
          .penalize('soft', (_, day) => day);
    expect(total(days((stay) => stay.last.min(20)))).toBe(2 + 3 + 4 + 7);
    expect(() => total(days((stay) => stay.last))).toThrow('through() could give from 0 to 1000001 numbers');
  });

  test('numeric ids are ordered by size, and before strings', () => {
    const pairs = ({ forEach }) => forEach('stays').join('stays', (a, b) => a.id.lt(b.id));
    expect(total((builder) => pairs(builder).penalize('soft', (a) => a.first))).toBe(5 + 5 + 2);
    expect(() =>
      total(({ forEach }) =>
        forEach('stays')
          .filter((stay) => stay.kind.lt('b'))
          .penalize('soft'),
      ),
    ).toThrow('Text has no order');
  });

  test('the pairs of a filtered table have both rows passing', () => {
    const some = ({ forEach }) => forEach('stays').filter((stay) => stay.kind.oneOf(['a', 'c']));
    expect(
      total((builder) => builder.forEachPair(some(builder)).penalize('soft', (a, b) => a.first.times(b.first))),
    ).toBe(14);
  });
});

describe('a matrix', () => {
  function drive(type, to) {
    const model = defineModel({
      places: { id: id(), to: matrix('places', type) },
      trips: { from: ref('places'), end: variable('places') },
    }).constraints(({ forEach }) => ({
      Drive: forEach('trips').penalize('soft', (trip) => trip.from.to.at(trip.end).orElse(999)),
    }));
    return -explain(model, {
      places: [
        { id: 'a', to },
        { id: 'b', to: [5, 0] },
      ],
      trips: [{ from: 'a', end: 'b' }],
    }).score.soft;
  }

  test.each([[[0, null]], [[0, Infinity]], [{ a: 0 }], [Float32Array.of(0, Infinity)]])(
    'has no road in %j, if it is nullable',
    (to) => {
      expect(drive(nullable(int()), to)).toBe(999);
      expect(() => drive(int(), to)).toThrow("declare matrix('places', nullable(...))");
    },
  );

  test('takes single precision for the number that it stands for, and rounds only when asked', () => {
    expect(drive(decimal(1), Float32Array.of(0, 123.4))).toBe(123.4);
    expect(() => drive(decimal(1), Float32Array.of(0, 123.45))).toThrow('{ round: true }');
    expect(drive(decimal(2, { round: true }), [0, 1.005])).toBe(1.01);
    expect(drive(nullable(int({ round: true })), [0, 123.4])).toBe(123);
  });
});

describe('rules at run time', () => {
  const dial = defineModel({ dials: { id: id(), at: variable({ min: 0, max: 9 }) } }).constraints(({ forEach }) => ({
    Low: forEach('dials').penalize('soft', (each) => each.at),
    High: forEach('dials').penalize('soft', (each) => each.at.negated().plus(9).times(2)),
    Off: undefined,
  }));
  const problem = { dials: [{ id: 1, at: 4 }] };
  const totals = (model) => explain(model, problem).constraints.map(({ name, score }) => `${name} ${score}`);

  test('one is left out, replaced in its place, or removed', () => {
    expect(totals(dial)).toEqual(['Low 0hard/-4soft', 'High 0hard/-10soft']);
    const replacing = (rules) => dial.constraints(rules, { replace: true });
    expect(totals(replacing(({ forEach }) => ({ Low: forEach('dials').penalize('hard') })))).toEqual([
      'Low -1hard/0soft',
      'High 0hard/-10soft',
    ]);
    expect(totals(replacing(() => ({ Low: undefined })))).toEqual(['High 0hard/-10soft']);
    expect(() => replacing(() => ({ Lwo: undefined }))).toThrow('Did you mean "Low"?');
  });

  test('a score as a weight moves one to another level, in every call', async () => {
    const weights = { Low: '3hard/0soft' };
    expect(`${explain(dial, problem, { weights }).score}`).toBe('-12hard/-10soft');
    expect(`${(await solve(dial, problem, { termination, weights })).score}`).toBe('0hard/-18soft');
    expect(`${(await optimize(dial, problem, { weights })).score}`).toBe('0hard/-18soft');
    expect(`${(await replan(dial, problem, problem, { termination, weights, maxChanges: 1 })).score}`).toBe(
      '0hard/-18soft',
    );
    const conflict = await findConflict(dial, problem, { weights: { ...weights, High: '1hard/0soft' } });
    expect(conflict.summary).toMatch(/Low[^]*High/);
  });

  test.each(['1hard/1soft', '-1hard/0soft', '1hard/0medium/0soft', 'hard', '2'])('%s is no weight', (Low) => {
    expect(() => explain(dial, problem, { weights: { Low } })).toThrow(ConfigError);
  });

  test('a running job is reweighted, and keeps its weights through a change that is refused', async () => {
    const job = managerOf(dial, { termination, worker: false }).solve(1, problem, { daemon: true });
    async function after(change) {
      await job.change(change);
      await until(() => job.status === 'idle');
      return `${job.best.score}`;
    }
    expect(await after({ type: 'reweight', weights: { Low: 5 } })).toBe('0hard/-18soft');
    await expect(job.change({ type: 'reweight', weights: { Lwo: 1 } })).rejects.toThrow('Did you mean "Low"?');
    expect(await after({ type: 'add', table: 'dials', rows: [{ id: 2 }] })).toBe('0hard/-36soft');
    expect(await after({ type: 'reweight', weights: { High: '1hard/0soft' } })).toBe('0hard/-90soft');
    expect(await after({ type: 'reweight', weights: { Low: null } })).toBe('0hard/-18soft');
  });
});

describe('checking a problem', () => {
  const school = defineModel({
    parameters: { opens: instant() },
    rooms: { id: id(), seats: int(), to: matrix('rooms', nullable(int())), queue: listVariable('talks') },
    talks: {
      id: id(),
      note: nullable(text()),
      fits: refs('rooms'),
      room: variable('rooms'),
      hour: variable({ min: 8, max: 17 }),
    },
  });
  const sound = {
    parameters: { opens: '2025-01-06T08:00Z' },
    rooms: [{ id: 'hall', seats: 9, to: [null] }],
    talks: [{ id: 1, fits: ['hall'], room: null, extra: true }],
  };

  test('gives every error with its path, and they survive JSON', () => {
    const errors = checkProblem(school, {
      parameters: { opens: 'soon' },
      rooms: [{ id: 'hall', seats: 1.5, to: { hall: 'far' }, queue: [1, 7] }],
      talks: [
        { id: 1, fits: ['hall', 'hal'], hour: 20 },
        { id: 1, fits: [], room: 'attic' },
        { id: 3, fits: [], note: 5 },
      ],
    });
    expect(errors.map(({ path }) => path.join('.')).sort()).toEqual([
      'parameters.opens',
      'rooms.0.queue.1',
      'rooms.0.seats',
      'rooms.0.to.hall',
      'talks.0.fits.1',
      'talks.0.hour',
      'talks.1.id',
      'talks.1.room',
      'talks.2.note',
    ]);
    expect(JSON.parse(JSON.stringify(errors[0]))).toEqual({
      name: 'ProblemError',
      message: expect.stringContaining('has that id too'),
      path: ['talks', 1, 'id'],
    });
    expect(checkProblem(school, sound)).toEqual([]);
  });

  test('stops at tables that cannot be read', () => {
    expect(checkProblem(school, { rooms: [null], talks: [] }).map(({ path }) => path)).toEqual([
      ['parameters'],
      ['rooms', 0],
    ]);
    expect(checkProblem(school, 5).map(({ path }) => path)).toEqual([[]]);
  });

  test('the JSON Schema takes a problem and its solution, and refuses wrong types', async () => {
    const fits = new Ajv().compile(problemSchema(school));
    expect([fits(sound), fits(await solved(school, sound))]).toEqual([true, true]);
    for (const fault of [{ hour: 20 }, { fits: undefined }, { note: 5 }, { id: null }]) {
      expect(fits({ ...sound, talks: [{ ...sound.talks[0], ...fault }] })).toBe(false);
    }
  });
});
