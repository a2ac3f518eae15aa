// With full assertions the network scores every schedule that decoding has given, and the two must agree.
import { expect, test } from 'vitest';
import * as p from '../../../src/index.js';
import { seedsToRun } from '../../support/agreement.js';
import { project } from './projects.js';
import { annealChecked, recognised, subjectOf } from './support.js';

const { seeds } = seedsToRun(2);

test.each([
  ['Links Overload', {}],
  ['Needs Peak Windows', { hasShadow: true }],
  ['Latest Units', {}],
  ['Links Outages', { range: { step: 2 } }],
  ['Needs Ranges Holidays', {}],
  ['Links Pairs', { range: { min: 6, step: 3 } }],
  ['Links Crews Able Overload', { hasCrews: true }],
  ['Needs Units', { hasCrews: true, hasShadow: true }],
])('decoding keeps %s, and knows the makespan', async (rules, options) => {
  for (const seed of seeds) {
    const made = project([...rules.split(' '), 'Makespan'], seed, options);
    expect(recognised(made)).toEqual(['project']);
    const { kinds, penalties } = await annealChecked(subjectOf(made), 400, { seed, assertions: 'full' });
    expect([kinds.slice(0, 2), penalties[0]]).toEqual([['reordering', 'justifiedReordering'], 0]);
    await annealChecked(subjectOf(made), 3000, { seed });
  }
});

test.each([
  ['Links Overload Weekdays Makespan', {}, ['Weekdays']],
  ['Links Crews Budget Makespan', { hasCrews: true }, ['Budget']],
  ['Links Peak Soon Makespan', {}, []],
  ['Needs Pairs Late', {}, ['Late']],
  ['Links Overload Late Early', {}, ['Late', 'Early']],
  ['Links Overload Dropped Makespan', {}, ['Dropped']],
])('with %s, the network has the last word', async (rules, options, side) => {
  const made = project(rules.split(' '), 3, options);
  expect(recognised(made).sort()).toEqual(['project', ...side].sort());
  const { kinds, penalties } = await annealChecked(subjectOf(made), 5000, { seed: 3, assertions: 'full' });
  expect([kinds, penalties[0]]).toEqual([expect.arrayContaining(['reordering', 'step']), 0]);
});

test.each(['Links Overload Makespan', 'Links Overload Weekdays Makespan', 'Needs Pairs Late'])(
  '%s reaches the proven optimum',
  async (rules) => {
    const { model, problem } = project(rules.split(' '), 4, { count: 5, range: { max: 26 } });
    const { score } = await p.solve(model, problem, { termination: { moves: 5000 } });
    expect(`${score}`).toBe(`${(await p.optimize(model, problem)).score}`);
  },
);

test('the first schedule is feasible, also under a rule that decoding does not know', async () => {
  const { model, problem } = project(['Links', 'Overload', 'Weekdays', 'Makespan'], 5, { count: 30 });
  const { score } = await p.solve(model, problem, { phases: [{ type: 'construction' }] });
  expect(score.feasible).toBe(true);
});

test('the path depends on neither slices nor back end', async () => {
  const subject = subjectOf(project(['Links', 'Crews', 'Makespan'], 5, { hasCrews: true }));
  const runs = [{}, { work: 37 }, { backend: 'js' }].map((options) =>
    annealChecked(subject, 1000, { seed: 5, ...options }),
  );
  const [first, ...others] = await Promise.all(runs);
  expect(others).toEqual([first, first]);
});

test('pinned tasks stay, and the others are scheduled around them', async () => {
  const made = project(['Links', 'Overload', 'Makespan'], 6, { count: 12 });
  made.problem.tasks.forEach((task) => (task.start = 0));
  Object.assign(made.problem.tasks[0], { start: 4, fixed: true });
  Object.assign(made.problem.tasks[11], { start: 70, fixed: true });
  const { solution, penalties } = await annealChecked(subjectOf(made), 500, { seed: 6, assertions: 'full' });
  expect([solution.tasks[0].start, solution.tasks[11].start, penalties[0]]).toEqual([4, 70, 0]);
});

test('starts may be instants', async () => {
  const opening = '2026-03-02T08:00Z';
  const end = (task) => task.start.plusMinutes(task.minutes);
  const model = p
    .defineModel({
      plant: { opens: p.instant() },
      tasks: {
        id: p.id(),
        minutes: p.int(),
        opens: p.instant(),
        after: p.nullable(p.ref('tasks')),
        start: p.variable(p.instant(), { min: opening, max: '2026-12-01T08:00Z', step: 15 }),
      },
    })
    .constraints(({ forEach }) => ({
      Order: forEach('tasks')
        .filter((task) => end(task.after).gt(task.start))
        .penalize('hard'),
      Oven: forEach('tasks')
        .groupBy((task) => [p.overload(task.start, end(task), 1, 2)])
        .penalize('hard', (excess) => excess),
      Makespan: forEach('tasks')
        .groupBy((task) => [p.max(task.opens.minutesUntil(end(task)))])
        .penalize('soft', (latest) => latest),
    }));
  const tasks = [50, 30, 30, 45, 20, 60].map((minutes, id) => ({
    id,
    minutes,
    opens: opening,
    after: id === 2 ? 0 : null,
  }));
  const made = { model, problem: { plant: [], tasks } };
  expect(recognised(made)).toEqual(['project']);
  expect((await annealChecked(subjectOf(made), 2000, { seed: 1, assertions: 'full' })).penalties).toEqual([0, 125]);
});

test('a cycle of precedences comes back as a warning that lists its tasks', async () => {
  const { model, problem } = project(['Links', 'Makespan'], 7, { count: 4 });
  problem.tasks.forEach((task) => (task.duration = 2));
  problem.links = [0, 1, 2, 3].map((from) => ({ from, to: from === 3 ? 1 : from + 1, lag: 0 }));
  const { score, warnings } = await p.solve(model, problem, { termination: { moves: 200 } });
  expect([score.feasible, warnings.map(({ kind }) => kind)]).toEqual([false, ['precedence cycle']]);
  expect(warnings[0].message.match(/tasks\[\d\]/g)).toEqual([1, 2, 3, 1].map((row) => `tasks[${row}]`));
});
