// Solves problems that the engine was not built around, with the default search and two classic ones. Limits and
// times are in CPU time.
//   npm run bench:unseen -- [conference|tasks|shifts...] [--seconds N] [--seed N] [--plan]
import { parseArgs } from 'node:util';
import { describePlan, solve, type Phase } from 'plankiln';
import { modelNode } from '../../src/model/model.js';
import { buildPlan } from '../../src/plan/build.js';
import { loadProblem } from '../../src/problem/load.js';
import { cpuTime, fail, positiveInteger, printHeading, printMachine, printRow } from '../support.js';
import { problems } from './problems.js';

const SEARCHES = [
  { type: 'localSearch', backend: 'wasm' },
  { type: 'localSearch', backend: 'js' },
  { type: 'lateAcceptance', backend: 'wasm' },
  { type: 'tabuSearch', backend: 'wasm' },
] as const satisfies readonly (Pick<Phase, 'type'> & { backend: string })[];

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      seconds: { type: 'string', default: '10' },
      seed: { type: 'string', default: '1' },
      plan: { type: 'boolean', default: false },
    },
  });
  const limits = [1, positiveInteger('seconds', values.seconds)];
  const seed = positiveInteger('seed', values.seed);
  const unknown = positionals.find((name) => !Object.hasOwn(problems, name));
  if (unknown) throw new Error(`There is no problem "${unknown}". There are ${Object.keys(problems).join(', ')}.`);

  printMachine();
  for (const [name, { model, generate, size }] of Object.entries(problems)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    const problem = generate(size, seed);
    const node = modelNode(model);
    const data = loadProblem(node.schema, problem);
    const started = cpuTime();
    buildPlan(node, data);
    console.log(`### ${name}, size ${size}: planned in ${(cpuTime() - started).toFixed(0)} ms\n`);
    if (values.plan) console.log(`${describePlan(model, problem)}\n`);

    printHeading('search', 'back end', ...limits.map((limit) => `score at ${limit} s`), 'M moves/s');
    for (const { type, backend } of SEARCHES) {
      const scores: string[] = [];
      let speed = 0;
      for (const limit of limits) {
        let searchStart = 0;
        const { score, stats } = await solve(model, problem, {
          seed,
          backend,
          termination: { cpuTime: 1000 * limit },
          phases: [{ type: 'construction' }, { type }],
          onPhaseStart: () => (searchStart = cpuTime()),
        });
        scores.push(`${score}`);
        speed = (stats.phases[1]?.moves ?? NaN) / (cpuTime() - searchStart) / 1000;
      }
      printRow(type, backend, ...scores, speed.toFixed(2));
    }
    console.log();
  }
}

await main().catch(fail);
