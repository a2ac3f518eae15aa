import { basename, extname, join } from 'node:path';
import { benchmark, formatBenchmark, type BenchmarkProblem, type BenchmarkProgress } from '../benchmark/index.js';
import { MOST_SEEDS } from '../benchmark/options.js';
import { ConfigError, PlankilnError } from '../errors.js';
import { deriveConfig, type SolverConfig } from '../index.js';
import type { Command, CommandLine } from './command.js';
import { checkFolderWritable, replaceFiles } from './files.js';
import { inputOptions, readInput } from './input.js';
import { catchInterrupts } from './interrupt.js';
import { readKnownCosts } from './known.js';
import { durationOf, readConfig } from './settings.js';
import { print, StatusLine, warn } from './terminal.js';

/** Those that need no setting. */
const ALGORITHMS = [
  'default',
  'hillClimbing',
  'tabuSearch',
  'lateAcceptance',
  'diversifiedLateAcceptance',
  'greatDeluge',
  'stepCounting',
  'variableNeighborhoodDescent',
  'genetic',
] as const;
const FILES = { html: 'report.html', csv: 'runs.csv', json: 'results.json' } as const;
const BAR_WIDTH = 20;

export const benchmarkCommand: Command = {
  name: 'benchmark',
  summary: 'Compares configurations on problem files. Ctrl-C stops it and reports the runs so far.',
  operands: ['FILE...'],
  options: {
    ...inputOptions,
    config: { value: 'FILE', help: 'a configuration to compare, in JSON or XML; repeat it for each' },
    algorithm: {
      value: 'NAMES',
      help: 'algorithms to compare, with their default settings: default,tabuSearch or all',
    },
    backend: { value: 'NAMES', help: 'run each configuration on these back ends: wasm,js' },
    time: { value: 'TIME', help: 'stop each run after this long: 200ms, 10s, 2m (default: when returns diminish)' },
    moves: { value: 'N', help: 'stop each run after N moves' },
    seeds: { value: 'N', help: 'use the seeds from 1 to N (default: 3)' },
    'warm-up': { value: 'TIME', help: 'run each configuration this long before measuring (default: 200ms)' },
    known: { value: 'FILE', help: 'a CSV table of the best known costs: a header, then a name and a cost in each row' },
    out: { value: 'FOLDER', help: `write ${Object.values(FILES).join(', ')} here` },
    format: { value: 'NAME', help: 'what to print: table (default), markdown, csv, json or html' },
  },
  run,
};

async function run(line: CommandLine): Promise<void> {
  const format = line.choice('format', ['table', 'markdown', 'csv', 'json', 'html']);
  const backends = line.choices('backend', ['wasm', 'js']);
  const seeds = line.wholeNumber('seeds');
  if (seeds !== undefined && (seeds < 1 || seeds > MOST_SEEDS)) {
    throw new ConfigError(`--seeds is ${seeds}, but must be from 1 to ${MOST_SEEDS}.`);
  }
  const options = {
    seeds,
    backends: backends.length > 0 ? backends : undefined,
    warmUp: durationOf(line, 'warm-up'),
    configs: await readConfigs(line),
    problems: await readProblems(line),
  };
  const out = line.text('out');
  const files = Object.entries(FILES).flatMap(([kind, name]) =>
    out === undefined ? [] : { kind: kind as keyof typeof FILES, path: join(out, name) },
  );
  const paths = files.map(({ path }) => path);
  const inputs = [...line.operands, ...['config', 'known', 'model'].flatMap((option) => line.texts(option))];
  if (out !== undefined) await checkFolderWritable(out, paths, inputs);

  const { signal, release } = catchInterrupts();
  const status = new StatusLine();
  const onProgress = status.visible ? progressBar(status) : undefined;
  const results = await benchmark({ ...options, signal, onProgress }).finally(() => status.clear());

  // The results are printed first, so that a full disk does not lose them.
  const text = await formatBenchmark(results, format);
  if (format === 'csv' || format === 'html') process.stdout.write(text);
  else print(text.trimEnd());
  const texts = files.map(async ({ kind, path }) => [path, await formatBenchmark(results, kind)] as const);
  if (results.runs.length > 0 && out !== undefined) {
    await replaceFiles(new Map(await Promise.all(texts)));
    warn(`wrote ${paths.join(', ')}`);
  }
  release();
  const failed = results.runs.filter(({ error }) => error !== null).length;
  if (failed > 0) throw new PlankilnError(`${failed} of ${results.runs.length} runs failed.`);
}

