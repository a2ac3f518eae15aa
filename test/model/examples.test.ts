import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { modelNode } from '../../src/model/model.js';
import { naiveScore } from '../support/naive.js';
import { typeErrors } from '../support/typecheck.js';
import { college, couriers, packing } from './examples.js';

const levels = (model, solution) => naiveScore(modelNode(model), solution).levels;

test('an overloaded lorry costs its excess, and only a used one its hire', () => {
  const lorries = [
    { id: 'small', payload: 10, hire: 70 },
    { id: 'large', payload: 30, hire: 200 },
  ];
  const crates = [
    { id: 1, weight: 8, lorry: 'small' },
    { id: 2, weight: 5, lorry: 'small' },
  ];
  expect(levels(packing, { lorries, crates })).toEqual([-3, -70]);
});

test('a timetable pays for a barred period, a missing day and a lone lesson', () => {
  const solution = {
    periods: [1, 2, 4].map((hour) => ({ id: hour, day: 0, hour })),
    classes: [{ id: 'first' }],
    subjects: [{ id: 'latin', tutor: 'T', days: 2, classes: ['first'], barred: [4] }],
    lessons: [1, 2, 4].map((period) => ({ id: period, subject: 'latin', period })),
  };
  expect(levels(college, solution)).toEqual([-1, -5 - 2]);
});

test('a wait at one door makes the next drop late', () => {
  // Ride 3, wait until 10, ride 4 to arrive at 14, and ride 7 home.
  const solution = {
    doors: [0, 3, 7].map((x) => ({ id: x, x })),
    bikes: [{ id: 'red', base: 0, round: ['near', 'far'] }],
    drops: [
      { id: 'near', door: 3, opens: 10, closes: 20 },
      { id: 'far', door: 7, opens: 0, closes: 12 },
    ],
  };
  expect(levels(couriers, solution)).toEqual([-2, -14]);
});

test('types are inferred, and wrong models do not compile', () => {
  const files = ['examples.ts', 'types.ts'].map((name) => fileURLToPath(new URL(name, import.meta.url)));
  expect(typeErrors(files)).toEqual([]);
}, 600_000);
