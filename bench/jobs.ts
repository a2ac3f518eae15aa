// What a second thread gains, how soon a change shows, and whether memory returns to its level after many jobs.
//   npm run bench:jobs -- [FILE...] [--only threads,changes,memory] [--seconds N] [--seeds N] [--jobs N] [--chromium EXECUTABLE]
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { compareScores, createSolverManager, solve, type ProblemChange, type SolveResult, type Schema } from 'plankiln';
import { inChromium } from './browser.js';
import { generateCloud, generateCvrp } from './generate/index.js';
import { createRandom, range } from './generate/random.js';
import { changeTimes } from './portable.js';
import { samples } from './samples.js';
import {
  collectGarbage,
  DIST,
  fail,
  instanceOf,
  median,
  positiveInteger,
  printHeading,
  printRow,
  readSource,
  runParts,
  type Source,
} from './support.js';

const JOBS_AT_ONCE = 4;
const WAVES = 5;

const cloudOf = (computers: number) => instanceOf({ name: 'cloud', text: generateCloud(computers, 1) });

function newProcess(id: string): ProblemChange {
  const row = { id, requiredCpuPower: 1, requiredMemory: 1, requiredNetworkBandwidth: 1 };
  return { type: 'add', table: 'processList', rows: [row] };
}

async function compareThreads(sources: readonly Source[], seconds: number, seeds: number): Promise<void> {
  printHeading('instance', 'moves, 1 thread', 'moves, 2 threads', 'ratio', 'median score, 1 thread', '2 threads');
  for (const source of sources) {
    const { model, problem } = instanceOf(source);
    const runs: SolveResult<Schema>[][] = [[], []];
    for (const seed of range(seeds)) {
      for (const [index, results] of runs.entries()) {
        results.push(await solve(model, problem, { seed, threads: index + 1, termination: { time: 1000 * seconds } }));
      }
    }
    const moves = runs.map((results) => Math.round(median(results.map(({ stats }) => stats.moves))));
    const scores = runs.map((results) => `${results.map(({ score }) => score).sort(compareScores)[seeds >> 1]}`);
    printRow(source.name, ...moves, (moves[1]! / moves[0]!).toFixed(2), ...scores);
  }
}

async function timeChanges(chromium: string | undefined): Promise<void> {
  printHeading('1,200 processes', 'first change, ms', 'median', '90th percentile', 'worst');
  const text = generateCloud(400, 1);
  async function report(host: string, measure: (isIdle: boolean) => Promise<number[]>): Promise<void> {
    for (const isIdle of [false, true]) {
      const times = await measure(isIdle);
      const sorted = times.toSorted((a, b) => a - b);
      const figures = [times[0]!, median(times), sorted[Math.floor(0.9 * times.length)]!, sorted.at(-1)!];
      printRow(`${host}, ${isIdle ? 'idle daemon' : 'while searching'}`, ...figures.map((figure) => figure.toFixed(1)));
    }
  }
  await report('Node', (isIdle) => changeTimes({ base: DIST, text, isIdle }));
  if (!chromium) return;
  await inChromium(chromium, ({ page, base, version }) =>
    report(`Chromium ${version}`, (isIdle) => page.evaluate(changeTimes, { base, text, isIdle })),
  );
}

async function watchMemory(jobs: number): Promise<void> {
  const { model, problem } = cloudOf(10);
  const manager = createSolverManager(model, { termination: { moves: 20_000 } });
  const random = createRandom(1);
  let submitted = 0;

  async function liveUntil(last: number): Promise<void> {
    while (submitted < last) {
      const job = manager.solve(submitted++, problem);
      const changes = range(random.below(3)).map((id) =>
        sleep(random.below(30)).then(() => job.change(newProcess(`new ${id}`))),
      );
      const stop = random.below(2) ? sleep(random.below(40)).then(() => job.terminateEarly()) : undefined;
      await Promise.allSettled([job.result, stop, ...changes]);
    }
  }
  async function report(moment: string): Promise<void> {
    await sleep(200);
    collectGarbage();
    const { heapUsed, rss } = process.memoryUsage();
    printRow(moment, (heapUsed / 2 ** 20).toFixed(1), Math.round(rss / 2 ** 20));
  }

  printHeading('moment', "caller's heap, MB", 'resident, MB');
  await report('before');
  for (const wave of range(WAVES)) {
    await Promise.all(range(JOBS_AT_ONCE).map(() => liveUntil(Math.round(((wave + 1) * jobs) / WAVES))));
    await report(`after ${submitted} jobs`);
  }
  await manager.close();
  await report('closed');
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      only: { type: 'string', default: 'memory,changes,threads' },
      seconds: { type: 'string', default: '5' },
      seeds: { type: 'string', default: '3' },
      chromium: { type: 'string' },
      jobs: { type: 'string', default: '1000' },
    },
  });
  const count = (name: 'seconds' | 'seeds' | 'jobs') => positiveInteger(name, values[name]);
  const generated = () => [
    samples.cloud(),
    samples.timetabling(),
    { name: 'cvrp, size 300', text: generateCvrp(300, 1) },
  ];
  const sources = () => (positionals.length > 0 ? positionals.map(readSource) : generated());
  await runParts(values.only, {
    memory: () => watchMemory(count('jobs')),
    changes: () => timeChanges(values.chromium),
    threads: () => compareThreads(sources(), count('seconds'), count('seeds')),
  });
}

await main().catch(fail);
