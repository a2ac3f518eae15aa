// The model's formulas and the report's timetable are written apart, and must say the same of any routes.
import { expect, test } from 'vitest';
import { defineFleet } from '../../src/families/index.js';
import { explain, solve } from '../../src/index.js';
import { seedsToRun } from '../support/agreement.js';
import { randomFleet } from './random-fleet.js';

function randomRoutes(problem, random) {
  const routes = problem.vehicles.map(({ route, done }) => route.slice(0, done));
  const free = problem.stops.filter(({ id }) => !routes.flat().includes(id));
  for (const { id, kind } of [
    ...free.filter((stop) => stop.kind !== 'reload'),
    ...free.filter((stop) => stop.kind === 'reload'),
  ]) {
    const index = kind === 'delivery' ? routes.findIndex((route) => route.includes('from')) : random.int(-1, 1);
    const route = routes[index];
    if (!route || (kind === 'reload' && route.length < 2)) continue;
    // A report leaves out a reload at either end of a route, so those stay inside.
    const first = Math.max(
      problem.vehicles[index].done,
      kind === 'reload' ? 1 : route.indexOf('from') * Number(kind === 'delivery') + Number(kind === 'delivery'),
    );
    route.splice(random.int(first, route.length - Number(kind === 'reload')), 0, id);
  }
  return { ...problem, vehicles: problem.vehicles.map((vehicle, index) => ({ ...vehicle, route: routes[index] })) };
}

test.each(seedsToRun(16).seeds)('the score and the report agree on random routes, seed %i', (seed) => {
  const { request, random } = randomFleet(seed);
  const { model, problem, report } = defineFleet(request);
  for (let round = 0; round < 4; round++) {
    const solution = randomRoutes(problem, random);
    const { score, constraints } = explain(model, solution, { matches: false });
    const { routes, cost } = report(solution);
    const inModel = constraints.filter((each) => each.score.hard < 0).map(({ name }) => name);
    const inReport = [...new Set(routes.flatMap(({ broken }) => broken))];
    // The report may shorten a route further than the model does, where windows or breaks leave a choice.
    const hasChoice =
      request.vehicles.some(({ breaks, done }) => breaks ?? done) ||
      JSON.stringify(request.stops.concat(request.shipments ?? [])).includes('],[');
    const isComparable = (name) =>
      name !== 'Duration' || !(inModel.includes('Late') || (hasChoice && inModel.includes(name)));
    expect(inReport.filter(isComparable).sort()).toEqual(inModel.filter(isComparable).sort());
    if (!score.feasible) continue;
    if (hasChoice && request.vehicles.some(({ costs }) => costs?.perHour))
      expect(cost).toBeLessThanOrEqual(1e-6 - score.soft);
    else expect(cost).toBeCloseTo(-score.soft, 5);
  }
});

test.each(seedsToRun(4).seeds)('a solved plan keeps every rule, in steps that add up, seed %i', async (seed) => {
  const { request } = randomFleet(100 + seed);
  const { model, problem, report } = defineFleet(request);
  const { solution, score } = await solve(model, problem, { termination: { moves: 300 }, assertions: 'full' });
  const { routes } = report(solution);
  expect(routes.every(({ broken }) => broken.length === 0)).toBe(score.feasible);
  for (const { vehicle, steps, duration, broken } of routes) {
    const { breaks = [], maxDuration = Infinity } = request.vehicles.find(({ id }) => id === vehicle);
    expect(steps.filter(({ kind }) => kind === 'break')).toHaveLength(breaks.length);
    expect(steps.every((step, at) => step.wait >= 0 && step.arrival >= (steps[at - 1]?.end ?? 0))).toBe(true);
    expect(duration <= maxDuration).toBe(!broken.includes('Duration'));
  }
});

test('a stop is said to have no room exactly when each place for it breaks a rule', () => {
  const reasons = new Set();
  for (const seed of seedsToRun(150).seeds) {
    const { request, random } = randomFleet(seed);
    const { problem, report } = defineFleet({ ...request, shipments: [], reloads: [] });
    const solution = randomRoutes(problem, random);
    const { routes, unserved } = report(solution);
    if (routes.some(({ broken }) => broken.length > 0)) continue;
    for (const { id, reason } of unserved.filter((each) => each.reason !== 'impossible')) {
      const fits = solution.vehicles.some((vehicle, index) =>
        [...vehicle.route, null].some((_, at) => {
          const vehicles = solution.vehicles.with(index, { ...vehicle, route: vehicle.route.toSpliced(at, 0, id) });
          return at >= vehicle.done && report({ vehicles }).routes.every(({ broken }) => broken.length === 0);
        }),
      );
      expect([seed, id, fits]).toEqual([seed, id, reason !== 'no room']);
      reasons.add(reason);
    }
  }
  expect(reasons).toContain('no room');
});
