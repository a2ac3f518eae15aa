import { joinCells } from '../text/csv.js';
import { formatText } from '../text/formulas.js';
import type { BenchmarkResults, FinishedRun } from './results.js';

const COLUMNS = [
  'problem',
  'config',
  'seed',
  'feasible',
  'cost',
  'gap',
  'score',
  'seconds',
  'moves',
  'steps',
  'calculations',
  'movesPerSecond',
  'reason',
  'error',
] as const satisfies (keyof FinishedRun)[];

/** One row for each run. */
export function toCsv({ runs }: BenchmarkResults): string {
  const cell = (value: unknown) => (typeof value === 'string' ? formatText(value) : String(value ?? ''));
  const row = (run: Partial<Record<keyof FinishedRun, unknown>>) => COLUMNS.map((column) => cell(run[column]));
  return joinCells([[...COLUMNS], ...runs.map(row)], ',');
}
