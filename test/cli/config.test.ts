import { expect, test } from 'vitest';
import { cloud, project } from './support.js';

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
  ['stranger.json', /stranger.json: weights names "Computer costs"/],
  ['double.json --out double.json', /would replace the input double.json/],
])('--config %s is refused', (words, message) => {
  const { status, stderr } = project(files).run(`solve in.json --config ${words}`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
