import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { detectFamily, families } from '../../src/families/index.js';
import { explain, solve } from '../../src/index.js';

// Each has a depot at (0, 0) and customers at (3, 4) and (6, 8), so the legs are 5, 5 and 10.
const vrplib = (type, head, sections) =>
  `NAME: tiny\nTYPE: ${type}\nDIMENSION: 3\nVEHICLES: 2\n${head}EDGE_WEIGHT_TYPE: EUC_2D\n` +
  `NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\nDEMAND_SECTION\n1 0\n2 4\n3 5\n${sections}DEPOT_SECTION\n1\nEOF\n`;

const files = {
  // Only the second vehicle takes both: 7 + 1.5 x 20.
  hfvrp: {
    text: vrplib(
      'HFVRP',
      '',
      'CAPACITY_SECTION\n1 5\n2 9\nVEHICLES_FIXED_COST_SECTION\n1 900\n2 700\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n1 100\n2 150\n',
    ),
    best: /^Route #2: (1 2|2 1)\nCost 37\n$/,
  },
  // One route would wait from 15 to 60, which makes it too long. Each of two leaves just in time.
  mdvrptw: {
    text: vrplib(
      'MDVRPTW',
      'CAPACITY: 9\nVEHICLES_MAX_DURATION: 25\n',
      'TIME_WINDOW_SECTION\n1 0 100\n2 0 10\n3 60 70\n',
    ),
    best: /^Route #1: \d\nRoute #2: \d\nCost 30000\n$/,
  },
  // The far customer adds 10 to the way, and pays 9.
  pcvrptw: {
    text: vrplib(
      'PCVRPTW',
      'CAPACITY: 9\n',
      'TIME_WINDOW_SECTION\n1 0 100\n2 0 100\n3 0 100\nPRIZE_SECTION\n1 0\n2 30\n3 9\n',
    ),
    best: /^Route #\d: 1\nCost 190\n$/,
  },
  // The far customer's goods come in after the near one has closed.
  mtvrptwr: {
    text: vrplib(
      'MTVRPTWR',
      'CAPACITY: 9\n',
      'TIME_WINDOW_SECTION\n1 0 100\n2 0 10\n3 0 100\nRELEASE_TIME_SECTION\n1 0\n2 0\n3 20\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n',
    ).replace('VEHICLES: 2', 'VEHICLES: 1'),
    best: /^Route #1: 1 0 2\nCost 300\n$/,
  },
  // The pickup is the far customer.
  pdptw: {
    text: '2\t10\t1\n0\t0\t0\t0\t0\t100\t0\t0\t0\n1\t3\t4\t-5\t0\t100\t2\t2\t0\n2\t6\t8\t5\t0\t100\t2\t0\t1\n',
    best: /^Route #\d: 2 1\nCost 20\n$/,
  },
};

const read = (name, text = files[name].text, options = {}) =>
  families.get(name)!.read(text, { fileName: 'in', ...options })[0];

describe.each(Object.keys(files))('%s', (name) => {
  test('only its own family claims the file', () => {
    expect(
      [...families.values()].filter((family) => family.detect(files[name].text)).map((family) => family.name),
    ).toEqual([name]);
  });

  test('the best solution is found, written, and read back with the same score', async () => {
    const instance = read(name);
    const { solution, score } = await solve(instance.model, instance.problem, { termination: { moves: 2000 } });
    const text = instance.write(solution, score);
    expect(text).toMatch(files[name].best);
    expect([score.feasible, -score.soft]).toEqual([true, instance.cost(solution, score)]);
    expect(`${explain(instance.model, instance.readSolution(text)).score}`).toBe(`${score}`);
  });
});

test.each([
  ['hfvrp', 'Route #1: 1 2\nCost 0', 'Capacity'],
  ['mdvrptw', 'Route #1: 1 2\nCost 0', 'Duration'],
  ['mtvrptwr', 'Route #1: 1 2\nCost 0', 'Late'],
  ['pdptw', 'Route 1 : 1 2', 'Pickup first'],
])('%s: %j breaks %s', (name, routes, rule) => {
  const { model, readSolution } = read(name);
  const { constraints } = explain(model, readSolution(routes));
  expect(constraints.filter(({ score }) => score.hard < 0).map((each) => each.name)).toEqual([rule]);
});

test.each([
  ['hfvrp', '2 9\n', '', /in:15: CAPACITY_SECTION has 1 rows, but there are 2 VEHICLES/],
  ['hfvrp', '2 9\n', '1 9\n', /in:16: vehicle 1 is listed twice in CAPACITY_SECTION/],
  ['hfvrp', 'VEHICLES: 2', 'VEHICLES: 2\nCAPACITY: 3', /give either CAPACITY or CAPACITY_SECTION/],
  ['hfvrp', 'DIMENSION: 3', 'DIMENSION: 6000', /36000000 distances are more than the limit/],
  ['mdvrptw', '3 60 70', '3 70 60', /in:19: the window from 70 to 60 ends before it starts/],
  ['mdvrptw', 'DEPOT_SECTION\n1', 'DEPOT_SECTION\n1\n2', /without VEHICLES_DEPOT_SECTION/],
  ['mtvrptwr', 'CAPACITY: 9', 'CAPACITY: 9\nVEHICLES_MAX_RELOADS: 1', /does not support "VEHICLES_MAX_RELOADS"/],
  ['pdptw', '\t-5\t', '\t-4\t', /in:3: the demand is -4, and that of its pickup is 5/],
  [
    'pdptw',
    '2\t6\t8\t5\t0\t100\t2\t0\t1\n',
    '',
    /in:3: the pickup is task 2, but the last task is 1. Is the file cut short/,
  ],
])('%s with %j as %j is refused', (name, from, to, message) => {
  expect(() => read(name, files[name].text.replace(from, to))).toThrow(message);
});

test('a family with a rounding of its own takes no other', () => {
  expect(() => read('pcvrptw', undefined, { rounding: 'exact' })).toThrow(/rounding of its own/);
});

const folder = process.env.PLANKILN_DATA;

test.for(['pdptw/lr1_2_5.txt', 'hfvrp/X115-HVRP.vrp', 'mdvrptw/PR11A.vrp', 'mtvrptwr/R201R0.5.vrp'])(
  'on %s the score is the published measure of cost',
  async (file, { skip }) => {
    if (!folder) skip('set PLANKILN_DATA to the folder of public benchmark files');
    const text = readFileSync(join(folder!, file), 'utf8');
    const [instance] = detectFamily(text)!.read(text);
    const { solution, score } = await solve(instance.model, instance.problem, { phases: [{ type: 'construction' }] });
    expect(-score.soft / instance.cost(solution, score)).toBeCloseTo(1, 4);
  },
);
