import { Worker } from 'node:worker_threads';
import { describe, expect, test, vi } from 'vitest';
import { generateCvrp } from '../../bench/generate/index.js';
import { instanceOf } from '../../bench/support.js';
import { compareScores, explain, JobError, ProblemError, solve } from '../../src/index.js';
import { cheapestPacking, dials, packing, panel, parcels, tour, town } from '../solver/support.js';
import { ENDLESS, watchedWorkers } from './support.js';

const { worker, workers, tasks } = watchedWorkers();

describe('threads', () => {
  test('a move limit is shared out exactly, and the seed decides the result', async () => {
    const config = { threads: 3, worker, seed: 4, termination: { moves: 60_001 }, assertions: 'phase' };
    const [first, second] = [
      await solve(packing, parcels(8, 60), config),
      await solve(packing, parcels(8, 60), config),
    ];
    expect(tasks).toEqual(['help', 'help', 'help', 'help']);
    expect(workers).toHaveLength(2);
    expect([first.reason, first.stats.moves]).toEqual(['move limit', 60_001]);
    expect(second.solution).toEqual(first.solution);
    expect(`${explain(packing, first.solution).score}`).toBe(`${first.score}`);
  });

  test('the leader goes on from better solutions of its helpers', async () => {
    // Hill climbing by itself never changes more than one dial in a step.
    const solutions = [];
    await solve(dials, panel(200), {
      threads: 2,
      worker,
      phases: [{ type: 'hillClimbing', moves: [{ kind: 'change' }] }],
      termination: { moves: 40_000 },
      bestInterval: 0,
      onStep() {},
      onBest: ({ solution }) => solutions.push(solution.dials.map(({ value }) => value)),
    });
    const changed = solutions
      .slice(1)
      .map((values, step) => values.filter((value, at) => value !== solutions[step][at]));
    expect(Math.max(...changed.map(({ length }) => length))).toBeGreaterThan(20);
  });

  test.each(['localSearch', 'lateAcceptance', 'tabuSearch', 'genetic'])('%s survives its exchanges', async (type) => {
    const config = { threads: 2, worker, phases: [{ type }], termination: { moves: 30_000 }, assertions: 'step' };
    const { solution, score } = await solve(packing, parcels(6, 40), config);
    expect(`${explain(packing, solution).score}`).toBe(`${score}`);
  });

  test('routes are exchanged too', async () => {
    const { model, problem } = instanceOf({ name: 'routes', text: generateCvrp(60, 1) });
    const config = { threads: 2, worker, termination: { moves: 30_000 }, assertions: 'phase' };
    const { solution, score } = await solve(model, problem, config);
    expect(`${explain(model, solution).score}`).toBe(`${score}`);
  });

  test("under a time limit the helpers' moves are counted, and the user's own condition ends them all", async () => {
    // The moves of each kind are those of the leader alone.
    const when = ({ stats }) => stats.seconds > 0.3 && stats.moves > 3_000_000;
    let result;
    do result = await solve(packing, parcels(8, 60), { threads: 2, worker, termination: { time: '10m', when } });
    while (result.stats.phases[1].moveKinds.reduce((sum, { moves }) => sum + moves, 10_000) > result.stats.moves);
    expect(result.reason).toBe('condition met');
  });

  test('with no limit the searches settle on the optimum', async () => {
    const { score } = await solve(packing, parcels(3, 9), { threads: 2, worker });
    expect(score.soft).toBe(-cheapestPacking(parcels(3, 9)));
  });

  test('a move filter keeps the search in this thread, with the whole limit', async () => {
    const config = {
      phases: [{ type: 'localSearch', moves: [{ kind: 'change', filter: () => true }] }],
      termination: { moves: 3000 },
    };
    const alone = await solve(packing, parcels(8, 60), config);
    expect((await solve(packing, parcels(8, 60), { ...config, threads: 2, worker })).solution).toEqual(alone.solution);
  });

  test('where no worker starts, it warns once and solves all the same', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const missing = () => new Worker(new URL('./missing.js', import.meta.url));
    const { stats } = await solve(packing, parcels(8, 60), {
      threads: 3,
      worker: missing,
      termination: { moves: 5000 },
    });
    expect(stats.moves).toBe(5000);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('no worker could start')]]);
    warn.mockRestore();
  });

  test('a helper that dies fails the solve', async () => {
    const own = watchedWorkers();
    const onProgress = () => own.tasks.length > 0 && own.workers[0].terminate();
    const solving = solve(packing, parcels(8, 60), { ...ENDLESS, threads: 2, worker: own.worker, onProgress });
    await expect(solving).rejects.toThrow(JobError);
  });

  test.each([0, 1.5, 257])('%s threads are refused', async (threads) => {
    await expect(solve(dials, panel(1), { threads })).rejects.toThrow('must be a whole number from 1 to 256');
  });
});

