import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { createSolverQueue, startQueueWorker } from '../../src/bullmq/index.js';
import { compareScores, explain, ProblemError, solve } from '../../src/index.js';
import { project } from '../cli/support.js';
import { ENDLESS, until } from '../manager/support.js';
import { packing, parcels } from '../solver/support.js';
import { closedAfterwards, freePort, hasRedis, printed, startRedis } from './support.js';

const SHORT = { termination: { moves: 5000 } };
const PACKING_MODULE = `
  import { defineModel, id, int, pinned, sum, variable } from 'plankiln';
  export default defineModel({
    bins: { id: id(), size: int(), price: int() },
    items: { id: id(), size: int(), locked: pinned(), bin: variable('bins') },
  }).constraints(({ forEach }) => ({
    Overfull: forEach('items').groupBy((item) => [item.bin, sum(item.size)]).penalize('hard', (bin, used) => used.minus(bin.size).max(0)),
    Postage: forEach('items').penalize('soft', (item) => item.size.times(item.size).times(item.bin.price)),
  }));`;

let server, redis, where;

beforeAll(async () => {
  if (!hasRedis) return;
  server = await startRedis();
  redis = new Redis(server.url);
});

beforeEach(({ skip }) => {
  skip(!hasRedis, 'redis-server is not on PATH');
  where = { redis: server.url, queue: randomUUID() };
});

afterAll(() => {
  redis?.disconnect();
  server?.stop();
});

const client = () => closedAfterwards(createSolverQueue(packing, where));
const worker = (options) =>
  closedAfterwards(startQueueWorker(packing, { ...where, config: { bestInterval: 20 }, ...options }));
const addItem = (job, id) => job.change({ type: 'add', table: 'items', rows: [{ id, size: 1 }] });
const events = async () => (await redis.xrange(`bull:${where.queue}:events`, '-', '+')).map(([, fields]) => fields);

test('a job gives what solve gives, to any client, and its id can be used again', async () => {
  const queue = await client();
  const job = await queue.solve('week:1', parcels(8, 60), SHORT);
  expect(await job.status()).toBe('scheduled');
  await expect(queue.solve('week:1', parcels(2, 2))).rejects.toThrow('is already solving');
  await worker();
  const scores = [];
  for await (const { score } of job) scores.push(`${score}`);
  const [result, here] = [await job.result, await solve(packing, parcels(8, 60), SHORT)];
  expect([result.solution, result.reason, result.stats.moves]).toEqual([here.solution, 'move limit', 5000]);
  expect([scores.at(-1), `${result.score}`]).toEqual([`${here.score}`, `${here.score}`]);
  const found = await (await client()).job('week:1');
  expect([await found.status(), (await found.result).solution]).toEqual(['not solving', here.solution]);
  expect(await queue.job('other')).toBeUndefined();
  expect((await (await queue.solve('week:1', parcels(2, 2), SHORT)).result).solution.items).toHaveLength(2);
  expect(JSON.stringify(await events())).not.toContain('items');
  for (const key of await redis.keys(`plankiln:${where.queue}:*`)) expect(await redis.ttl(key)).toBeGreaterThan(0);
});

test('a job keeps the weights that it was changed to when another worker takes it over', async () => {
  const first = await worker();
  const job = await (await client()).solve(1, parcels(8, 60), { ...SHORT, daemon: true, weights: { Postage: 5 } });
  await job.change({ type: 'reweight', weights: { Postage: 3 } });
  await expect(job.change({ type: 'reweight', weights: { Postag: 7 } })).rejects.toThrow('no constraint "Postag"');
  await addItem(job, 'early');
  await first.close();
  await worker();
  await addItem(job, 'late');
  const { solution, score } = await job.terminateEarly();
  expect(score.soft).toBe(3 * explain(packing, solution).score.soft);
});