/** Short names, unless two would be the same. */
function namesOf(paths: readonly string[], shorten: (path: string) => string, taken: readonly string[] = []): string[] {
  const repeated = paths.find((path, index) => paths.indexOf(path) !== index);
  if (repeated !== undefined) throw new ConfigError(`${repeated} is given twice.`);
  const names = [...paths.map(shorten), ...taken];
  return paths.map((path, index) => {
    const name = names[index]!;
    return names.indexOf(name) === names.lastIndexOf(name) ? name : path === name ? `./${path}` : path;
  });
}

async function readConfigs(line: CommandLine): Promise<Record<string, SolverConfig>> {
  const termination = { time: durationOf(line, 'time'), moves: line.wholeNumber('moves') };
  const paths = line.texts('config');
  const chosen = line.choices('algorithm', ['all', ...ALGORITHMS]);
  if (chosen.length + paths.length === 0) chosen.push('default');
  const algorithms = ALGORITHMS.filter((name) => chosen.includes(name) || chosen.includes('all'));
  const configs = new Map<string, SolverConfig>(
    algorithms.map((type) => [type, type === 'default' ? {} : { phases: [{ type: 'construction' }, { type }] }]),
  );
  const names = namesOf(paths, (path) => basename(path, extname(path)), algorithms);
  for (const [index, path] of paths.entries())
    configs.set(names[index]!, await readConfig(path, line.text('encoding')));
  return Object.fromEntries([...configs].map(([name, config]) => [name, deriveConfig(config, { termination })]));
}

async function readProblems(line: CommandLine): Promise<BenchmarkProblem[]> {
  const table = line.text('known');
  const knownOf = table === undefined ? undefined : await readKnownCosts(table, line.text('encoding'));
  const names = namesOf(line.operands, (path) => basename(path));
  const problems: BenchmarkProblem[] = [];
  for (const [index, path] of line.operands.entries()) {
    const { instances } = await readInput(path, line);
    for (const instance of instances) {
      const suffix = instances.length > 1 ? `#${instance.name}` : '';
      problems.push({ ...instance, name: names[index] + suffix, known: knownOf?.(path, suffix) });
    }
  }
  const unknown = problems.filter(({ known }) => known === undefined).map(({ name }) => name);
  if (table !== undefined && unknown.length > 0) {
    warn(`${table} has no cost for ${unknown[0]}${unknown.length > 1 ? ` and ${unknown.length - 1} more` : ''}.`);
  }
  return problems;
}

function progressBar(status: StatusLine): (progress: BenchmarkProgress) => void {
  let startedAt: number | undefined;
  let endsAt = { done: 0, time: NaN };
  return ({ done, total, warmingUp, problem, config, seed, score }) => {
    if (warmingUp) return status.show(`Warming up  ${problem}  ${config}`);
    const now = performance.now();
    startedAt ??= now;
    if (done > endsAt.done) endsAt = { done, time: startedAt + ((now - startedAt) * total) / done };
    const seconds = Math.max(0, Math.ceil((endsAt.time - now) / 1000));
    const left = done > 0 ? `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')} left  ` : '';
    const bar = '█'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░');
    status.show(`${bar} ${done}/${total}  ${left}${problem}  ${config}  seed ${seed}  ${score ?? ''}`);
  };
}