describe('partitioned search', () => {
  const halves = (rows) => [0, 1].map((half) => rows.filter((_, index) => index % 2 === half));
  const byHalves = ({ bins, items }) => halves(bins).map((own, half) => ({ bins: own, items: halves(items)[half] }));
  const solveParts = (model, problem, phase, config = {}) =>
    solve(model, problem, { worker, phases: [{ type: 'partitioned', threads: 2, ...phase }], ...config });

  test('each part is solved by itself in a worker, and the phases after it work on the whole', async () => {
    const problem = { ...parcels(4, 12), bins: parcels(4, 12).bins.map((bin) => ({ ...bin, size: 30 })) };
    tasks.length = 0;
    const { score, stats } = await solve(packing, problem, {
      worker,
      registered: { byHalves },
      phases: [{ type: 'partitioned', partitioner: 'byHalves' }, { type: 'localSearch' }],
    });
    expect(tasks).toEqual(['search', 'search']);
    expect(stats.phases[0].score.soft).toBe(-byHalves(problem).reduce((sum, part) => sum + cheapestPacking(part), 0));
    expect(compareScores(score, stats.phases[0].score)).toBe(1);
  });

  test('parts that wait their turn get their share of a move limit', async () => {
    const partitioner = ({ dials }) =>
      [0, 1, 2, 3, 4].map((part) => ({ dials: dials.slice(10 * part, 10 * part + 10) }));
    const { solution, stats } = await solveParts(dials, panel(50), { partitioner, termination: { moves: 100_000 } });
    expect(stats.moves).toBe(100_000);
    expect(solution.dials.filter(({ value, goal }) => Math.abs(value - goal) > 1)).toEqual([]);
  });

  test('lists are put together, and what no part holds stays', async () => {
    const problem = town(3, 18);
    const partitioner = ({ vans, stops }) =>
      vans.slice(0, 2).map((van) => ({ vans: [van], stops: stops.filter((stop) => stop.van === van.id) }));
    const { solution, score } = await solveParts(tour, problem, { partitioner }, { assertions: 'phase' });
    const sorted = ({ vans }) => vans.map(({ route }) => route.toSorted());
    expect(sorted(solution)).toEqual(sorted(problem));
    expect(solution.vans[2]).toEqual(problem.vans[2]);
    expect(compareScores(score, explain(tour, problem).score)).toBe(1);
  });

  test('a signal stops the parts, and keeps what they found', async () => {
    const controller = new AbortController();
    const onBest = ({ score }) => score.unassigned === 0 && controller.abort();
    const phase = { partitioner: byHalves, phases: [{ type: 'localSearch', ...ENDLESS }] };
    const { reason, score } = await solveParts(packing, parcels(8, 60), phase, { signal: controller.signal, onBest });
    expect([reason, score.unassigned]).toEqual(['aborted', 0]);
  });

  test.each([
    [(whole) => [whole, whole], 'part 1: items[0] (id "i0") is in part 0 too'],
    [({ bins }) => [{ bins, items: [{ id: 'new', size: 1 }] }], 'the id "new", which is not in the whole problem'],
    [({ items }) => [{ bins: [], items }], 'part 0: bins is empty'],
  ])('a bad part is refused: %#', async (partitioner, message) => {
    const solving = solveParts(packing, parcels(2, 4), { partitioner });
    await expect(solving).rejects.toThrow(message);
    await expect(solving).rejects.toThrow(ProblemError);
  });

  test('the phases of a part are checked before solving', async () => {
    const partitioner = byHalves;
    await expect(
      solveParts(packing, parcels(2, 4), { partitioner, phases: [{ type: 'partitioned', partitioner }] }),
    ).rejects.toThrow('phases[0].phases[0].type is "partitioned", which is not a choice');
  });
});
