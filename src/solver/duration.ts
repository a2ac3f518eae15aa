import { ConfigError } from '../errors.js';
import { describeValue } from '../problem/describe.js';

/** Milliseconds, or text with units: '200ms', '10s', '1m30s', '2h', or ISO 8601's 'PT1M30S'. */
export type Duration = number | string;

const AMOUNT = String.raw`(\d+(?:\.\d+)?|\.\d+)`;
const UNITS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 };
const SHORT = `(?:${AMOUNT} ?(?:ms|s|m|h|d) ?)+`;
const ISO = `P(?!$)(?:${AMOUNT}D)?(?:T(?!$)(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?)?`;

export const DURATION_PATTERN = `^(?:${SHORT}|${ISO})$`;

/** In milliseconds. */
export function parseDuration(value: unknown, optionName: string): number {
  if (typeof value === 'number' && value >= 0 && value < Infinity) return value;
  if (typeof value !== 'string' || !new RegExp(DURATION_PATTERN).test(value)) {
    throw new ConfigError(
      `${optionName} is ${describeValue(value)}, but it must be a duration such as 200ms, 10s, 1m30s or 2h.`,
    );
  }
  const parts = [...value.toLowerCase().matchAll(/([\d.]+) ?(ms|s|m|h|d)/g)];
  return parts.reduce((total, [, amount, unit]) => total + Number(amount) * UNITS[unit as keyof typeof UNITS], 0);
}
