import { spawnSync } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { generateCloud, generateCvrp, generateRostering, generateTimetabling } from '../../bench/generate/index.js';
import { instanceOf } from '../../bench/support.js';
import {
  compareScores,
  ConfigError,
  defineModel,
  explain,
  id,
  int,
  JobError,
  LimitError,
  ProblemError,
  solve,
  variable,
} from '../../src/index.js';
import { parcelModel, parcels as twoParcels, project } from '../cli/support.js';
import { cheapestPacking, dials, packing, panel, parcels, rows } from '../solver/support.js';
import { ENDLESS, managerOf, turn, until, watchedWorkers } from './support.js';

const SHORT = { termination: { moves: 2000 } };

test.each([
  ['cloud', generateCloud(20, 1)],
  ['timetabling', generateTimetabling(20, 1)],
  ['rostering', generateRostering(8, 1)],
  ['routes, with precompute', generateCvrp(40, 1)],
])('a worker takes the same path as solve: %s', async (name, text) => {
  const { model, problem } = instanceOf({ name, text });
  const { worker, tasks } = watchedWorkers();
  const config = { termination: { moves: 20_000 }, seed: 3 };
  const [there, here] = [
    await managerOf(model, { ...config, worker }).solve(1, problem).result,
    await solve(model, problem, config),
  ];
  expect(tasks).toEqual(['search']);
  expect([there.solution, `${there.score}`, there.reason]).toEqual([here.solution, `${here.score}`, 'move limit']);
  expect(there.stats).toMatchObject({ moves: 20_000, steps: here.stats.steps, rounds: 1, changes: 0 });
  expect(`${there.stats.phases[1].score}`).toBe(`${here.score}`);
});

test("what needs a function of the user's runs in this thread", async () => {
  const { worker, tasks } = watchedWorkers();
  const schema = { spots: { id: id(), x: int() }, cars: { id: id(), x: int(), spot: variable('spots') } };
  // 2,100 x 2,100 cells are too many to tabulate.
  const lazy = defineModel(schema).constraints(({ forEach, precompute }) => ({
    Walk: forEach('cars').penalize('soft', (car) => precompute([car, car.spot], (a, b) => Math.abs(a.x - b.x))),
  }));
  const street = { spots: rows(2100, (x) => ({ id: x, x })), cars: rows(2100, (x) => ({ id: x, x, spot: x })) };
  expect(`${(await managerOf(lazy, { ...SHORT, worker }).solve(1, street).result).score}`).toBe('0hard/0soft');

  const calculated = defineModel(schema).calculator(({ cars }) => ({
    hard: 0,
    soft: -Math.abs((cars[0].spot ?? 0) - 2),
  }));
  const lot = { spots: street.spots.slice(0, 4), cars: [{ id: 0, x: 0 }] };
  expect((await managerOf(calculated, { worker, threads: 2 }).solve(1, lot).result).solution.cars[0].spot).toBe(2);

  class Enough {
    isMet({ stats }) {
      return stats.moves > 500;
    }
  }
  const job = managerOf(packing, { worker }).solve(1, parcels(8, 60), { termination: { when: new Enough() } });
  expect((await job.result).reason).toBe('condition met');
  expect(tasks).toEqual([]);
});

test('a job in a worker leads helpers in other workers', async () => {
  const { worker, tasks } = watchedWorkers();
  const config = { threads: 2, termination: { moves: 30_000 }, worker };
  const { solution } = await managerOf(packing, config).solve(1, parcels(8, 60)).result;
  expect(tasks).toEqual(['search', 'help']);
  expect(solution).toEqual((await solve(packing, parcels(8, 60), config)).solution);
});

test('jobs wait for a slot, a finder is asked only then, and a job that has not started is cancelled', async () => {
  const manager = managerOf(packing, ENDLESS, { parallelism: 1 });
  const [find, never, onFinal] = [vi.fn(async () => parcels(3, 8)), vi.fn(), vi.fn()];
  const first = manager.solve('first', parcels(8, 60));
  const cancelled = manager.solve('cancelled', never, { onFinal });
  const last = manager.solve('last', find, { termination: { diminishedReturns: true } });
  await until(() => first.best);
  expect(['first', 'cancelled', 'last', 'other'].map(manager.status)).toEqual([
    'active',
    'scheduled',
    'scheduled',
    'not solving',
  ]);
  expect(() => manager.solve('last', find)).toThrow('The job "last" is already solving');
  expect(await manager.terminateEarly('cancelled')).toBeUndefined();
  await expect(cancelled.result).rejects.toThrow('cancelled before it started');
  expect(find).not.toHaveBeenCalled();

  await first.terminateEarly();
  expect((await last.result).score.soft).toBe(-cheapestPacking(parcels(3, 8)));
  expect([find.mock.calls, never.mock.calls, onFinal.mock.calls]).toEqual([[['last']], [], []]);
  expect(last.stats.waitedSeconds).toBeGreaterThan(0);
  expect(manager.job('last')).toBeUndefined();
});

