import { PARAMETERS } from '../model/nodes.js';
import type { DataTable } from './dataset.js';

const LONGEST_QUOTE = 80;

/** Names a row for a message: `lectures[41] (id "math-3")`. */
export function describeRow(table: Pick<DataTable, 'name' | 'ids'>, row: number): string {
  if (table.name === PARAMETERS) return PARAMETERS;
  const id = table.ids[row];
  return id === undefined ? `${table.name}[${row}]` : `${table.name}[${row}] (id ${describeValue(id)})`;
}

/** Names any value of the user's for a message, briefly. */
export function describeValue(value: unknown): string {
  switch (typeof value) {
    case 'undefined':
      return 'missing';
    case 'string':
      return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
    case 'bigint':
      return `the bigint ${value}n`;
    case 'function':
      return 'a function';
    case 'object':
      if (value === null) return 'null';
      if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid Date' : 'a Date';
      if (value instanceof Promise) return 'a Promise';
      return Array.isArray(value) ? 'an array' : 'an object';
    default:
      return String(value);
  }
}
