// With full assertions the network prices every move that a schedule has priced, and the two must agree.
import { expect, test } from 'vitest';
import { describePlan, optimize, solve } from '../../../src/index.js';
import { seedsToRun } from '../../support/agreement.js';
import { flowShop, jobShop, SHOP_FORMS } from './shops.js';
import { annealChecked, recognised, subjectOf } from './support.js';

const { seeds } = seedsToRun(2);
const FLOWS = [{}, { hasSetups: true }, { hasReleases: true, stages: 4 }];

test.each(Object.keys(SHOP_FORMS))('a job shop is priced exactly from heads and tails: %s', async (form) => {
  for (const seed of seeds) {
    const made = jobShop(form, seed);
    expect(recognised(made)).toEqual(['jobShop']);
    const { kinds, penalties } = await annealChecked(subjectOf(made), 1500, { seed, assertions: 'full' });
    expect([kinds, penalties[0]]).toEqual([['reinsertion'], 0]);
    await annealChecked(subjectOf(made), 20_000, { seed });
  }
});

test.each(FLOWS)('and so is a flow shop: %o', async (options) => {
  for (const seed of seeds) {
    const made = flowShop(seed, options);
    expect(recognised(made)).toEqual(['flowShop']);
    expect((await annealChecked(subjectOf(made), 500, { seed, assertions: 'full' })).kinds).toEqual(['bestInsertion']);
    const { penalties } = await annealChecked(subjectOf(made), 5000, { seed });
    expect(-penalties[1]).toBe((await optimize(made.model, made.problem)).score.soft);
  }
});

test.each([
  ['Late', jobShop('lags', 1, { sides: ['Late'] }), 'reinsertion'],
  ['Deadline', jobShop('plain', 2, { sides: ['Deadline'] }), 'reinsertion'],
  ['Late', jobShop('set-up ahead', 3, { sides: ['Late'], hasMakespan: false }), 'reinsertion'],
  ['Late', flowShop(4, { isLate: true }), 'bestInsertion'],
])('the side constraint %s counts, and the general moves join in', async (name, made, kind) => {
  expect(recognised(made).slice(1)).toEqual([name]);
  const { kinds } = await annealChecked(subjectOf(made), 4000, { seed: 1, assertions: 'full' });
  expect(kinds).toEqual(expect.arrayContaining([kind, 'listSwap']));
});

test.each([jobShop('set-up on arrival', 5), flowShop(5)])(
  'the path depends on neither slices nor back end',
  async (made) => {
    const runs = [{}, { work: 37 }, { backend: 'js' }].map((options) =>
      annealChecked(subjectOf(made), 3000, { seed: 5, ...options }),
    );
    const [first, ...others] = await Promise.all(runs);
    expect(others).toEqual([first, first]);
  },
);

test('pinned operations stay, and a given plan with cycles and wrong machines is mended', async () => {
  const made = jobShop('plain', 6, { jobs: 6, machines: 4 });
  const { solution } = await annealChecked(subjectOf(made), 100, { seed: 6 });
  const firsts = solution.machines.map(({ queue }) => queue.filter((step) => step % 3 === 0).slice(0, 1));
  const rest = made.problem.steps.map(({ id }) => id).filter((step) => !firsts.flat().includes(step));
  made.problem.machines = firsts.map((queue, id) => ({
    id,
    started: queue.length,
    queue: id ? queue : [...queue, ...rest.reverse()],
  }));
  const mended = await annealChecked(subjectOf(made), 3000, { seed: 6, assertions: 'full' });
  expect(mended.penalties[0]).toBe(0);
  expect(mended.solution.machines.map(({ queue }, id) => queue.slice(0, firsts[id].length))).toEqual(firsts);
});

test('the first schedule knows the makespan', async () => {
  const { model, problem } = jobShop('starts alone', 1, { jobs: 3 });
  problem.steps.forEach((step, at) => Object.assign(step, { fixed: 10, able: [(Math.floor(at / 3) + at) % 3] }));
  expect(`${(await solve(model, problem, { phases: [{ type: 'construction' }] })).score}`).toBe('0hard/-90soft');
});

test('describePlan says what was recognised', () => {
  const { model, problem } = jobShop('plain', 2, { sides: ['Late'] });
  expect(describePlan(model, problem)).toContain(
    'machines.queue: a job shop with 8 precedences, priced from heads and tails',
  );
  expect(describePlan(model, problem)).toContain('Late: side constraint');
});
