// Runs one job with plankiln. The README describes jobs and answers.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { solve } from 'plankiln';
import { families } from 'plankiln/problems';

const job = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const [instance] = families.get(job.family).read(readFileSync(job.instance, 'utf8'));
const [mark] = job.marks;
const termination = { time: `${mark}s` };

// Timefold's 2-opt is a tail swap whenever its two stops are on different routes.
const moves =
  job.family === 'cvrp'
    ? [
        { kind: 'listChange', weight: 2 },
        { kind: 'listSwap', weight: 2 },
        { kind: 'twoOpt', weight: 1 },
        { kind: 'tailSwap', weight: 1 },
      ]
    : [{ kind: 'change' }, { kind: 'swap' }];
const settings = {
  cost: { termination },
  start: { termination, phases: [{ type: 'construction' }] },
  moves: { phases: [{ type: 'construction' }, { type: 'lateAcceptance', size: job.history, moves, termination }] },
};

const started = performance.now();
const { solution, score, stats } = await solve(instance.model, instance.problem, {
  ...settings[job.mode],
  seed: job.seed,
});
const took = (performance.now() - started) / 1000;

const claims = [];
if (score.unassigned === 0) {
  writeFileSync(join(job.folder, `${mark}.sol`), instance.write(solution, score));
  claims.push({ mark, hard: -score.hard, cost: instance.cost(solution, score), took });
}
const search = stats.phases.at(-1);
console.log(JSON.stringify({ claims, moves: search?.moves, seconds: search?.seconds }));
