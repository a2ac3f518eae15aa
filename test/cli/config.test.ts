import { expect, test } from 'vitest';
import { readConfig } from '../../src/cli/settings.js';
import { PlankilnError } from '../../src/errors.js';
import { damage } from '../support/damage.js';
import { Random } from '../support/random.js';
import { cloud, folderWith, project } from './support.js';

const files = {
  'in.json': cloud(),
  'double.json': { termination: { moves: 3000 }, weights: { 'Computer cost': 2 } },
  'misspelt.json': { termination: { mooves: 1 } },
  'stranger.json': { weights: { 'Computer costs': 2 } },
  'solver.xml': Buffer.from(
    '\ufeff<solver>\r\n<termination><moveCountLimit>2000</moveCountLimit></termination>\r\n</solver>',
    'utf16le',
  ),
};

test('--config takes JSON or XML, and the other options override it', () => {
  const { run } = project(files);
  const report = (words) => JSON.parse(run(`solve in.json --json --config ${words}`).stdout);
  expect(report('double.json')).toMatchObject({ score: '0hard/-100soft', moves: 3000 });
  expect(report('double.json --moves 1000')).toMatchObject({ moves: 1000 });
  expect(report('solver.xml')).toMatchObject({ moves: 2000, reason: 'move limit' });
});

test("the score of each constraint is shown with the configuration's weights", () => {
  expect(project(files).run('solve in.json --config double.json').stdout).toMatch(
    /Computer cost +soft +1 +0hard\/-100soft/,
  );
});

test.each([
  ['misspelt.json', /misspelt.json: There is no option termination.mooves. Did you mean "moves"/],
  ['stranger.json', /stranger.json: weights.*"Computer costs"/],
  ['double.json --out double.json', /would replace the input double.json/],
])('--config %s is refused', (words, message) => {
  const { status, stderr } = project(files).run(`solve in.json --config ${words}`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each([
  [
    'json',
    JSON.stringify(
      { seed: 3, termination: { time: '5s', any: [{ score: '0hard/0soft' }] }, phases: [{ type: 'localSearch' }] },
      null,
      1,
    ),
  ],
  [
    'xml',
    `<?xml version="1.0"?>
    <solver>
      <randomSeed>3</randomSeed>
      <termination><secondsSpentLimit>5</secondsSpentLimit></termination>
      <constructionHeuristic><constructionHeuristicType>FIRST_FIT</constructionHeuristicType></constructionHeuristic>
    </solver>`,
  ],
])('a damaged %s configuration ends in a result or a typed error', async (format, content) => {
  const random = new Random(10);
  const damaged = Array.from({ length: 200 }, (_, round) => [`${round}.${format}`, damage(content, random)]);
  const folder = folderWith(Object.fromEntries(damaged));
  const outcomes = await Promise.allSettled(damaged.map(([name]) => readConfig(`${folder}/${name}`, undefined)));
  const errors = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason] : []));
  expect(errors.filter((error) => !(error instanceof PlankilnError))).toEqual([]);
  expect(errors.length).toBeGreaterThan(0);
  expect(errors.length).toBeLessThan(200);
});
