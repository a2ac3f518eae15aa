// Linking costs more than searching these problems, so most stops are aimed at the moments before it.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test, vi } from 'vitest';
import { createRandom } from '../../bench/generate/random.js';
import { JobError } from '../../src/index.js';
import { dials, panel, rows } from '../solver/support.js';
import { ENDLESS, managerOf, turn, until } from './support.js';

vi.setConfig({ testTimeout: 600_000 });
setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const outcomeOf = (promise) =>
  promise.then(
    () => 'done',
    (error) => (error instanceof JobError ? 'refused' : error),
  );

test('OptaPlanner PR 1732: stop twice, then resubmit the id, 1,000 times; the new job survives', async () => {
  const manager = managerOf(dials, ENDLESS, { parallelism: 1 });
  let [finals, results] = [0, 0];
  const submit = (problem) => manager.solve('same', problem, { onFinal: () => finals++ });
  let job = submit(panel(5));
  for (let round = 0; round < 1000; round++) {
    if (round % 20 === 0) await until(() => job.best);
    const [old, first, second] = [job, manager.terminateEarly('same'), manager.terminateEarly('same')];
    const result = await first;
    job = submit((round + 1) % 10 === 0 ? panel(5) : () => new Promise(() => {}));
    expect([await second, await old.terminateEarly()]).toEqual([result, result]);
    expect(await outcomeOf(old.result)).toBe(round % 10 === 0 ? 'done' : 'refused');
    results += Number(result !== undefined);
    expect([manager.job('same') === job, job.status]).toEqual([true, 'active']);
  }
  expect([finals, results]).toEqual([100, 100]);
});

test('1,000 jobs with random stops and changes: every promise settles once, and nothing is left behind', async () => {
  const manager = managerOf(dials, { termination: { moves: 2000 } }, { parallelism: 2 });
  const random = createRandom(1);
  const ghosts = [];
  const kinds = new Set();

  async function live(id) {
    const [finals, changes] = [[], []];
    const onFinal = (result) => finals.push(result);
    const job = manager.solve(id, panel(5), { onFinal, daemon: id % 50 === 0 });
    ghosts.push(new WeakRef(job), new WeakRef(onFinal));
    const isPatient = random.below(8) === 0;
    for (let count = random.below(3); count > 0; count--) {
      if (random.below(2)) await turn();
      if (isPatient && random.below(2)) await until(() => job.status !== 'scheduled');
      changes.push(outcomeOf(job.change({ type: 'add', table: 'dials', rows: [{ id: `new ${count}`, goal: 1 }] })));
    }
    if (isPatient) await until(() => job.best);
    const [stopped, ending, ...changed] = await Promise.all([job.terminateEarly(), outcomeOf(job.result), ...changes]);
    expect([ending, finals]).toEqual(stopped ? ['done', [stopped]] : ['refused', []]);
    expect(changed.filter((each) => each !== 'done' && each !== 'refused')).toEqual([]);
    expect(changed.filter((each) => each === 'done')).toHaveLength(stopped ? stopped.solution.dials.length - 5 : 0);
    for (const kind of [`job ${ending}`, ...changed.map((each) => `change ${each}`)]) kinds.add(kind);
  }

  for (let wave = 0; wave < 10; wave++) await Promise.all(rows(100, (index) => live(100 * wave + index)));
  expect(kinds.size).toBe(4);
  await turn();
  collectGarbage();
  expect(ghosts.filter((ghost) => ghost.deref())).toHaveLength(0);
});