test('a result carries its warnings', async () => {
  const model = packing.constraints(({ forEach }) => ({
    Fragile: forEach('items')
      .filter((item) => item.bin.eq('no such bin'))
      .penalize('soft'),
  }));
  await closedAfterwards(startQueueWorker(model, where));
  const job = await (await closedAfterwards(createSolverQueue(model, where))).solve(1, parcels(2, 4), SHORT);
  expect((await job.result).warnings).toMatchObject([{ kind: 'unknown id', name: 'Fragile' }]);
});

test('changes are made in order, an invalid one is rejected alone, and a stop gives the best', async () => {
  await worker();
  const job = await (await client()).solve(1, parcels(8, 60), { ...SHORT, daemon: true });
  await until(async () => (await job.status()) === 'idle');
  const removal = () => job.change({ type: 'remove', table: 'items', ids: ['a'] });
  const settled = await Promise.allSettled([addItem(job, 'a'), addItem(job, 'i0'), addItem(job, 'b'), removal()]);
  expect(settled.map(({ reason }) => reason?.constructor)).toEqual([undefined, ProblemError, undefined, undefined]);
  expect((await job.best()).solution.items.slice(60)).toMatchObject([{ id: 'b' }]);
  const { reason, solution, score } = await job.terminateEarly();
  expect([reason, `${score}`]).toEqual(['aborted', `${explain(packing, solution).score}`]);
  expect((await job.terminateEarly()).solution).toEqual(solution);
  await expect(addItem(job, 'c')).rejects.toThrow('is not solving');
});

test('a job that no worker has taken is cancelled, and frees its id', async () => {
  const queue = await client();
  const job = await queue.solve(1, parcels(2, 2));
  expect(await job.terminateEarly()).toBeUndefined();
  await expect(job.result).rejects.toThrow('was cancelled before it started');
  const waiting = (await queue.solve(1, parcels(2, 2))).result.catch(String);
  await queue.close();
  expect(await waiting).toBe('JobError: The queue is closed.');
});

test('mistakes are refused by the client where it can, and else come back with their type', async () => {
  const queue = await client();
  await expect(queue.solve(1, { bins: [] })).rejects.toThrow('The problem has no items');
  await expect(queue.solve(1, parcels(2, 2), { termination: { when: () => true } })).rejects.toThrow(
    'when is a function',
  );
  await worker();
  const job = await queue.solve(1, parcels(2, 2), { weights: { Postag: 2 } });
  await expect(job.result).rejects.toMatchObject({ name: 'ConfigError', message: expect.stringContaining('Postage') });
  const port = await freePort();
  await expect(createSolverQueue(packing, { redis: `redis://127.0.0.1:${port}` })).rejects.toThrow(
    `127.0.0.1:${port} cannot be used`,
  );
  await expect(createSolverQueue(packing, { redis: 'nonsense' })).rejects.toThrow('must be a URL');
});

test('a worker that closes hands its job on, and a checkpoint of another version is refused', async () => {
  const first = await worker();
  const job = await (await client()).solve(1, parcels(8, 60), ENDLESS);
  await addItem(job, 'a');
  await first.close();
  expect(await job.status()).toBe('scheduled');

  const second = await worker();
  await addItem(job, 'b');
  expect((await job.best()).solution.items.slice(60)).toMatchObject([{ id: 'a' }, { id: 'b' }]);
  await second.close();

  const [key] = await redis.keys(`plankiln:${where.queue}:run:*`);
  const checkpoint = JSON.parse(await redis.hget(key, 'checkpoint'));
  expect(checkpoint).toMatchObject({ version: 1, changes: 2 });
  await redis.hset(key, 'checkpoint', JSON.stringify({ ...checkpoint, version: 2 }));
  await worker();
  await expect(job.result).rejects.toThrow('The version of the checkpoint is 2');
});

const HOUR = 3_600_000;

/** Hands the job back, and changes its saved clock as if it had run so much longer. Gives how long it had run. */
async function closeAndAge(holder, milliseconds) {
  await holder.close();
  const [key] = await redis.keys(`plankiln:${where.queue}:run:*`);
  const pulse = JSON.parse(await redis.hget(key, 'pulse'));
  const [clock] = pulse.schedule;
  const spent = -clock.latest;
  Object.assign(clock, { first: clock.first - milliseconds, latest: clock.latest - milliseconds });
  await redis.hset(key, 'pulse', JSON.stringify(pulse));
  return spent;
}

