import { describe, expect, test } from 'vitest';
import { ConfigError, LimitError, ModelError } from '../../src/errors.js';
import {
  decimal,
  defineModel,
  id,
  int,
  listVariable,
  previousIn,
  ref,
  shadow,
  variable,
} from '../../src/model/index.js';
import { start } from '../js/support.js';

const rows = (length, fields) => Array.from({ length }, (_, id) => ({ id, ...fields(id) }));

function errorOf(...subject: Parameters<typeof start>) {
  try {
    start(...subject);
  } catch (error) {
    return error as Error;
  }
  throw new Error('It was accepted.');
}

const jobs = defineModel({
  machines: { id: id() },
  jobs: { id: id(), price: decimal(1), machine: variable('machines') },
});
const jobsAt = (...prices) => ({
  machines: [{ id: 'm' }],
  jobs: prices.map((price, id) => ({ id, price, machine: 'm' })),
});
const billed = jobs.constraints(({ forEach }) => ({
  Bill: forEach('jobs').penalize('soft', (job) => job.price),
  Count: forEach('jobs').penalize('hard'),
}));

describe('weights', () => {
  test('multiply exactly, and 0 switches a constraint off', () => {
    const { plan, penalties } = start(billed, jobsAt(1.5, 2), { weights: { Bill: 0.07, Count: 0 } });
    expect(plan.places).toEqual([0, 3]);
    expect(penalties()).toEqual([0, 245]);
  });

  test.each([
    [{ Bil: 2 }, 'no constraint "Bil". Did you mean "Bill"?'],
    [{ Bill: -1 }, '"Bill" is -1, but it must be a number from 0 up'],
    [{ Bill: NaN }, '"Bill" is NaN'],
    [{ Bill: '2' }, '"Bill" is "2"'],
    [{ Bill: 1 / 3 }, 'at most 9 decimal places'],
    [[2], 'weights is an array'],
  ])('%j is refused', (weights, message) => {
    const error = errorOf(billed, jobsAt(1), { weights });
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.message).toContain(message);
  });
});

describe('past a limit', () => {
  test('a score that could pass 2^53 names the constraint and the largest cell', () => {
    expect(start(billed, jobsAt(4e14, 5e14)).penalties()).toEqual([2, 9e15]);
    const error = errorOf(billed, jobsAt(4e14, 6e14));
    expect(error).toBeInstanceOf(LimitError);
    expect(error.message).toMatch(/^Constraint "Bill": The score .* price of jobs\[1\] \(id 1\), 600000000000000\./);
  });

  test('so does a step on the way to a small result', () => {
    const model = jobs.constraints(({ forEach }) => ({
      Square: forEach('jobs').penalize('soft', ({ price }) => price.times(price).min(5)),
    }));
    expect(errorOf(model, jobsAt(1, 1e9)).message).toMatch(/^Constraint "Square": A value could reach 1.00e\+20/);
  });

  test('a join of everything with everything is refused before it is tried', () => {
    const model = jobs.constraints(({ forEach }) => ({
      All: forEach('jobs').join('jobs').join('jobs').penalize('soft'),
    }));
    expect(start(model, jobsAt(...Array(100).fill(1))).penalties()).toEqual([0, 1e6]);
    expect(errorOf(model, jobsAt(...Array(1100).fill(1))).message).toMatch(
      /^Constraint "All": A join .* 1.33e\+9 pairs/,
    );
  });
});

describe('shadows', () => {
  const queue = defineModel({
    lanes: { id: id(), cars: listVariable('cars') },
    cars: { id: id(), length: int(), previous: previousIn('lanes', 'cars'), end: shadow(int()) },
  });
  const withEnd = (end) =>
    queue
      .shadows((builder) => ({ cars: { end: (car) => end(car, builder) } }))
      .constraints(({ forEach }) => ({ Ends: forEach('cars').penalize('soft', (car) => car.end) }));
  const carsOf = (cars, length) => ({
    lanes: [{ id: 0, cars: [...Array(cars).keys()] }],
    cars: rows(cars, () => ({ length })),
  });

  test('one that needs more than 32 bits is exact', () => {
    const { column } = start(
      withEnd((car) => car.previous.end.orElse(0).minus(car.length)),
      carsOf(3, 2 ** 40 + 1),
    );
    expect(column('cars', 'end')).toEqual([1, 2, 3].map((cars) => -cars * (2 ** 40 + 1)));
  });

  test('one that doubles along a long list is refused, unless it is capped', () => {
    const doubled = (car) => car.previous.end.orElse(car.length).times(2);
    expect(errorOf(withEnd(doubled), carsOf(60, 1)).message).toMatch(/^Shadow cars.end: .*cap it with \.min\(limit\)/);
    expect(
      start(
        withEnd((car) => doubled(car).min(8)),
        carsOf(60, 1),
      ).penalties(),
    ).toEqual([0, 2 + 4 + 58 * 8]);
  });

  test('a precompute that is filled on demand still allows sums along thousands of rows', () => {
    let calls = 0;
    const gap = (a, b) => (calls++, b.id - a.id);
    const model = withEnd((car, { precompute }) =>
      car.previous.end.orElse(0).plus(precompute([car.previous, car], gap).orElse(1)),
    );
    expect(start(model, carsOf(3000, 1)).penalties()).toEqual([0, (3000 * 3001) / 2]);
    expect(calls).toBeLessThanOrEqual(3000);
  });

  test('one that reads itself in the same row is a mistake', () => {
    const error = errorOf(
      withEnd((car) => car.end.plus(1)),
      carsOf(1, 1),
    );
    expect(error).toBeInstanceOf(ModelError);
    expect(error.message).toMatch(/^Shadow cars.end: It depends on itself in the same row/);
  });

  test('a cycle needs a hard level to count against', () => {
    const model = defineModel(
      { tasks: { id: id(), after: ref('tasks'), end: shadow(int()) } },
      { score: 'simple' },
    ).shadows(() => ({ tasks: { end: (task) => task.after.end.plus(1) } }));
    expect(errorOf(model, { tasks: [] }).message).toMatch(/^Shadow tasks.end: It can form a cycle/);
  });
});
