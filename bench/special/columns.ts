// The special-purpose scorers take their input from a checked problem, so that they need no file reader.
import type { Dataset, RowLists } from '../../src/problem/dataset.js';

/** `amount` if it is positive and 0 if not, with no branch to mispredict. */
export const positive = (amount: number) => amount & ~(amount >> 31);

export function numbers(data: Dataset, table: string, field: string): Int32Array {
  return Int32Array.from((data.tables.get(table)!.facts.get(field) as { values: Float64Array }).values);
}

export function lists(data: Dataset, table: string, field: string): RowLists {
  return data.tables.get(table)!.facts.get(field) as RowLists;
}

export function codes(data: Dataset, table: string, variable: string): Int32Array {
  return data.initial.get(table)!.variables.get(variable)!.slice();
}
