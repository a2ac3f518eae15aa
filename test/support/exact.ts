// Exact decimal arithmetic for the naive evaluator. A number is a BigInt count of units of 10 ** -places.
import type { Rounding } from '../../src/model/nodes.js';

export const tenTo = (places: number) => 10n ** BigInt(places);

export function divide(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  if (divisor < 0n) return divide(-dividend, -divisor, rounding);
  if (rounding === 'ceil') return -divide(-dividend, divisor, 'floor');
  if (rounding === 'round') return divide(2n * dividend + divisor, 2n * divisor, 'floor');
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

export function rescale(units: bigint, from: number, to: number, rounding: Rounding = 'round'): bigint {
  return from === to ? units : divide(units * tenTo(to), tenTo(from), rounding);
}

/** The square root of a fraction. */
export function root(numerator: bigint, denominator: bigint, rounding: Rounding): bigint {
  let floor = BigInt(Math.floor(Math.sqrt(Number(numerator) / Number(denominator))));
  while (floor ** 2n * denominator > numerator) floor--;
  while ((floor + 1n) ** 2n * denominator <= numerator) floor++;
  if (rounding === 'floor') return floor;
  if (rounding === 'ceil') return floor ** 2n * denominator === numerator ? floor : floor + 1n;
  return (2n * floor + 1n) ** 2n * denominator <= 4n * numerator ? floor + 1n : floor;
}

export const toUnits = (value: number, places: number) => BigInt(value.toFixed(places).replace('.', ''));

export const toNumber = (units: bigint, places: number) => Number(`${units}e-${places}`);

export const least = (values: bigint[]) => values.reduce((a, b) => (b < a ? b : a));

export const greatest = (values: bigint[]) => values.reduce((a, b) => (b > a ? b : a));

export const total = (values: bigint[]) => values.reduce((a, b) => a + b, 0n);
