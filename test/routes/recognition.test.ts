import { expect, test } from 'vitest';
import { describeRoutes } from '../../src/plan/routes/index.js';
import { nearestNeighbours } from '../../src/plan/routes/neighbours.js';
import { Random } from '../support/random.js';
import { delivery } from './delivery.js';
import { fastRules, fleetProblem, generalRules, modelOf, passRules, planOf } from './support.js';

const problem = fleetProblem(1, 12, 6);
const routesOf = (...names: string[]) => planOf(modelOf(names, { optional: true }), problem).plan.routes!;

function deliveryProblem(size: number) {
  const places = Array.from({ length: size + 1 }, (_, id) => ({ id, x: (id * 37) % 101, y: (id * 59) % 103 }));
  const visits = places.slice(1).map(({ id }) => ({ id, place: id, load: 1 + (id % 3), ready: id, due: 90 + id }));
  return { places, visits, vans: [0, 1].map((id) => ({ id, depot: 0, capacity: 9 })) };
}

test.each([10, 2100])('the delivery model takes the fast path with %i visits', (size) => {
  expect(describeRoutes(planOf(delivery, deliveryProblem(size)).plan)).toEqual([
    'routes of vans.route',
    '  Capacity: fast path (function of route sums)',
    '  Late: fast path (recurrence)',
    '  Driving: fast path (edge sum)',
    '  Driving home: fast path (edge sum)',
  ]);
});

test('every spelling of the fast shapes is recognised, and the other rules throw none of them off', () => {
  const names = [...Object.keys(fastRules), ...Object.keys(passRules), ...Object.keys(generalRules)];
  const { shapes } = routesOf(...names);
  expect(names.filter((_, index) => !shapes.has(index))).toEqual(Object.keys(generalRules));
});

test.each(['late', 'lateHome', 'lateCounted', 'lateBegin', 'lateLeaving', 'lateAfterWaiting', 'overloaded'])(
  'the rule %s has deadlines',
  (name) => {
    const [{ each, last }] = routesOf('driving', name).cumuls as any;
    expect([each.deadline, last.deadline]).not.toContain(undefined);
  },
);

test('a list with no cost between neighbours has no routes', () => {
  expect(routesOf('capacity')).toBeUndefined();
});

test('a cost factor stays outside the sums, and skills count by what they are', () => {
  expect([...routesOf('drivingAtRate').profiles]).toEqual([0, 0, 0, 0, 0, 0]);
  expect([...routesOf('drivingAtRate').kinds]).toEqual([0, 1, 2, 0, 1, 2]);
  expect([...routesOf('driving', 'skills').profiles]).toEqual([0, 1, 2, 0, 1, 2]);
});

test('only a sum over edges that is not a plain cost makes routes curved', () => {
  expect(routesOf('drivingAtRate', 'capacity', 'fixedBySize').curved).toBe(false);
  expect(routesOf('driving', 'duration').curved).toBe(true);
});

test('nearly all of the five nearest are found among 3,000 points, from a fraction of the pairs', () => {
  const random = new Random(1);
  const points = Array.from({ length: 3000 }, () => [random.next() ** 3, random.next()] as const);
  const distance = (a: number, b: number) => Math.hypot(points[a]![0] - points[b]![0], points[a]![1] - points[b]![1]);
  let calls = 0;
  const { count, rows } = nearestNeighbours(points.length, (a, b) => (calls++, distance(a, b)));
  let found = 0;
  for (let row = 0; row < 100; row++) {
    const listed = [...rows.subarray(row * count, (row + 1) * count)];
    const apart = points.map((_, other) => distance(row, other));
    const nearest = [...points.keys()].sort((a, b) => apart[a]! - apart[b]!).slice(1, 6);
    expect(new Set([row, ...listed]).size).toBe(count + 1);
    found += nearest.filter((other) => listed.includes(other)).length;
  }
  expect(found).toBeGreaterThanOrEqual(495);
  expect(calls).toBeLessThan(400 * points.length);
});

test('elements at one spot still get full lists of others', () => {
  const { count, rows } = nearestNeighbours(600, () => 0);
  for (let row = 0; row < 600; row++) {
    expect(new Set([-1, row, ...rows.subarray(row * count, (row + 1) * count)]).size).toBe(count + 2);
  }
});