test('a time limit goes on from where each worker left it', async () => {
  const first = await worker();
  const job = await (await client()).solve(1, parcels(8, 60), { termination: { time: '10h' } });
  await until(() => job.best());
  expect(Math.floor((await closeAndAge(first, 4 * HOUR)) / HOUR)).toBe(0);

  const second = await worker();
  await until(async () => (await job.best()).stats.rounds === 2);
  expect(Math.floor((await closeAndAge(second, 6 * HOUR)) / HOUR)).toBe(4);

  const checkpoint = await job.best();
  await worker();
  const { reason, score, stats } = await job.result;
  expect([reason, `${score}`, stats.moves]).toEqual(['time limit', `${checkpoint.score}`, checkpoint.stats.moves]);
});

test.each([
  ['restart', ['construction', 'localSearch']],
  ['keepDeadline', ['construction']],
])('with %s, a change that comes while a spent job has no worker gets %j', async (afterChange, phases) => {
  const first = await worker();
  const termination = { time: '1h', afterChange, moves: 5000 };
  const job = await (await client()).solve(1, parcels(8, 60), { termination, daemon: true });
  await until(async () => (await job.status()) === 'idle');
  await closeAndAge(first, 2 * HOUR);

  const added = addItem(job, 'a');
  await worker();
  await added;
  await until(async () => (await job.status()) === 'idle');
  const { solution, stats } = await job.terminateEarly();
  expect([solution.items[60].bin === null, stats.phases.map(({ type }) => type)]).toEqual([false, phases]);
});

test('a worker process that has lost Redis still ends when it is told to', async () => {
  const own = await startRedis();
  onTestFinished(own.stop);
  const child = project({ 'model.mjs': PACKING_MODULE }).start(
    `worker --model model.mjs --redis ${own.url} --lock-time 2s`,
  );
  onTestFinished(() => child.kill('SIGKILL'));
  await printed(child, 'Waiting for jobs');
  const queue = await closedAfterwards(createSolverQueue(packing, { redis: own.url, onError() {} }));
  const job = await queue.solve(1, parcels(30, 300), { ...ENDLESS, bestInterval: 20 });
  await until(() => job.best());
  own.stop();
  await printed(child, 'connection refused');
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('of two worker processes one is killed mid-job: the job finishes once, no worse than its last checkpoint', async () => {
  const { start } = project({ 'model.mjs': PACKING_MODULE });
  const startWorker = async () => {
    const child = start(`worker --model model.mjs --redis ${server.url} --queue ${where.queue} --lock-time 2s`);
    onTestFinished(() => child.kill('SIGKILL'));
    await printed(child, 'Waiting for jobs');
    return child;
  };
  const doomed = await startWorker();
  const job = await (await client()).solve(1, parcels(30, 300), { ...ENDLESS, bestInterval: 20 });
  await addItem(job, 'a');
  const survivor = await startWorker();
  doomed.kill('SIGKILL');
  await once(doomed, 'exit');
  const checkpoint = await job.best();

  const later = [];
  for await (const best of job) if (later.push(best) && best.stats.rounds > checkpoint.stats.rounds) break;
  const { score, solution, stats } = await job.terminateEarly();
  for (const each of [...later, { score }])
    expect(compareScores(each.score, checkpoint.score)).toBeGreaterThanOrEqual(0);
  expect([solution.items.length, stats.changes]).toEqual([301, 1]);
  expect(stats.moves).toBeGreaterThanOrEqual(checkpoint.stats.moves);
  expect((await events()).filter(([, name]) => ['completed', 'failed'].includes(name))).toHaveLength(1);
  survivor.kill('SIGTERM');
  expect(await once(survivor, 'exit')).toEqual([0, null]);
});
