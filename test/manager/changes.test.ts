import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { defineModel, explain, id, int, JobError, nullable, pinned, refs, variable } from '../../src/index.js';
import { Opener } from '../../src/manager/replanning.js';
import { dials, packing, panel, parcels, rows, spread, tour, town } from '../solver/support.js';
import { ENDLESS, managerOf, until, watchedWorkers } from './support.js';

const roster = defineModel({
  parameters: { rate: int() },
  employees: { id: id(), wage: nullable(int()) },
  shifts: { id: id(), able: refs('employees'), fixed: pinned(), employee: variable('employees', { among: 'able' }) },
}).constraints(({ forEach, parameters }) => ({
  Wages: forEach('shifts').penalize('soft', ({ employee }) => employee.wage.times(parameters.rate)),
}));

const STAFF = ['ann', 'bob', 'cat'];
const week = () => ({
  parameters: { rate: 1 },
  employees: STAFF.map((id, index) => ({ id, wage: 1 + index })),
  shifts: rows(6, (id) => ({ id, able: STAFF, employee: STAFF[id % 3] })),
});
const holders = (job) => job.best.solution.shifts.map(({ employee }) => employee);

/** With construction alone, nothing moves that a change has not touched. */
async function daemonOf(model, problem, options = {}) {
  const manager = managerOf(model, { phases: [{ type: 'construction' }], worker: false });
  const job = manager.solve(1, problem, { daemon: true, ...options });
  await until(() => job.status === 'idle');
  return job;
}

