import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cloud, parcelModel, parcels, project } from './support.js';

const data = process.env.PLANKILN_DATA;

test('an overloaded computer is scored as not feasible', () => {
  // 3 + 3 on a computer of 4 is 2 too many of each of three resources.
  const { run } = project({ 'in.json': cloud(), 'out.json': cloud(0, 0, 1) });
  const { status, stdout } = run('explain in.json out.json');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Score -6hard\/-20soft \(not feasible\)\n[^]*CPU capacity: -2hard[^]*\nCost 20\n$/);
});

test("--json lists the matches of a user's model", () => {
  const solution = { ...parcels, parcels: parcels.parcels.map((parcel) => ({ ...parcel, van: 'dear' })) };
  const { run } = project({ 'in.json': parcels, 'out.json': solution, 'model.mjs': parcelModel });
  const report = JSON.parse(run('explain in.json out.json --model model.mjs --json').stdout);
  expect(report).toMatchObject({ score: '-1hard/-21soft', feasible: false, cost: 21 });
  expect(report.constraints.map(({ name, matches }) => [name, matches.length])).toEqual([
    ['Shared van', 1],
    ['Postage', 2],
  ]);
});

test('the facts come from the problem file, so a solution cannot change them', () => {
  const solution = {
    parcels: [
      { id: 'light', weight: 0, van: 'dear' },
      { id: 'heavy', van: 'cheap' },
    ],
  };
  const { run } = project({ 'in.json': parcels, 'out.json': solution, 'model.mjs': parcelModel });
  expect(JSON.parse(run('explain in.json out.json --model model.mjs --json').stdout).score).toBe('0hard/-11soft');
});

test('a solution with a row that the problem lacks is refused', () => {
  const { run } = project({ 'in.json': parcels, 'out.json': { parcels: [{ id: 'lost' }] }, 'model.mjs': parcelModel });
  expect(run('explain in.json out.json --model model.mjs').stderr).toMatch(/out\.json:3: parcels\[0\].*"lost"/);
});

test('a published timetable scores its stated cost', ({ skip }) => {
  skip(!data, 'PLANKILN_DATA is not set');
  const file = join(data, 'timetabling/comp02.ctt');
  const { stdout } = project({}).run(`explain ${file} ${file}.sol --json`);
  expect(JSON.parse(stdout)).toMatchObject({ family: 'timetabling', feasible: true, cost: 36 });
});
