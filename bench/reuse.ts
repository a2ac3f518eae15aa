// What many solves in one process cost, now and after thousands, and how long a large one holds up its thread.
//   npm run bench:reuse -- [--only rate,memory,stalls] [--solves N] [--chromium EXECUTABLE]
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { count, defineModel, id, int, max, solve, sum, variable } from 'plankiln';
import { inChromium } from './browser.js';
import { generateCloud, generateRostering } from './generate/index.js';
import { createRandom, range } from './generate/random.js';
import { smallSolves } from './portable.js';
import {
  collectGarbage,
  cpuTime,
  DIST,
  fail,
  instanceOf,
  positiveInteger,
  printHeading,
  printRow,
  runParts,
} from './support.js';

const MODELS = 50;
const WAVES = 5;
const ROUNDS = { warmUp: 50, timed: 200 };

async function measureRate(chromium: string | undefined): Promise<void> {
  const { warmUp, timed } = ROUNDS;
  const perSecond = (milliseconds: number) => Math.round((1000 * timed) / milliseconds);
  printHeading('host', 'solves', 'a second', 'a second of CPU, all threads');
  await smallSolves({ base: DIST, from: 0, count: warmUp });
  for (const wave of range(WAVES)) {
    const [from, before] = [warmUp + wave * timed, cpuTime()];
    const took = await smallSolves({ base: DIST, from, count: timed });
    printRow(
      `Node ${process.versions.node}`,
      `${from + 1} to ${from + timed}`,
      perSecond(took),
      perSecond(cpuTime() - before),
    );
  }
  if (!chromium) return;
  await inChromium(chromium, async ({ page, base, version }) => {
    await page.evaluate(smallSolves, { base, from: 0, count: warmUp });
    const took = await page.evaluate(smallSolves, { base, from: warmUp, count: timed });
    printRow(`Chromium ${version}`, `${warmUp + 1} to ${warmUp + timed}`, perSecond(took), '');
  });
}

/** The bits of the number choose its constraints, so that each number gives other code. */
function modelNumbered(number: number) {
  return defineModel({
    vans: { id: id(), capacity: int() },
    boxes: { id: id(), kg: int(), zone: int(), van: variable('vans') },
  }).constraints(({ forEach, forEachPair }) => {
    const boxes = forEach('boxes');
    const loads = boxes.groupBy(({ van, kg }) => [van, sum(kg)]);
    const all = Object.entries({
      Capacity: loads.penalize('hard', (van, kg) => kg.minus(van.capacity).max(0)),
      Balance: loads.penalize('soft', (_, kg) => kg.times(kg)),
      Zones: boxes.groupBy(({ van, zone }) => [van, zone, count()]).penalize('soft'),
      Heaviest: boxes.groupBy(({ van, kg }) => [van, max(kg)]).penalize('soft', (_, kg) => kg),
      Mix: forEachPair('boxes', (a, b) => a.van.eq(b.van)).penalize('soft', (a, b) => a.zone.minus(b.zone).abs()),
      Size: boxes.penalize('soft', ({ van }) => van.capacity),
    });
    return Object.fromEntries(all.filter((_, bit) => number & (1 << bit)));
  });
}

async function watchMemory(solves: number): Promise<void> {
  printHeading(`solves of ${MODELS} models`, 'heap, MB', 'resident, MB');
  const models = range(MODELS).map((at) => modelNumbered(at + 1));
  const random = createRandom(1);
  for (const done of range(solves)) {
    const vans = range(3 + random.below(5)).map((id) => ({ id, capacity: 50 + random.below(200) }));
    const boxes = range(10 + random.below(30)).map((id) => ({ id, kg: 1 + random.below(30), zone: random.below(5) }));
    await solve(models[done % MODELS]!, { vans, boxes }, { termination: { moves: 200 } });
    if ((done + 1) % Math.ceil(solves / WAVES) !== 0) continue;
    await sleep(200);
    collectGarbage();
    const { heapUsed, rss } = process.memoryUsage();
    printRow(done + 1, (heapUsed / 2 ** 20).toFixed(1), Math.round(rss / 2 ** 20));
  }
}

/** Linux tells how long this thread has run, which leaves out its waits for a core. Elsewhere it is the time of day. */
function threadTime(): number {
  if (process.platform !== 'linux') return performance.now();
  return Number.parseInt(readFileSync('/proc/thread-self/schedstat', 'utf8')) / 1e6;
}

async function measureStalls(): Promise<void> {
  printHeading('instance', 'longest stalls of the calling thread, ms');
  const texts = {
    '100,002 processes': () => generateCloud(33_334, 1),
    '100,800 shifts': () => generateRostering(3600, 1),
  };
  for (const [name, generate] of Object.entries(texts)) {
    const { model, problem } = instanceOf({ name, text: generate() });
    collectGarbage();
    const turns = [threadTime()];
    let timer = setImmediate(function turn() {
      turns.push(threadTime());
      timer = setImmediate(turn);
    });
    // Enough moves for the whole search for scopes.
    await solve(model, problem, {
      phases: [{ type: 'construction' }, { type: 'localSearch', termination: { moves: 150_000 } }],
    });
    clearImmediate(timer);
    turns.push(threadTime());
    const stalls = turns.slice(1).map((time, at) => Math.round(time - turns[at]!));
    printRow(
      name,
      stalls
        .sort((a, b) => b - a)
        .slice(0, 3)
        .join(', '),
    );
  }
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      only: { type: 'string', default: 'rate,memory,stalls' },
      solves: { type: 'string', default: '5000' },
      chromium: { type: 'string' },
    },
  });
  await runParts(values.only, {
    rate: () => measureRate(values.chromium),
    memory: () => watchMemory(positiveInteger('solves', values.solves)),
    stalls: measureStalls,
  });
}

await main().catch(fail);