test('a stop does not wait for a finder, and a problem is taken as it was when submitted', async () => {
  const manager = managerOf(dials, SHORT, { parallelism: 1 });
  const stuck = manager.solve(1, () => new Promise(() => {}));
  const problem = panel(3);
  const next = manager.solve(2, problem);
  problem.dials.length = 0;
  await turn();
  expect(await stuck.terminateEarly()).toBeUndefined();
  expect((await next.result).solution.dials).toHaveLength(3);
});

test('a slow consumer skips to the newest solution, and the last goes to both consumers', async () => {
  const seen = [];
  let isOver = false;
  const job = managerOf(dials).solveAndListen(1, panel(300), {
    termination: { moves: 3000 },
    phases: [{ type: 'hillClimbing' }],
    bestInterval: 0,
    onEnd: () => (isOver = true),
    async onBest({ score }) {
      seen.push(`${score}`);
      await until(() => isOver);
    },
    onFinal: ({ score }) => seen.push(`final ${score}`),
  });
  const { score } = await job.result;
  expect(seen.slice(1)).toEqual([`${score}`, `final ${score}`]);
});

test('an iterator gives better and better solutions, up to the last', async () => {
  const job = managerOf(dials, { termination: { moves: 30_000 }, bestInterval: 0 }).solve(1, panel(300));
  const scores = [];
  for await (const { score, solution } of job) {
    scores.push(score.soft);
    solution.dials.length = 0;
  }
  const { score, solution } = await job.result;
  expect(scores).toEqual([...new Set(scores)].toSorted((a, b) => a - b));
  expect([scores.at(-1), solution.dials.length]).toEqual([score.soft, 300]);
});

test('TF 77: after awaiting the stop the final best is in hand, the slot is free, and nothing follows', async () => {
  const manager = managerOf(packing, { ...ENDLESS, bestInterval: 0 }, { parallelism: 1 });
  const events = [];
  const job = manager.solveAndListen(1, parcels(30, 300), {
    onBest: ({ score }) => events.push(score),
    onProgress: () => events.push('progress'),
    onFinal: () => events.push('final'),
  });
  await until(() => job.best);
  const [result, again] = await Promise.all([job.terminateEarly(), manager.terminateEarly(1)]);
  const seen = [...events];
  expect(again).toBe(result);
  expect([result.reason, job.status, seen.at(-1)]).toEqual(['aborted', 'not solving', 'final']);
  expect(
    compareScores(
      seen.findLast((event) => event.levels),
      explain(packing, result.solution).score,
    ),
  ).toBe(0);
  const next = manager.solve(1, parcels(3, 8), SHORT);
  expect(next.status).toBe('active');
  await next.result;
  expect(events).toEqual(seen);
});

test('a consumer can stop its own job, and the final one can submit the id again', async () => {
  const manager = managerOf(packing, ENDLESS);
  let second;
  const job = manager.solveAndListen(1, parcels(8, 60), {
    onBest: () => job.terminateEarly(),
    onFinal: () => void (second = manager.solve(1, parcels(3, 8), SHORT)),
  });
  expect([(await job.result).reason, (await second.result).reason]).toEqual(['aborted', 'move limit']);
});

test('a signal stops a job', async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onBest: () => controller.abort() };
  expect((await managerOf(packing, ENDLESS).solve(1, parcels(8, 60), options).result).reason).toBe('aborted');
});

test('close stops all, discards queued changes and refuses new work', async () => {
  const { worker, workers } = watchedWorkers();
  const manager = managerOf(packing, { ...ENDLESS, worker }, { parallelism: 1 });
  const [active, waiting] = [manager.solve(1, parcels(8, 60)), manager.solve(2, parcels(8, 60))];
  await until(() => active.best);
  const changes = [active, waiting].map((job) =>
    job.change({ type: 'remove', table: 'items', ids: ['i0'] }).catch((error) => error.message),
  );
  await manager[Symbol.asyncDispose]();
  expect(await Promise.all(changes)).toEqual([1, 2].map((id) => `The job ${id} ended before the change was made.`));
  expect((await active.result).solution.items).toHaveLength(60);
  await expect(waiting.result).rejects.toThrow(JobError);
  expect(() => manager.solve(3, parcels(2, 2))).toThrow('The manager is closed');
  expect(workers.map(({ threadId }) => threadId)).toEqual([-1]);
});

