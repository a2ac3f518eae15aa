import { ConfigError, explain, solve, type Result, type Schema } from '../index.js';
import { parseDuration } from '../solver/duration.js';
import type { Command, CommandLine } from './command.js';
import { replaceFiles } from './files.js';
import { inputOptions, readInput, type Input, type Task } from './input.js';
import { blame } from './place.js';
import { constraintTotals, describeOutcome, outcomeOf } from './report.js';
import { grouped, print, StatusLine } from './terminal.js';

export const solveCommand: Command = {
  name: 'solve',
  summary: 'Solves a problem file. Ctrl-C stops the search and keeps the best solution.',
  operands: ['FILE'],
  options: {
    ...inputOptions,
    time: { value: 'TIME', help: 'stop after this long: 200ms, 10s, 2m (default: when returns diminish)' },
    moves: { value: 'N', help: 'stop after N moves; the result then depends on the seed alone' },
    seed: { value: 'N', help: 'the seed of the random numbers' },
    backend: { value: 'NAME', help: 'wasm (default) or js' },
    out: { value: 'FILE', help: 'write the solution here' },
    json: { help: 'print one JSON object' },
  },
  run,
};

type Settings = ReturnType<typeof settingsOf>;
type Solved = Result<Schema> & { readonly instance: Task };

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

async function run(line: CommandLine): Promise<void> {
  const file = line.operands[0]!;
  const out = line.text('out');
  const settings = settingsOf(line);
  const input = await readInput(file, line);
  const output = out === undefined ? undefined : await input.prepareOutput(out, []);

  const controller = new AbortController();
  // npm passes a signal on to a process that the terminal has already sent it to, so a second one must do no harm.
  const abort = () => controller.abort();
  for (const signal of STOP_SIGNALS) process.on(signal, abort);
  const results = await blame(input.source, () => solveEach(input, settings, controller.signal));
  if (output) await replaceFiles(output(results));
  for (const signal of STOP_SIGNALS) process.off(signal, abort);

  const report = reportOf(input, results);
  print(line.has('json') ? JSON.stringify(report) : describe(report, results, out));
}

function settingsOf(line: CommandLine) {
  const time = line.text('time');
  if (time !== undefined && /^[\d.]+$/.test(time)) {
    throw new ConfigError(
      `--time is "${time}", which has no unit. Write ${time}s for seconds or ${time}ms for milliseconds.`,
    );
  }
  return {
    milliseconds: time === undefined ? undefined : parseDuration(time, '--time'),
    moves: line.wholeNumber('moves'),
    seed: line.wholeNumber('seed'),
    backend: line.choice('backend', ['wasm', 'js']),
  };
}

/** Each instance gets an equal share of the time that is left, so one that ends early gives its rest to the others. */
async function solveEach({ instances }: Input, settings: Settings, signal: AbortSignal): Promise<Solved[]> {
  const { milliseconds, moves, seed, backend } = settings;
  const status = new StatusLine();
  const started = performance.now();
  const results: Solved[] = [];
  try {
    for (const instance of instances) {
      const spent = results.length === 0 ? 0 : performance.now() - started;
      const waiting = instances.length - results.length;
      const time = milliseconds === undefined ? undefined : Math.max(1, (milliseconds - spent) / waiting);
      const counter = instances.length > 1 ? `${results.length + 1}/${instances.length}  ` : '';
      const result = await solve(instance.model, instance.problem, {
        termination: { time, moves },
        seed,
        backend,
        signal,
        onProgress: ({ phase, score, stats }) =>
          status.show(
            `${counter}${stats.seconds.toFixed(1)} s  ${phase}  ${score}  ${grouped(stats.movesPerSecond)} moves/s`,
          ),
      });
      results.push({ ...result, instance });
    }
  } finally {
    status.clear();
  }
  return results;
}

function reportOf({ family }: Input, results: readonly Solved[]) {
  const sum = (field: 'moves' | 'steps' | 'seconds') => results.reduce((total, { stats }) => total + stats[field], 0);
  const reasons = results.map(({ reason }) => reason);
  const seconds = sum('seconds');
  return {
    family,
    ...outcomeOf(results),
    moves: sum('moves'),
    steps: sum('steps'),
    movesPerSecond: seconds > 0 ? Math.round(sum('moves') / seconds) : 0,
    seconds,
    reason: [...new Set(reasons)].join(', '),
  };
}

function describe(report: ReturnType<typeof reportOf>, results: readonly Solved[], out: string | undefined): string {
  const { moves, seconds, movesPerSecond, reason } = report;
  const explained = results.map((result) => ({
    ...result,
    explanation: explain(result.instance.model, result.solution, { matches: false }),
  }));
  return [
    describeOutcome(report, constraintTotals(explained)),
    `Stopped (${reason}) after ${grouped(moves)} moves in ${seconds.toFixed(2)} s (${grouped(movesPerSecond)} a second)`,
    out === undefined ? 'Add --out FILE to keep the solution.' : `Wrote ${out}`,
  ].join('\n');
}