describe('changes', () => {
  test('TF 149: one employee leaves and one joins; the rest carries over, and no later event names the one who left', async () => {
    const seen = [];
    const job = managerOf(roster).solveAndListen(1, week(), {
      // A search that never ends and never improves.
      phases: [{ type: 'construction' }, { type: 'algorithm', step() {} }],
      ...ENDLESS,
      onBest: ({ solution }) => seen.push(JSON.stringify(solution)),
    });
    await until(() => job.best);
    await job.change(
      { type: 'remove', table: 'employees', ids: ['bob'] },
      { type: 'add', table: 'employees', rows: [{ id: 'dan', wage: 0 }] },
      { type: 'update', table: 'shifts', id: 1, fields: { able: ['ann', 'dan'] } },
    );
    expect(holders(job)).toEqual(['ann', 'dan', 'cat', 'ann', 'ann', 'cat']);
    await job.terminateEarly();
    expect(seen.map((text) => text.includes('bob'))).toEqual([true, false]);
  });

  test('a change resolves only once the consumer has finished with a solution that holds it', async () => {
    let saved;
    const job = managerOf(packing, { ...ENDLESS, bestInterval: 0 }).solveAndListen(1, parcels(8, 60), {
      async onBest({ solution }) {
        await new Promise((resolve) => setTimeout(resolve, 20));
        saved = solution;
      },
    });
    await until(() => saved);
    await job.change(
      { type: 'set', table: 'items', id: 'i3', variable: 'bin', value: 'b5' },
      { type: 'pin', table: 'items', id: 'i3' },
    );
    expect(saved.items[3]).toMatchObject({ bin: 'b5', locked: true });
    const { solution, score } = await job.terminateEarly();
    expect([solution.items[3].bin, `${score}`]).toEqual(['b5', `${explain(packing, solution).score}`]);
    await expect(job.change({ type: 'pin', table: 'items', id: 'i3' })).rejects.toThrow('The job 1 is not solving');
  });

  test('a burst is one round, and an invalid change in it is rejected alone', async () => {
    const { worker, tasks } = watchedWorkers();
    const job = managerOf(packing, { ...ENDLESS, worker }).solve(1, parcels(8, 60));
    await until(() => job.best);
    const add = (id) => job.change({ type: 'add', table: 'items', rows: [{ id, size: 1 }] });
    await expect(add('i0')).rejects.toThrow('has that id too');
    expect(tasks).toHaveLength(1);
    const settled = await Promise.allSettled(rows(200, (index) => add(index === 77 ? 'i1' : `new ${index}`)));
    expect(settled.flatMap(({ status }, index) => (status === 'rejected' ? index : []))).toEqual([77]);
    expect([job.best.solution.items.length, job.best.score.unassigned]).toEqual([259, 0]);
    expect(job.stats).toMatchObject({ rounds: 2, changes: 199 });
  });

  test('a burst with many invalid changes is loaded once, and each error names its row', async () => {
    const job = await daemonOf(roster, week());
    const open = vi.spyOn(Opener.prototype, 'open');
    onTestFinished(() => open.mockRestore());
    const hire = (id, wage) => job.change({ type: 'add', table: 'employees', rows: [{ id, wage }] });
    const outcomes = await Promise.allSettled([
      ...rows(60, (at) => hire(`new ${at}`, at % 20 === 10 ? 'high' : 9)),
      hire('new 10', 9),
      job.change({ type: 'update', table: 'employees', id: 'new 0', fields: { wage: 1.5 } }),
      job.change({ type: 'update', table: 'shifts', id: 0, fields: { able: ['ann', 'new 1'] } }),
      job.change({ type: 'set', table: 'shifts', id: 1, variable: 'employee', value: 'zed' }),
    ]);
    expect(outcomes.flatMap(({ reason }) => reason?.message.split(', but')[0] ?? [])).toEqual([
      'employees[13] (id "new 10"): wage is "high"',
      'employees[32] (id "new 30"): wage is "high"',
      'employees[51] (id "new 50"): wage is "high"',
      'employees[3] (id "new 0"): wage is 1.5',
      'shifts[1] (id 1): employee is "zed"',
    ]);
    expect(open).toHaveBeenCalledTimes(1);
    expect(job.best.solution.employees).toHaveLength(3 + 57 + 1);
  });

  test('a change that fails only when it is scored is rejected too', async () => {
    const job = await daemonOf(roster, week());
    const wage = (id, wage) => job.change({ type: 'update', table: 'employees', id, fields: { wage } });
    const [bad, good] = await Promise.allSettled([wage('ann', null), wage('bob', 10)]);
    expect([bad.reason.message, good.status]).toEqual([expect.stringContaining('"Wages" is null'), 'fulfilled']);
    expect(job.best.score.soft).toBe(-2 * (1 + 10 + 3));
  });

  test.each([
    [{ type: 'ad' }, 'change.type is "ad", which is not a choice'],
    [{ type: 'add', table: 'shift', rows: [] }, 'Did you mean "shifts"?'],
    [{ type: 'add', table: 'shifts', rows: [null] }, 'shifts[6] is null'],
    [{ type: 'remove', table: 'shifts' }, 'change.ids is missing, but it must be an array'],
    [{ type: 'update', table: 'employees', id: 'anne', fields: {} }, 'Did you mean "ann"?'],
    [{ type: 'update', table: 'employees', id: 'ann', fields: { wage: 1.5 } }, 'wage is 1.5'],
    [{ type: 'set', table: 'shifts', id: 0, variable: 'able', value: [] }, 'shifts has no variable or list "able"'],
    [{ type: 'update', table: 'shifts', id: 0, fields: { able: ['bob'], employee: 'cat' } }, 'that is not in able'],
    [{ type: 'pin', table: 'employees', id: 'ann' }, 'Add pinned() to it'],
    [{ type: 'merge', problem: { shifts: [] } }, 'The problem has no parameters'],
  ])('%j is refused, with the rest of its call', async (change, message) => {
    const job = await daemonOf(roster, week());
    const good = { type: 'update', table: 'parameters', fields: { rate: 2 } };
    await expect(job.change(change)).rejects.toThrow(message);
    await expect(job.change(good, change)).rejects.toThrow();
    await job.change({ type: 'remove', table: 'shifts', ids: [5] });
    expect(job.best.score.soft).toBe(-9);
    await job.change(good);
    expect(job.best.score.soft).toBe(-18);
  });

  test('a resubmitted problem keeps assignments by id, unless it gives its own or rules them out', async () => {
    const job = await daemonOf(roster, week());
    const able = ['cat', 'ann'];
    const shifts = [
      { id: 'new', able },
      { id: 5, able, employee: null },
      { id: 4, able },
      { id: 3, able, employee: 'cat' },
      { id: 2, able: ['ann'] },
    ];
    const employees = week().employees.filter(({ id }) => id !== 'bob');
    await job.change({ type: 'merge', problem: { ...week(), employees, shifts } });
    expect(holders(job)).toEqual(['ann', 'cat', 'ann', 'cat', 'ann']);
    expect(shifts[1].employee).toBeNull();
  });

  test('lists carry over too, and a list that is set takes its elements from the others', async () => {
    const job = await daemonOf(tour, town(2, 6));
    const routes = () => job.best.solution.vans.map(({ route }) => route);
    await job.change({ type: 'set', table: 'vans', id: 'v0', variable: 'route', value: [3, 4, 2, 0] });
    expect(routes()).toEqual([
      [3, 4, 2, 0],
      [1, 5],
    ]);
    const stops = town(2, 6).stops.filter((stop) => stop.id !== 2);
    await job.change({ type: 'merge', problem: { vans: [{ id: 'v1', route: [0, 1, 5] }, { id: 'v0' }], stops } });
    expect(routes()).toEqual([
      [0, 1, 5],
      [3, 4],
    ]);
  });

  test('a change to a job that waits for a slot is in its first solution', async () => {
    const manager = managerOf(dials, ENDLESS, { parallelism: 1 });
    const [first, onBest] = [manager.solve(1, panel(50)), vi.fn()];
    manager.solve(2, panel(50), { onBest });
    const change = manager.change(2, { type: 'remove', table: 'dials', ids: [0] });
    await first.terminateEarly();
    await change;
    expect(onBest.mock.calls[0][0].solution.dials).toHaveLength(49);
    await expect(manager.change(1, { type: 'remove', table: 'dials', ids: [0] })).rejects.toThrow(JobError);
  });

  test('a stop right after a change leaves a complete solution', async () => {
    const job = await daemonOf(roster, week());
    const change = job.change({ type: 'add', table: 'shifts', rows: [{ id: 6, able: STAFF }] }).catch(String);
    await until(() => job.stats.rounds === 2);
    const { solution, score } = await job.terminateEarly();
    expect([score.unassigned, solution.shifts.length]).toEqual([0, (await change) ? 6 : 7]);
  });
});