test('a worker that dies fails its own job alone, hands over the last best, and is replaced', async () => {
  const { worker, workers } = watchedWorkers();
  const manager = managerOf(packing, { ...ENDLESS, worker }, { parallelism: 2 });
  const onError = vi.fn();
  const doomed = manager.solve('doomed', parcels(8, 60), { onError });
  await until(() => doomed.best);
  const other = manager.solve('other', parcels(8, 60));
  await until(() => other.best);
  await workers[0].terminate();
  await expect(doomed.result).rejects.toThrow('The worker died');
  const [[error, best]] = onError.mock.calls;
  expect(error).toBeInstanceOf(JobError);
  expect(`${explain(packing, best.solution).score}`).toBe(`${best.score}`);
  expect((await manager.solve('doomed', parcels(3, 8), SHORT).result).reason).toBe('move limit');
  expect([workers.length, other.status]).toEqual([3, 'active']);
});

test('the helpers of a worker that dies are stopped', async () => {
  const { worker, workers, tasks } = watchedWorkers();
  const job = managerOf(packing, { termination: { time: '1h' }, worker, threads: 2 }).solve(1, parcels(8, 60), {
    onError() {},
  });
  await until(() => tasks.includes('help'));
  await workers.find((each) => each.tasks.includes('search')).terminate();
  await expect(job.result).rejects.toThrow(JobError);
  await until(() => workers.every(({ threadId }) => threadId === -1));
});

test('an error keeps its type, and is logged unless somebody takes it', async () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  const manager = managerOf(packing, SHORT);
  const fail = () => Promise.reject(new Error('no database'));
  await expect(manager.solve(1, { bins: [] }).result).rejects.toThrow(ProblemError);
  await expect(manager.solve(1, fail).result).rejects.toThrow('no database');
  await expect(manager.solve(1, parcels(8, 60), { ...ENDLESS, onBest: fail }).result).rejects.toThrow('no database');
  await expect(manager.solve(1, parcels(3, 8), { onFinal: fail }).result).rejects.toThrow('no database');
  await expect(manager.solve(1, fail)[Symbol.asyncIterator]().next()).rejects.toThrow('no database');
  expect(log).not.toHaveBeenCalled();

  manager.solve('unheard', fail);
  manager.solve('clumsy', { bins: [] }, { onError: fail });
  await until(() => log.mock.calls.length === 2);
  expect(log.mock.calls.map(([text, error]) => `${text} ${error.message}`).sort()).toEqual([
    'plankiln: the job "clumsy" failed. no database',
    'plankiln: the job "unheard" failed. no database',
  ]);
  log.mockRestore();
});

test('highs-js 9: memory that grows gives a right result, and its cap a typed error that the next job does not feel', async () => {
  const { worker, workers } = watchedWorkers();
  const manager = managerOf(packing, { worker, termination: { moves: 6000 } });
  // The history is allocated when its phase starts: 500,000 scores are some megabytes.
  const phases = [{ type: 'construction' }, { type: 'lateAcceptance', size: 500_000 }];
  const [problem, onPhaseEnd] = [parcels(4, 600), vi.fn()];
  await expect(manager.solve(1, problem, { phases, maxMemoryBytes: 2 ** 21, onPhaseEnd }).result).rejects.toThrow(
    LimitError,
  );
  expect(onPhaseEnd).toHaveBeenCalledOnce();
  const { solution, score } = await manager.solve(1, problem, { phases }).result;
  expect([`${score}`, workers.length]).toEqual([`${explain(packing, solution).score}`, 1]);
});

test('mistakes are refused at once', () => {
  const manager = managerOf(packing);
  expect(() => manager.solve({}, parcels(2, 2))).toThrow("A job's id is an object, but it must be text or a number.");
  expect(() => manager.solveAndListen(1, parcels(2, 2), {})).toThrow('onBest is missing, but it must be a function.');
  expect(() => manager.solve(1, parcels(2, 2), { onFinal: 3 })).toThrow('onFinal is 3');
  expect(() => manager.solve(1, parcels(2, 2), { termnation: {} })).toThrow('Did you mean "termination"?');
  expect(() => managerOf(packing, {}, { parallelism: 0 })).toThrow(ConfigError);
  expect(manager.status(1)).toBe('not solving');
});

test('the built package finds its worker, and an idle manager lets the process end', () => {
  const script = `
    import { createSolverManager } from 'plankiln';
    import model from './model.mjs';
    const manager = createSolverManager(model);
    for (const id of [1, 2]) console.log(String((await manager.solve(id, ${JSON.stringify(twoParcels)}).result).score));
    console.log(process.report.getReport().workers.length, process.getActiveResourcesInfo().filter((kind) => /Port|Timeout/.test(kind)));`;
  const { folder } = project({ 'model.mjs': parcelModel });
  const { stdout, stderr, status } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: folder,
    encoding: 'utf8',
  });
  expect([stdout, stderr, status]).toEqual(['0hard/-11soft\n0hard/-11soft\n1 []\n', '', 0]);
});
