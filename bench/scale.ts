// How set-up, construction and memory grow with the problem. Each size runs in a process of its own, in CPU time.
//   npm run bench:scale -- [PROCESSES...]
import { execFileSync } from 'node:child_process';
import { solve } from 'plankiln';
import { modelNode } from '../src/model/model.js';
import { buildPlan } from '../src/plan/build.js';
import { loadProblem } from '../src/problem/load.js';
import { generateCloud } from './generate/index.js';
import { cpuTime, fail, instanceOf, positiveInteger, printHeading, printMachine, printRow } from './support.js';

const ONE_SIZE = '--one';
const GIVE_UP_AFTER = '30s';

function timed<Result>(work: () => Result): [Result, number] {
  const started = cpuTime();
  return [work(), cpuTime() - started];
}

async function measure(processes: number): Promise<void> {
  const text = generateCloud(Math.ceil(processes / 3), 1);
  const [{ model, problem }, reading] = timed(() => instanceOf({ name: 'cloud', text }));

  const [memoryBefore, called] = [process.memoryUsage.rss(), cpuTime()];
  const phaseStarts: number[] = [];
  const { score, stats } = await solve(model, problem, {
    termination: { feasible: true, cpuTime: GIVE_UP_AFTER },
    onPhaseStart: () => phaseStarts.push(cpuTime() - called),
  });
  const [memory, solving] = [process.memoryUsage.rss() - memoryBefore, cpuTime() - called];
  const [setUp = NaN, constructed = solving] = phaseStarts;

  const node = modelNode(model);
  const [data, loading] = timed(() => loadProblem(node.schema, problem));
  const [, planning] = timed(() => buildPlan(node, data));
  printRow(
    processes,
    ...[reading, setUp, loading, planning, constructed - setUp].map(Math.round),
    `${stats.phases[0]!.score}`,
    score.feasible ? Math.round(solving) : `${score} at the end`,
    Math.round(memory / 2 ** 20),
  );
}

async function main(): Promise<void> {
  const [, script, ...words] = process.argv;
  if (words[0] === ONE_SIZE) return measure(Number(words[1]));
  const sizes = words.length > 0 ? words.map((word) => positiveInteger('processes', word)) : [4800, 48_000];
  printMachine();
  console.log(
    'Milliseconds. Set-up is from solve() to the first phase; load and plan are its first parts, run again.\n',
  );
  printHeading('processes', 'read', 'set-up', 'load', 'plan', 'construct', 'constructed', 'feasible at', 'MB added');
  for (const size of sizes) execFileSync(process.execPath, [script!, ONE_SIZE, `${size}`], { stdio: 'inherit' });
}

await main().catch(fail);
