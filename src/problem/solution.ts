// From columns back to plain data.
import { PARAMETERS, type FieldNode } from '../model/nodes.js';
import { Copier, setProperty } from './copy.js';
import { NONE, type Dataset, type DataTable, type Id, type PlainRow, type RowLists, type Values } from './dataset.js';
import { shadowDecoder, variableDecoder } from './plain.js';
import { inverted, membersReader, referrersOf } from './referrers.js';
import { finish, type Steps } from './steps.js';

/** The problem with `values` filled in. It shares no plain object with the problem or with any other solution. */
export function toSolution(data: Dataset, values: Values): Record<string, unknown> {
  return finish(writeSolution(data, values));
}

export function* writeSolution(data: Dataset, values: Values): Steps<Record<string, unknown>> {
  const copier = new Copier();
  const extras = copier.record(data.extras);
  const entries: [string, unknown][] = [];
  for (const key of data.keys) {
    const table = data.tables.get(key);
    const rows = table && (yield* writeRows(data, values, table, copier));
    entries.push([key, !rows ? extras[key] : key === PARAMETERS ? rows[0] : rows]);
  }
  return Object.fromEntries(entries);
}

function* writeRows(data: Dataset, values: Values, table: DataTable, copier: Copier): Steps<PlainRow[]> {
  const rows = table.rows.map((row) => copier.record(row));
  for (const [name, field] of data.schema.get(table.name)!) {
    yield;
    const valueAt = fillerOf(data, values, table, name, field);
    if (valueAt) rows.forEach((row, index) => setProperty(row, name, valueAt(index)));
  }
  return rows;
}

/** How many required variables have no value, plus how many required elements are in no list. */
export function countUnassigned(data: Dataset, values: Values): number {
  let count = 0;
  for (const [table, fields] of data.schema) {
    for (const [name, field] of fields) {
      if (field.kind === 'variable' && !field.allowUnassigned) {
        for (const code of values.get(table)!.variables.get(name)!) if (code === NONE) count++;
      } else if (field.kind === 'list' && !field.allowUnassigned) {
        count += data.tables.get(field.table)!.rows.length - values.get(table)!.lists.get(name)!.starts.at(-1)!;
      }
    }
  }
  return count;
}

/** What goes in a field of each row, or undefined for a fact. */
function fillerOf(
  data: Dataset,
  values: Values,
  table: DataTable,
  name: string,
  field: FieldNode,
): ((row: number) => unknown) | undefined {
  const idsOf = (other: string) => data.tables.get(other)!.ids;
  switch (field.kind) {
    case 'variable': {
      const codes = values.get(table.name)!.variables.get(name)!;
      const decode = variableDecoder(data, table.name, name);
      return (row) => (codes[row] === NONE ? null : decode(codes[row]!));
    }
    case 'list':
      return membersReader(values.get(table.name)!.lists.get(name)!, idsOf(field.table));
    case 'owner':
    case 'previous':
    case 'next':
    case 'index': {
      const links = linksOf(values.get(field.table)!.lists.get(field.list)!, field.kind, table.rows.length);
      if (field.kind === 'index') return (row) => (links[row] === NONE ? null : links[row]);
      return idAt(links, field.kind === 'owner' ? idsOf(field.table) : table.ids);
    }
    case 'inverse': {
      const items = values.get(field.table)?.variables.get(field.variable);
      const holders = items
        ? inverted({ items }, table.rows.length)
        : referrersOf(data, field.table, field.variable, table.name)!;
      return membersReader(holders, idsOf(field.table));
    }
    case 'shadow': {
      const scaled = values.get(table.name)?.shadows.get(name);
      const decode = shadowDecoder(data, field);
      return (row) => (scaled === undefined || Number.isNaN(scaled[row]) ? null : decode(scaled[row]!));
    }
    default:
      return undefined;
  }
}

function idAt(rows: Int32Array, ids: readonly Id[]): (row: number) => Id | null {
  return (row) => (rows[row] === NONE ? null : ids[rows[row]!]!);
}

function linksOf(
  { starts, items }: RowLists,
  kind: 'owner' | 'previous' | 'next' | 'index',
  elements: number,
): Int32Array {
  const links = new Int32Array(elements).fill(NONE);
  for (let owner = 0; owner + 1 < starts.length; owner++) {
    const list = items.subarray(starts[owner], starts[owner + 1]);
    list.forEach((element, index) => {
      if (kind === 'owner') links[element] = owner;
      else if (kind === 'index') links[element] = index;
      else links[element] = list[kind === 'next' ? index + 1 : index - 1] ?? NONE;
    });
  }
  return links;
}
