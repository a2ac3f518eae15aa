// The fixtures are requests of our own, and the answers of VROOM 1.15 to them, from bench/peers/fleet/record.js.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkAnswer } from '../../bench/peers/fleet/check-answer.js';
import { generateRequest } from '../../bench/peers/fleet/requests.js';
import { detectFamily, vroom } from '../../src/families/index.js';
import { explain, solve } from '../../src/index.js';
import { project } from '../cli/support.js';

const fixture = (name) => JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'));
const read = (request, options = {}) => vroom.read(JSON.stringify(request), { fileName: 'in.json', ...options })[0];

function rescore(request, answer) {
  const instance = read(request);
  const solution = instance.readSolution(JSON.stringify(answer));
  const { score } = explain(instance.model, solution, { matches: false });
  return { score, cost: instance.cost(solution, score), ours: JSON.parse(instance.write(solution, score)) };
}

describe("VROOM's answer", () => {
  const [request, answer] = [fixture('request'), fixture('answer')];

  test('passes the independent check, and fails it once a route or a time is spoilt', () => {
    expect(checkAnswer(request, answer)).toEqual([]);
    const spoilt = structuredClone(answer);
    spoilt.routes[0].steps.find(({ type }) => type === 'job').arrival -= 7200;
    expect(checkAnswer(request, spoilt).join()).toMatch(/overlaps the step before/);
    spoilt.routes[0].steps = answer.routes[0].steps.filter(({ type }) => type !== 'break');
    expect(checkAnswer(request, spoilt).join()).toMatch(/a break is missing/);
  });

  test('is written back with the same totals, loads and keys', () => {
    const { ours } = rescore(request, answer);
    const { amount: _amount, waiting_time, ...totals } = answer.summary;
    expect(ours.summary).toMatchObject(totals);
    expect(ours.summary.waiting_time).toBeLessThanOrEqual(waiting_time);
    const tasksOf = ({ routes }) =>
      routes.map(({ steps }) =>
        steps
          .filter(({ type }) => type !== 'break')
          .map(({ job: _job, arrival: _arrival, waiting_time: _wait, ...step }) => step),
      );
    expect(tasksOf(ours)).toEqual(tasksOf(answer));
  });

  test.each(fixture('seeded-answers'))('to request $seed is feasible, at its stated cost', ({ seed, cost, routes }) => {
    const request = generateRequest(seed);
    const stepOf = (words) => ({ type: words.split(' ')[0], id: Number(words.split(' ')[1]) });
    const answer = {
      routes: Object.entries(routes).map(([id, steps]) => ({
        vehicle: Number(id),
        steps: steps.split(',').map(stepOf),
      })),
    };
    const ours = rescore(request, answer);
    // With a speed factor, VROOM rounds the time of each leg, or prices a finer factor than it times.
    const leeway = request.vehicles.some(({ speed_factor }) => speed_factor) ? cost / 100 : 0;
    expect(ours.score.feasible).toBe(true);
    expect(Math.abs(ours.cost - cost)).toBeLessThanOrEqual(leeway);
    // The score does not round each route's two costs.
    expect(Math.abs(-ours.score.soft - cost)).toBeLessThan(leeway + 2 * answer.routes.length);
    expect(checkAnswer(request, ours.ours)).toEqual([]);
  });
});

test.each([31, 32, 33, 34, 35, 36])('our answer to request %i passes the independent check', async (seed) => {
  const request = generateRequest(seed);
  const { model, problem, write } = read(request);
  const { solution, score } = await solve(model, problem, { termination: { moves: 500 } });
  const answer = JSON.parse(write(solution, score));
  expect(checkAnswer(request, answer)).toEqual([]);
  expect(answer.summary.unassigned).toBeLessThanOrEqual(6);
});

const tiny = (changes = {}, vehicle = {}, job = {}) => ({
  vehicles: [{ id: 1, start_index: 0, end_index: 0, ...vehicle }],
  jobs: [{ id: 7, location_index: 1, ...job }],
  matrices: {
    car: {
      durations: [
        [0, 10],
        [20, 0],
      ],
    },
  },
  ...changes,
});

