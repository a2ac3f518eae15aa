import { expect, test } from 'vitest';
import { ConfigError } from '../../src/errors.js';
import { root } from '../support/exact.js';
import { Random } from '../support/random.js';
import { judge } from './support.js';

const tour = (size: number) => `TOUR_SECTION\n${Array.from({ length: size }, (_, node) => node + 1).join(' ')} -1`;

function thereAndBack(type: string, from: string, to: string, rounding?: string) {
  const text = `DIMENSION: 2\nEDGE_WEIGHT_TYPE: ${type}\nNODE_COORD_SECTION\n1 ${from}\n2 ${to}`;
  return judge('tsp', tour(2), text, { rounding }).cost;
}

// The root of 13 is 3.6055...
test.each([
  [undefined, 8],
  ['round', 8],
  ['floor', 6],
  ['ceil', 8],
  ['tenths', 7.2],
  ['exact', 7.21],
])('rounding %s makes two edges of 2 by 3 cost %d', (rounding, cost) =>
  expect(thereAndBack('EUC_2D', '0 0', '2 3', rounding)).toBe(cost),
);

test.each([
  ['EUC_2D', '1.5 2', 3], // 2.5 goes up
  ['EUC_2D', '3.123456789012 4', 5],
  ['CEIL_2D', '3 4', 5],
  ['CEIL_2D', '3 4.01', 6],
  ['ATT', '10 30', 10], // the root of 1000 / 10
  ['ATT', '10 31', 11],
  ['GEO', '0 1.30', 167], // 1.5 degrees of the equator are 166.98 km
])('%s from the origin to %s is %d', (type, to, length) => {
  expect(thereAndBack(type, '0 0', to)).toBe(2 * length);
});

test('coordinates in the millions with three decimals give exact distances', () => {
  expect(thereAndBack('EUC_2D', '0.001 0', '600000.301 800000.4')).toBe(2 * 1_000_001);
  expect(thereAndBack('EUC_2D', '0.002 0', '600000.301 800000.4')).toBe(2 * 1_000_000);
  const random = new Random(1);
  for (const rounding of ['round', 'floor', 'ceil'] as const) {
    const points = Array.from({ length: 60 }, () => [random.int(0, 1.2e9), random.int(0, 1.2e9)] as const);
    const expected = points.reduce((total, [x, y], node) => {
      const [nextX, nextY] = points[(node + 1) % points.length]!;
      return total + root(BigInt(x - nextX) ** 2n + BigInt(y - nextY) ** 2n, 1_000_000n, rounding);
    }, 0n);
    const rows = points.map(([x, y], node) => `${node + 1} ${x / 1000} ${y / 1000}`).join('\n');
    const text = `DIMENSION: 60\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n${rows}`;
    expect(judge('tsp', tour(60), text, { rounding }).cost).toBe(Number(expected));
  }
});

const explicit = (layout: string, weights: string) =>
  `DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: ${layout}\nEDGE_WEIGHT_SECTION\n${weights}`;

// The edges 1-2, 1-3, 1-4, 2-3, 2-4 and 3-4 are 1, 2, 4, 8, 16 and 32, so the tour is 1 + 8 + 32 + 4.
test.each([
  ['FULL_MATRIX', '99 1 2 4\n1 99 8 16 2 8\n99 32 4 16 32 99'],
  ['UPPER_ROW', '1 2 4 8 16 32'],
  ['LOWER_COL', '1 2 4 8 16 32'],
  ['LOWER_ROW', '1 2 8 4 16 32'],
  ['UPPER_COL', '1 2 8 4 16 32'],
  ['UPPER_DIAG_ROW', '0 1 2 4 0 8 16 0 32 0'],
  ['LOWER_DIAG_COL', '0 1 2 4 0 8 16 0 32 0'],
  ['LOWER_DIAG_ROW', '0 1 0 2 8 0 4 16 32 0'],
  ['UPPER_DIAG_COL', '0 1 0 2 8 0 4 16 32 0'],
])('the layout %s', (layout, weights) => {
  expect(judge('tsp', tour(4), explicit(layout, weights)).cost).toBe(45);
});

test('in a full matrix the row is where the edge starts', () => {
  expect(judge('tsp', tour(4), explicit('FULL_MATRIX', '0 1.5 9 9  9 0 1 9  9 9 0 1  1 9 9 0')).cost).toBe(4.5);
});

test('a rounding that is unknown or cannot apply is refused', () => {
  expect(() => thereAndBack('EUC_2D', '0 0', '1 1', 'up')).toThrow(ConfigError);
  expect(() => thereAndBack('GEO', '0 0', '1 1', 'round')).toThrow('EDGE_WEIGHT_TYPE is GEO');
});
