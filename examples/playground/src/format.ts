import type { Score } from 'plankiln';

export const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 }).format;

export const signed = (value: number) => value.toLocaleString('en').replace('-', '−');

export const counted = (count: number, one: string, many = `${one}s`) =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

/** The one level that a constraint's score is on. The ready-made models have no medium level. */
export const amountOf = (score: Score) => score.hard || score.soft;

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
