import { show } from '../model/checks.js';
import { PARAMETERS } from '../model/nodes.js';
import type { DataTable } from './dataset.js';

export interface NamedRows extends Pick<DataTable, 'name' | 'ids'> {
  /** Where they stand in their table, if they are only a part of it. */
  readonly firstRow?: number;
}

/** Names a row for a message: `lectures[41] (id "math-3")`. */
export function describeRow({ name, ids, firstRow = 0 }: NamedRows, row: number): string {
  if (name === PARAMETERS) return PARAMETERS;
  const place = `${name}[${firstRow + row}]`;
  return ids[row] === undefined ? place : `${place} (id ${describeValue(ids[row])})`;
}

/** For a message about data, where undefined means that it was left out. */
export function describeValue(value: unknown): string {
  return value === undefined ? 'missing' : show(value);
}
