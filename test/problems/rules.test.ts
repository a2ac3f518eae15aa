import { describe, expect, test } from 'vitest';
import { generateCloud, generateCvrp, generateRostering, generateTimetabling } from '../../bench/generate/index.js';
import { cvrp, detectFamily, families, jobshop, knapsack } from '../../src/families/index.js';
import { explain } from '../../src/explain/explain.js';
import { samples } from './samples.js';
import { familyOf, judge, sampleNames } from './support.js';

describe.each(sampleNames)('%s', (name) => {
  const sample = samples[name];

  test('only its own family claims the file', () => {
    expect([...families.values()].filter((family) => family.detect(sample.text))).toEqual([familyOf(name)]);
  });

  test('a legal solution has the cost worked out for it', () => {
    const { score, cost } = judge(name, sample.solution);
    expect([score.feasible, cost, Math.abs(score.soft)]).toEqual([true, sample.cost, sample.cost]);
  });

  test('a written solution reads back the same', () => {
    const { instance, solution, score } = judge(name, sample.solution);
    expect(instance.readSolution(instance.write(solution, score))).toEqual(solution);
  });
});

test.each([
  [
    'cloud',
    samples.cloud.solution.replaceAll('"computer": 1', '"computer": 0'),
    { 'CPU capacity': 2, 'Memory capacity': 3, 'Network capacity': 5 },
  ],
  [
    'timetabling',
    'algèbre hall 0 0\nalgèbre lab 0 1\n007 lab 0 0\n__proto__ lab 0 0',
    { 'Room clash': 1, 'Teacher clash': 1, 'Curriculum clash': 1, Unavailable: 1 },
  ],
  ['rostering', 'Zoë,L,E,,,,,\nBo,E,E,,,,,', { 'Forbidden succession': 1, 'Day off': 1 }],
  ['rostering', 'Zoë,,,,,,,\nBo,,L,L,,,,', { 'Too few minutes': 2, 'Too many shifts of a type': 2 }],
  ['rostering', 'Zoë,E,E,E,E,E,E,\nBo,,,,,,E,E', { 'Run too long': 3, 'Too many minutes': 1, 'Too many weekends': 1 }],
  ['rostering', 'Zoë,E,,E,,,,E\nBo,,E,E,,,,', { 'Run too short': 1, 'Rest too short': 1 }],
  ['cvrp', 'Route #1: 1 2 3', { Capacity: 4 }],
  // Customer 2 from 15.0 to 18, customer 1 at 23, home at 31.
  ['solomon', 'Route #1: 3 2 1', { Capacity: 4, Late: 1 }],
  ['fjsp', '2 0 2 3\n2 0 1 3', { 'operations.machine among eligible': 1 }],
  ['patterson', '1 0\n2 0\n3 1\n4 3\n5 2', { Capacity: 2, Precedence: 3 }],
  ['knapsack', '0 3 4.5 1 0 1', { Capacity: 0.1 }],
] as const)('%s grades what %j breaks', (name, solution, broken) => {
  expect(judge(name, solution).broken).toEqual(broken);
});

test('a vehicle must be home by the due time of the depot', () => {
  expect(judge('solomon', samples.solomon.solution, samples.solomon.text.replace('31', '29')).broken).toEqual({
    'Late home': 2,
  });
});

test('a route limit counts service time, and the cost does not', () => {
  const text = samples.cvrp.text.replace('CAPACITY', 'DISTANCE : 22\nSERVICE_TIME : 1.5\nCAPACITY');
  expect(judge('cvrp', samples.cvrp.solution, text)).toMatchObject({ broken: { 'Route duration': 1 }, cost: 22 });
});

test('a free fleet grows to hold a solution, and a stated one does not', () => {
  const [free] = cvrp.read(generateCvrp(30, 1));
  const alone = free.problem.visits.map(({ id }) => `Route #${id}: ${id}`).join('\n');
  expect(free.readSolution(alone).vehicles).toHaveLength(30);
  expect(() => judge('solomon', 'Route #1: 1\nRoute #2: 2\nRoute #3: 3')).toThrow(
    'Line 3: this is route 3, but the fleet has 2',
  );
});

test('what a solution leaves out is unassigned', () => {
  expect(judge('cvrp', 'Route #1: 1 2\nCost 20').score.unassigned).toBe(1);
  expect(judge('timetabling', 'algèbre hall 0 0').score.unassigned).toBe(6);
});

test('a cloud solution keeps the fields of its input', () => {
  const { instance, solution, score } = judge('cloud', samples.cloud.solution);
  const expected = samples.cloud.text
    .replaceAll('"computer": null', '"computer": 1')
    .replace('null', '"0hard/-30soft"');
  expect(JSON.parse(instance.write(solution, score))).toEqual(JSON.parse(expected));
});

test.each([
  ['=1+1', "'=1+1"],
  ["'=x", "''=x"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['-1', '-1'],
  ['a;"b', '"a;""b"'],
])('the employee %s is written %s, and reads back', (id, cell) => {
  const solutionText = samples.rostering.solution.replace('Bo', cell);
  const { instance, solution, score } = judge('rostering', solutionText, samples.rostering.text.replaceAll('Bo', id));
  expect(instance.write(solution, score)).toBe(solutionText);
});

test('a job shop starts from a feasible order, and a schedule with idle time costs its own end', () => {
  const [{ model, problem }] = jobshop.read(samples.jobshop.text);
  expect(String(explain(model, problem).score)).toBe('0hard/-6soft');
  expect(judge('jobshop', '0 10\n0 4').cost).toBe(12);
});

test('a flexible job shop needs no average, and may count its machines from 0', () => {
  const text = '2 2\n2 1 0 3 2 0 5 1 2\n2 2 0 4 1 2 1 0 1\n';
  expect([detectFamily(text)?.name, judge('fjsp', '0 0 1 3\n1 0 0 3', text).cost]).toEqual(['fjsp', 5]);
});

test('a project may be scheduled past the sum of its durations', () => {
  expect(judge('patterson', '1 0\n2 0\n3 30\n4 3\n5 32').cost).toBe(32);
});

test('each line of a knapsack file is an instance, and finds its own line of the solution', () => {
  const instances = knapsack.read('5 1 9 4 7\n6 2 9 1 1 2 2\n');
  const taken = instances.map((instance) =>
    instance.readSolution('6 2 2 0 1\n5 1 7 1\n').items.map((item) => item.taken),
  );
  expect(taken).toEqual([[true], [false, true]]);
});

test.each([
  ['cloud', generateCloud, 'processList', 120],
  ['timetabling', generateTimetabling, 'courses', 40],
  ['rostering', generateRostering, 'employees', 40],
  ['cvrp', generateCvrp, 'visits', 40],
] as const)('a generated %s file reads, and depends on its seed alone', (family, generate, table, rows) => {
  const text = generate(40, 1);
  expect(detectFamily(text)?.name).toBe(family);
  expect(families.get(family)!.read(text)[0].problem[table]).toHaveLength(rows);
  expect([generate(40, 1) === text, generate(40, 2) === text]).toEqual([true, false]);
});
