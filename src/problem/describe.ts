import { show } from '../model/checks.js';
import { PARAMETERS } from '../model/nodes.js';
import type { DataTable } from './dataset.js';

/** Names a row for a message: `lectures[41] (id "math-3")`. */
export function describeRow(table: Pick<DataTable, 'name' | 'ids'>, row: number): string {
  if (table.name === PARAMETERS) return PARAMETERS;
  const id = table.ids[row];
  return id === undefined ? `${table.name}[${row}]` : `${table.name}[${row}] (id ${describeValue(id)})`;
}

/** For a message about data, where undefined means that it was left out. */
export function describeValue(value: unknown): string {
  return value === undefined ? 'missing' : show(value);
}
