// Runs the built command on the public instances, and has an independent checker score every solution.
//   npm run bench:quality -- [family...] [--seeds N] [--long-seeds N] [--time T] [--jobs N]
import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { fail, median, positiveInteger, printHeading, printMachine, printRow } from './support.js';
import { targets, type Target } from './targets.js';

interface Verdict {
  readonly feasible: boolean;
  readonly cost: number;
}
type Run = Verdict & { readonly movesPerSecond: number };

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      seeds: { type: 'string', default: '3' },
      'long-seeds': { type: 'string' },
      time: { type: 'string' },
      jobs: { type: 'string', default: '1' },
    },
  });
  const { PLANKILN_DATA: data, PLANKILN_CHECKER: checker } = process.env;
  if (!data || !checker)
    throw new Error('Set PLANKILN_DATA to the folder of instances and PLANKILN_CHECKER to check.py.');
  const known = new Set(targets.map(({ family }) => family));
  const unknown = positionals.find((family) => !known.has(family));
  if (unknown) throw new Error(`There are no targets for "${unknown}". The families are ${[...known].join(', ')}.`);
  const seedCount = positiveInteger('seeds', values.seeds);
  const longSeedCount = positiveInteger('long-seeds', values['long-seeds'] ?? values.seeds);
  const queue = limitTo(positiveInteger('jobs', values.jobs));
  const bestKnown = await readManifest(data);

  printMachine();
  const chosen = targets.filter(({ family }) => positionals.length === 0 || positionals.includes(family));
  const started = chosen.map(async (target) => {
    const { family, files } = target;
    const time = values.time ?? target.time;
    const seeds = Array.from({ length: target.time === '60s' ? longSeedCount : seedCount }, (_, index) => index + 1);
    const runFile = (file: string) =>
      Promise.all(
        seeds.map((seed) => queue(() => solveAndCheck(checker, family, join(data, family, file), time, seed))),
      );
    return { target, time, runs: await Promise.all(files.map(runFile)) };
  });
  for await (const { target, time, runs } of started) {
    const { family, files, references } = target;
    console.log(`### ${family}, ${time}, median of ${runs[0]!.length}\n`);
    report(target, references ?? files.map((file) => bestKnown.get(`${family}/${file}`) ?? NaN), runs);
  }
}

async function readManifest(data: string): Promise<Map<string, number>> {
  const lines = (await readFile(join(data, 'manifest.tsv'), 'utf8')).split('\n').map((line) => line.split('\t'));
  return new Map(lines.map(([file = '', value = '']) => [file, parseFloat(value)]));
}

/** A queue that runs at most `jobs` tasks at a time, in the order given. */
function limitTo(jobs: number) {
  const waiting: (() => void)[] = [];
  let free = jobs;
  return async <Result>(task: () => Promise<Result>): Promise<Result> => {
    if (free-- <= 0) await new Promise<void>((resolve) => waiting.push(resolve));
    const result = await task();
    free++;
    waiting.shift()?.();
    return result;
  };
}

async function solveAndCheck(checker: string, family: string, file: string, time: string, seed: number): Promise<Run> {
  const folder = await mkdtemp(join(tmpdir(), 'plankiln-'));
  const out = join(folder, 'solution');
  try {
    const options = ['--problem', family, '--time', time, '--seed', `${seed}`, '--out', out, '--json'];
    const claimed = await jsonFrom<Run>(process.execPath, ['dist/cli.js', 'solve', file, ...options]);
    const { feasible, cost } = await jsonFrom<Verdict>('python3', [checker, family, file, out]);
    if (feasible !== claimed.feasible || (feasible && Math.abs(cost - claimed.cost) > 0.01)) {
      const verdicts = `${JSON.stringify(claimed)}, but the checker says ${JSON.stringify({ feasible, cost })}`;
      fail(new Error(`${file}, seed ${seed}: plankiln says ${verdicts}.`));
    }
    return { feasible, cost, movesPerSecond: claimed.movesPerSecond };
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Output counts whatever the exit code, as the checker exits with 1 for an infeasible solution. */
function jsonFrom<Output>(program: string, words: readonly string[]): Promise<Output> {
  return new Promise((resolve, reject) => {
    execFile(program, words, (error, stdout) => (stdout ? resolve(JSON.parse(stdout) as Output) : reject(error)));
  });
}

function report({ files, measure, limit }: Target, references: readonly number[], runs: readonly Run[][]): void {
  const costs = runs.map((seeds) => median(seeds.map(({ cost }) => cost)));
  const gaps = costs.map((cost, index) => 100 * (cost / references[index]! - 1));
  printHeading('instance', 'cost', 'reference', 'gap', 'feasible', 'M moves/s', 'each seed');
  runs.forEach((seeds, index) => {
    const feasible = `${seeds.filter((run) => run.feasible).length}/${seeds.length}`;
    const speed = (median(seeds.map((run) => run.movesPerSecond)) / 1e6).toFixed(2);
    const each = seeds.map(({ cost }) => cost).join(', ');
    printRow(files[index]!, costs[index]!, references[index]!, `${gaps[index]!.toFixed(2)}%`, feasible, speed, each);
  });
  const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
  const value = { gap: Math.max(...gaps), 'mean gap': sum(gaps) / gaps.length, 'total cost': sum(costs) }[measure];
  const unit = measure === 'total cost' ? '' : '%';
  const met = runs.flat().every(({ feasible }) => feasible) && (limit === undefined || value <= limit);
  const goal = limit === undefined ? 'feasible' : `feasible, at most ${limit}${unit}`;
  console.log(`\n${measure}: ${Number(value.toFixed(2))}${unit} (target: ${goal}; ${met ? 'met' : 'missed'})\n`);
}

await main().catch(fail);
