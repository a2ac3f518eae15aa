import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parcelModel, project } from './support.js';

const sheets = {
  'model.mjs': parcelModel,
  'in/Vans.csv': 'Fleet;\nID;Rate\n__proto__;3\n007;1\n',
  'in/parcels.csv': 'id;weight;Note\n=heavy;5;fragile\nлёгкий;2;\n',
};
const SOLVE = '--model model.mjs --moves 1000';
const scoreOf = ({ stdout, stderr }) => (stdout ? JSON.parse(stdout).score : stderr);

test('a folder of CSV files is solved into another, in the same dialect, which is a problem too', () => {
  const { run, path } = project(sheets);
  run(`solve in ${SOLVE} --out plan`);
  expect(readdirSync(path('plan'))).toEqual(['parcels.csv', 'vans.csv']);
  expect(readFileSync(path('plan/parcels.csv'), 'utf8')).toBe(
    "\ufeffid;weight;van;Note\n'=heavy;5;007;fragile\nлёгкий;2;__proto__;\n",
  );
  for (const files of ['in plan', 'in plan/parcels.csv', 'plan plan']) {
    expect(scoreOf(run(`explain ${files} --model model.mjs --json`))).toBe('0hard/-11soft');
  }
});

test('ids survive the way from CSV to JSON and back', () => {
  const { run, path } = project(sheets);
  run(`solve in ${SOLVE} --out plan.json`);
  const { parcels } = JSON.parse(readFileSync(path('plan.json'), 'utf8'));
  expect(parcels.map(({ id, van }) => [id, van])).toEqual([
    ['=heavy', '007'],
    ['лёгкий', '__proto__'],
  ]);
  run(`solve plan.json ${SOLVE} --out plan.csv`);
  expect(readFileSync(path('plan.csv'), 'utf8')).toContain("'=heavy,5,007,fragile\n");
});

test('a CSV solution fits a JSON problem whose ids are numbers', () => {
  const problem = { vans: [{ id: 1, rate: 3 }], parcels: [{ id: 7, weight: 5 }] };
  const { run } = project({ 'model.mjs': parcelModel, 'in.json': problem, 'plan.csv': 'id,van\n7,1\n' });
  expect(scoreOf(run('explain in.json plan.csv --model model.mjs --json'))).toBe('0hard/-15soft');
});

test('a code page is guessed aloud, or taken from --encoding', () => {
  const { run, path } = project({
    ...sheets,
    'in/Vans.csv': Buffer.from('id;rate\n\xc8\xe2\xe0\xed;3\nb;1\n', 'latin1'),
  });
  expect(run(`solve in ${SOLVE}`).stderr).toMatch(/Vans.csv is not UTF-8.*--encoding/);
  expect(run(`solve in ${SOLVE} --encoding windows-1251 --out plan.csv`).stderr).toBe('');
  expect(readFileSync(path('plan.csv'), 'utf8')).toContain('лёгкий;2;Иван');
});

test.each([
  ['--out in', {}, /would replace the input/],
  ['--out no/plan/', {}, /Cannot write no\/plan\/: no such file/],
  ['--out plan', { 'in/parcels.csv': 'id,weight,van\n\na,1,007\nb,2,7\n' }, /in\/parcels.csv:4: .*van is "7"/],
  ['--out plan', { 'in/vans.tsv': 'id\trate\n', 'in/vans.csv': 'id,rate\n' }, /both vans.csv and vans.tsv/],
])('solving with %s and %j fails before the search, and writes nothing', (out, changes, message) => {
  const { run, path } = project({ ...sheets, ...changes });
  expect(run(`solve in --model model.mjs --time 1h ${out}`).stderr).toMatch(message);
  expect(existsSync(path('plan'))).toBe(false);
});
