import { expect, test } from 'vitest';
import { ConfigError } from '../../src/errors.js';
import { compareScores, parseScore, penaltiesOf, scoreOf } from '../../src/score/score.js';

const HARD_SOFT = { kind: 'hardSoft', hardLevels: 1, levels: 2 } as const;

test.each([
  ['-7', { hard: 0, medium: 0, soft: -7, levels: [-7], feasible: true }],
  ['0hard/-40.25soft', { hard: 0, soft: -40.25, unassigned: 0, feasible: true }],
  ['-3init/0hard/-40soft', { unassigned: 3, feasible: false }],
  ['-1hard/2medium/-0.05soft', { hard: -1, medium: 2, soft: -0.05, feasible: false }],
  ['[2/-1]hard/[-1/-2]soft', { hard: 1, soft: -3, levels: [2, -1, -1, -2], feasible: false }],
  ['[]hard/[5]soft', { levels: [5], feasible: true }],
])('%s reads and prints', (text, fields) => {
  const score = parseScore(text);
  expect(score).toMatchObject(fields);
  expect([`${score}`, JSON.stringify(score)]).toEqual([text, `"${text}"`]);
});

test.each(['', 'hard', '0soft/0hard', '0hard', '1e3', '0hard/NaNsoft', '3init/0', '[]hard/[]soft', '[0/]hard/[0]soft'])(
  '"%s" is not a score',
  (text) => expect(() => parseScore(text)).toThrow(ConfigError),
);

test('a score joins text, but refuses < and >, which would compare its text', () => {
  const [worse, better] = [parseScore('0hard/-10soft'), parseScore('0hard/-9soft')];
  expect('Best: ' + better).toBe('Best: 0hard/-9soft');
  expect(() => worse < better).toThrow('Use compareScores(a, b)');
  expect(() => compareScores({ score: worse } as any, better)).toThrow('but got another object');
});

test('unassigned counts first, then each level in turn', () => {
  const ascending = [
    '-2init/0hard/0soft',
    '-1init/-9hard/0soft',
    '-1hard/0soft',
    '0hard/*soft',
    '0hard/-10soft',
    '0hard/-9.5soft',
    '0hard/1soft',
  ];
  expect(ascending.toReversed().sort(compareScores)).toEqual(ascending);
  expect(compareScores('-0hard/1.50soft', parseScore('0hard/+1.5soft'))).toBe(0);
  expect(() => compareScores('0', '0hard/0soft')).toThrow('different levels');
});

test('all 16 digits of a decimal level survive', () => {
  const [worse, better] = [2 ** 53 - 1, 2 ** 53 - 2].map((penalty) => scoreOf(HARD_SOFT, [0, 4], [0, penalty], 0));
  expect(`${worse}`).toBe('0hard/-900719925474.0991soft');
  expect(penaltiesOf(worse, [0, 4])).toEqual([0, 2 ** 53 - 1]);
  expect(compareScores(worse, better)).toBe(-1);
});

test('a target finer than its level becomes the largest penalty that reaches it', () => {
  expect(penaltiesOf('0.5hard/-2.57soft', [0, 1])).toEqual([-1, 25]);
  expect(penaltiesOf('0hard/*soft', [0, 0])).toEqual([0, Infinity]);
  expect(() => penaltiesOf('-7', [0, 0])).toThrow(ConfigError);
});
