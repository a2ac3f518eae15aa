import { expect, test } from 'vitest';
import {
  defineModel,
  explain,
  id,
  listVariable,
  nullable,
  ownerOf,
  ref,
  refs,
  solve,
  variable,
} from '../../src/index.js';

const RULE = 'jobs.press among tool.presses';
const schemaWith = (among) => ({
  presses: { id: id(), queue: listVariable('jobs', { allowUnassigned: true }) },
  tools: { id: id(), presses: refs('presses') },
  jobs: {
    id: id(),
    tool: nullable(ref('tools')),
    speed: variable({ min: 1, max: 2 }, { allowUnassigned: true }),
    press: ownerOf('presses', 'queue', { among }),
  },
});
const model = defineModel(schemaWith('tool.presses')).constraints(({ forEach }) => ({
  Old: forEach('presses').reward('soft', ({ id, queue }) => id.eq('old').choose(9, 1).times(queue.size())),
}));
const problemWith = (queue) => ({
  presses: [{ id: 'old', queue }, { id: 'new' }],
  tools: [
    { id: 'wide', presses: ['new'] },
    { id: 'narrow', presses: ['old', 'new'] },
  ],
  jobs: [
    { id: 'a', tool: 'wide' },
    { id: 'b', tool: 'narrow' },
    { id: 'c', tool: null },
  ],
});

test('each element with an owner that is not eligible breaks a hard constraint, even with a variable unassigned', () => {
  const { score, constraints } = explain(model, problemWith(['a', 'b', 'c']));
  const { matches } = constraints.find(({ name }) => name === RULE);
  expect([score.feasible, score.hard, matches.length]).toEqual([false, -2, 2]);
  expect(explain(model, problemWith(['b'])).score.hard).toBe(0);
});

test('a solve keeps to the eligible owners, whatever another would earn', async () => {
  const { solution, score } = await solve(model, problemWith([]), { termination: { moves: 5000 } });
  expect([`${score}`, ...solution.jobs.map(({ press }) => press)]).toEqual(['0hard/10soft', 'new', 'old', null]);
});

test.each([0, '0hard/1soft'])('the weight %j cannot switch it off', (weight) => {
  expect(() => explain(model, problemWith(['a']), { weights: { [RULE]: weight } })).toThrow('must stay hard');
});

test('a path that leads elsewhere is refused, and so is a score with no hard level', () => {
  expect(() => defineModel(schemaWith('tool.press'))).toThrow(/jobs.press: among "tool.press".*presses\./);
  expect(() => defineModel(schemaWith('tool.presses'), { score: 'simple' })).toThrow('a hard level');
});
