// The CPU time and the memory that a first feasible schedule takes, by size and by horizon. Each runs in its own process.
//   npm run bench:schedules -- [TASKS...]
import { execFileSync } from 'node:child_process';
import { solve } from 'plankiln';
import { generateFlexibleShop, generateProject } from './generate/scheduling.js';
import { cpuTime, fail, instanceOf, positiveInteger, printHeading, printMachine, printRow } from './support.js';

const ONE_RUN = '--one';
const GIVE_UP_AFTER = '10s';
/** Durations in days, and the same in minutes. */
const UNITS = [1, 1440];
const GENERATORS: Record<string, typeof generateProject> = { rcpsp: generateProject, fjsp: generateFlexibleShop };

async function measure(family: string, tasks: number, unit: number): Promise<void> {
  const { model, problem } = instanceOf({ name: family, text: GENERATORS[family]!(tasks, 1, unit) });
  const [memoryBefore, called] = [process.memoryUsage.rss(), cpuTime()];
  const { score } = await solve(model, problem, { termination: { feasible: true, cpuTime: GIVE_UP_AFTER } });
  const [solving, memory] = [cpuTime() - called, 1024 * process.resourceUsage().maxRSS - memoryBefore];
  const outcome = score.feasible ? [Math.round(solving), -score.soft / unit] : [`not in ${GIVE_UP_AFTER}`, `${score}`];
  printRow(family, tasks, unit, ...outcome, Math.round(memory / 2 ** 20));
}

async function main(): Promise<void> {
  const [, script, ...words] = process.argv;
  if (words[0] === ONE_RUN) return measure(words[1]!, Number(words[2]), Number(words[3]));
  const sizes = words.length > 0 ? words.map((word) => positiveInteger('tasks', word)) : [500, 1500, 5000];
  printMachine();
  printHeading('family', 'tasks', 'unit', 'feasible at, ms', 'makespan in units', 'MB added at the peak');
  const runs = Object.keys(GENERATORS).flatMap((family) =>
    sizes.flatMap((size) => UNITS.map((unit) => [family, `${size}`, `${unit}`])),
  );
  for (const run of runs) execFileSync(process.execPath, [script!, ONE_RUN, ...run], { stdio: 'inherit' });
}

await main().catch(fail);