test('TF 570: a daemon idles without a slot and says so; a change wakes it; bests are throttled but the last arrives', async () => {
  const manager = managerOf(dials, { termination: { moves: 50_000 }, bestInterval: '1h' }, { parallelism: 1 });
  const events = [];
  const job = manager.solveAndListen(1, panel(50), {
    daemon: true,
    onBest: ({ score }) => events.push(score.soft),
    onIdle: ({ score }) => events.push(`${job.status} at ${score}`),
  });
  await until(() => events.length === 3);
  expect(events).toEqual([-(50 * 99 - 5 * 45), 0, 'idle at 0']);
  await manager.solve(2, panel(5)).result;

  await job.change({ type: 'update', table: 'dials', id: 0, fields: { goal: 120 } });
  await until(() => events.length === 6);
  expect(events.slice(3)).toEqual([-120, -21, 'idle at -21']);
  expect(await job.terminateEarly()).toMatchObject({ reason: 'aborted', stats: { rounds: 2, moves: 100_000 } });
});

describe('after a change', () => {
  const addItem = (job, id) => job.change({ type: 'add', table: 'items', rows: [{ id, size: 1 }] });

  test('partitioned search runs once, construction and local search again, and a phase with a condition when it holds', async () => {
    const [started, asked] = [[], []];
    const partitioner = ({ bins, items }) =>
      [0, 1].map((half) => ({ bins, items: items.slice(10 * half, 10 * half + 10) }));
    const run = ({ runs, changes, unassigned, problem }) =>
      asked.push([runs, changes, unassigned, problem.items.length]) > 1;
    const job = await daemonOf(packing, parcels(4, 20), {
      onPhaseStart: ({ phase }) => started.push(phase),
      phases: [
        { type: 'partitioned', partitioner, run: 'firstRunOnly', termination: { moves: 1000 } },
        { type: 'construction' },
        { type: 'localSearch', termination: { moves: 1000 } },
        { type: 'polish', run },
      ],
    });
    const rounds = [started.splice(0)];
    for (const id of ['a', 'b']) {
      await addItem(job, id);
      await until(() => job.status === 'idle');
      rounds.push(started.splice(0));
    }
    const usual = ['construction', 'localSearch'];
    expect(rounds).toEqual([['partitioned', ...usual, 'polish'], usual, [...usual, 'polish']]);
    expect(asked).toEqual([
      [1, 1, 1, 21],
      [1, 2, 1, 22],
    ]);
  });

  // The clock is the test's own: it jumps 40 minutes at each change, of a limit of one hour.
  test.each([
    ['the job', 'restart', 'active'],
    ['the job', 'keepDeadline', 'time limit'],
    ['a phase', 'restart', 'active'],
    ['a phase', 'keepDeadline', 'time limit'],
  ])('the time limit of %s with %s', async (scope, afterChange, expected) => {
    const [realNow, termination] = [performance.now.bind(performance), { any: [{ time: '1h', afterChange }] }];
    let skipped = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => realNow() + skipped);
    const config = scope === 'the job' ? { termination } : { phases: [{ type: 'localSearch', termination }] };
    const job = managerOf(packing, { ...config, worker: false }).solve(1, spread(8, 60));
    const searchOn = async () => {
      const { moves } = job.stats;
      await until(() => job.stats.moves > moves + 5000 || job.status !== 'active');
    };
    await searchOn();
    skipped += 40 * 60_000;
    await addItem(job, 'a');
    await searchOn();
    skipped += 40 * 60_000;
    await searchOn();
    await searchOn();
    expect(job.status === 'active' ? 'active' : (await job.result).reason).toBe(expected);
    clock.mockRestore();
  });

  test('a deadline that has passed still lets construction place what is new', async () => {
    const phases = [{ type: 'construction' }, { type: 'localSearch' }];
    const job = await daemonOf(packing, spread(8, 60), {
      phases,
      termination: { time: 1, afterChange: 'keepDeadline' },
    });
    await addItem(job, 'a');
    expect(job.best.solution.items[60].bin).toMatch(/^b/);
  });

  test('afterChange needs a time', () => {
    expect(() => managerOf(packing, { termination: { moves: 1, afterChange: 'restart' } })).toThrow(
      'but there is none',
    );
  });
});