test('the command line takes a table as OSRM gives it, and says why a job is left out', () => {
  const car = {
    code: 'Ok',
    durations: [
      [0, 10.4, null],
      [20.3, 0, null],
      [5, 5, 0],
    ],
    sources: [],
    destinations: [],
  };
  const jobs = [
    { id: 7, location_index: 1, location: [2.3, 48.8], description: 'Café' },
    { id: 8, location_index: 2 },
  ];
  const { run, path } = project({ 'request.json': tiny({ matrices: { car }, jobs }) });
  expect(JSON.parse(run('solve request.json --moves 200 --json --out answer.json').stdout)).toMatchObject({
    family: 'vroom',
    cost: 30.7,
  });
  const { routes, unassigned } = JSON.parse(readFileSync(path('answer.json'), 'utf8'));
  expect(routes[0].steps[1]).toMatchObject({ ...jobs[0], type: 'job', arrival: 10.4 });
  expect(unassigned).toEqual([{ ...jobs[1], type: 'job', reason: 'impossible', causes: ['no_road'] }]);
});

test('the old keys matrix and amount are read, and steps are where the search starts', () => {
  const request = tiny(
    {
      matrices: undefined,
      matrix: [
        [0, 10],
        [20, 0],
      ],
    },
    { capacity: [3], steps: [{ type: 'start' }, { type: 'job', id: 7 }] },
    { amount: [4] },
  );
  const { model, problem } = read(request);
  expect(detectFamily(JSON.stringify(request))).toBe(vroom);
  expect(`${explain(model, problem).score}`).toBe('-1hard/0medium/-30soft');
});

test.each([
  [tiny({}, {}, { time_window: [0, 5] }), /^in.json: jobs\[0\].time_window is not supported.*"time_windows"\?/],
  [tiny({}, { breaks: [{ id: 1, max_load: [0] }] }), /vehicles\[0\].breaks\[0\].max_load is not supported/],
  [tiny({}, { steps: [{ type: 'job', id: 7, service_at: 5 }] }), /steps\[0\].service_at is not supported/],
  [tiny({ options: { c: true } }), /options.c is not supported/],
  [tiny({ matrices: undefined }), /matrices is missing. No routing server/],
  [tiny({}, {}, { location_index: undefined, location: [2, 48] }), /jobs\[0\].location_index is missing/],
  [tiny({}, {}, { location_index: 2 }), /location_index is 2, but must be a row of the matrices, from 0 to 1/],
  [tiny({}, {}, { service: '300' }), /jobs\[0\].service is "300", but must be a number/],
  [tiny({}, {}, { time_windows: [[9, 5]] }), /time_windows\[0\] is \[9, 5\], which ends before it starts/],
  [tiny({}, {}, { id: 2 ** 60 }), /jobs\[0\].id is .*, but must be below 2\^53/],
  [
    tiny({}, { capacity: [1, 2] }, { delivery: [1] }),
    /capacity is a list of 2, but must be a list of 1, like jobs\[0\].delivery/,
  ],
  [tiny({}, {}, { delivery: [1] }), /vehicles\[0\].capacity is missing/],
  [tiny({}, { profile: 'bike' }), /vehicles\[0\] has the profile "bike", but matrices.bike is missing/],
  [tiny({}, { costs: { per_km: 5 } }), /costs.per_km needs matrices.car.distances/],
  [tiny({}, { steps: [{ type: 'pickup', id: 7 }] }), /steps\[0\] is "pickup 7", but must be a task of this request/],
  [tiny({ jobs: [...tiny().jobs, ...tiny().jobs] }), /jobs\[1\].id is 7, and so is jobs\[0\].id/],
  [
    tiny({
      matrices: {
        car: {
          durations: [
            [0, 1],
            [-1, 0],
          ],
        },
      },
    }),
    /matrices.car.durations\[1\]\[0\] is -1/,
  ],
  [tiny({ matrices: { car: { durations: [[0, 1], [1]] } } }), /durations\[1\] is a list of 1, but must be a list of 2/],
])('a faulty request is refused by name: %#', (request, message) => {
  expect(() => read(request)).toThrow(message);
});
