// The first pass over a table: its rows and their ids, which the other tables need before their own fields.
import { LimitError, ProblemError } from '../errors.js';
import { isPlainObject } from '../model/checks.js';
import { PARAMETERS, type FieldNode } from '../model/nodes.js';
import { idFieldOf } from '../model/schema.js';
import { didYouMean } from '../model/suggest.js';
import { Misfit } from './cells.js';
import { isRecord, propertyOf, setProperty, type Copier } from './copy.js';
import type { DataTable, Id, PlainRow } from './dataset.js';
import { describeRow, describeValue, type NamedRows } from './describe.js';
import { MAX_ROWS } from './limits.js';

export interface TableRows extends NamedRows, Pick<DataTable, 'rows' | 'rowOf'> {
  readonly fields: ReadonlyMap<string, FieldNode>;
  /** If given, the error of a cell goes here, and loading goes on. */
  readonly errors?: ProblemError[] | undefined;
}

export function readRows(
  name: string,
  fields: TableRows['fields'],
  given: unknown,
  copier: Copier,
  errors?: ProblemError[],
): TableRows {
  return indexRows(name, fields, copyRows(name, fields, given, copier), errors);
}

export function copyRows(name: string, fields: TableRows['fields'], given: unknown, copier: Copier): PlainRow[] {
  if (name === PARAMETERS ? !isRecord(given) : !Array.isArray(given)) {
    const wanted = name === PARAMETERS ? 'one object' : 'an array of rows';
    throw new ProblemError(`${name} is ${describeValue(given)}, but it must be ${wanted}.`);
  }
  const sources: readonly unknown[] = Array.isArray(given) ? given : [given];
  if (sources.length > MAX_ROWS) {
    throw new LimitError(`${name} has ${sources.length} rows, but a table may have at most ${MAX_ROWS}.`);
  }
  const rows: PlainRow[] = [];
  for (const source of sources) {
    if (!isRecord(source)) {
      const error = new ProblemError(
        `${name}[${rows.length}] is ${describeValue(source)}, but a row must be an object.`,
      );
      throw Object.assign(error, { path: [name, rows.length] });
    }
    rows.push(copier.record(isPlainObject(source) ? source : withGetters(source, fields)));
  }
  return rows;
}

export function indexRows(
  name: string,
  fields: TableRows['fields'],
  rows: readonly PlainRow[],
  errors?: ProblemError[],
): TableRows {
  const table = { name, fields, errors, rows, ids: [] as Id[], rowOf: new Map<Id, number>() };
  const idField = idFieldOf(fields);
  if (idField !== undefined) readIds(table, idField);
  return table;
}

/** An instance of a class may keep its fields behind getters on its prototype. */
function withGetters(source: PlainRow, fields: TableRows['fields']): PlainRow {
  const row = { ...source };
  for (const field of fields.keys()) {
    const value = propertyOf(source, field);
    if (value !== undefined) setProperty(row, field, value);
  }
  return row;
}

function readIds(table: TableRows & { ids: Id[]; rowOf: Map<Id, number> }, field: string): void {
  const { name, ids, rowOf } = table;
  let numbers = 0;
  forEachCell(table, field, (id, row) => {
    if (typeof id === 'number' && Number.isFinite(id)) numbers++;
    else if (typeof id !== 'string') throw new Misfit('every row needs an id that is a string or a finite number.');
    if (typeof id === 'number' && Math.abs(id) > Number.MAX_SAFE_INTEGER) {
      throw new Misfit('a number past 2^53 loses its last digits.\nGive such ids as strings.');
    }
    const { size } = rowOf;
    if (rowOf.set(id, row).size === size) {
      throw new Misfit(`${name}[${ids.indexOf(id)}] has that id too.\nGive each row its own.`);
    }
    // A faulty id leaves a hole, where loading goes on to other errors.
    ids[row] = id;
  });
  if (numbers === 0 || numbers === ids.length) return;
  forEachCell(table, field, (id) => {
    const twin = typeof id === 'number' ? rowOf.get(String(id)) : undefined;
    if (twin === undefined) return;
    throw new Misfit(`${describeRow(table, twin)} reads the same as text, so the two are ambiguous.\nRename one.`);
  });
}

/** Visits one field of every row, and turns a Misfit into an error that names the place and the value. */
export function forEachCell(table: TableRows, field: string, visit: (value: unknown, row: number) => void): void {
  const { rows } = table;
  const inherited = field in Object.prototype;
  for (let row = 0; row < rows.length; row++) {
    try {
      visit(inherited ? propertyOf(rows[row]!, field) : rows[row]![field], row);
    } catch (thrown) {
      const error = thrown instanceof Misfit ? misfitError(table, row, field, thrown) : thrown;
      if (!(table.errors && error instanceof ProblemError)) throw error;
      table.errors.push(error);
    }
  }
}

function misfitError(table: TableRows, row: number, field: string, { message }: Misfit): ProblemError {
  const value = propertyOf(table.rows[row]!, field);
  const unnamed = Object.keys(table.rows[row]!).filter((key) => !table.fields.has(key));
  const misspelt = value === undefined ? didYouMean(field, unnamed) : '';
  const hint = misspelt && `\nThe row has a field with a name like it.${misspelt}`;
  return cellError(table, row, field, value, message + hint);
}

/** `cell` is a field's name, with a subscript where the value is one item of it. */
export function cellError(
  table: NamedRows,
  row: number,
  cell: string | readonly [field: string, subscript: Id],
  value: unknown,
  reason: string,
): ProblemError {
  const name = typeof cell === 'string' ? cell : `${cell[0]}[${describeValue(cell[1])}]`;
  const error = new ProblemError(`${describeRow(table, row)}: ${name} is ${describeValue(value)}, but ${reason}`);
  return Object.assign(error, { path: [...pathOf(table, row), ...[cell].flat()] });
}

export const pathOf = ({ name, firstRow = 0 }: NamedRows, row: number) =>
  name === PARAMETERS ? [name] : [name, firstRow + row];

/** The row of `target` that has this id. */
export function readReference(value: unknown, target: Omit<TableRows, 'fields'>): number {
  const row = target.rowOf.get(value as Id);
  if (row !== undefined) return row;
  if (typeof value !== 'string' && typeof value !== 'number') {
    throw new Misfit(`it must be an id of ${target.name}.${isRecord(value) ? '\nGive the id, not the row.' : ''}`);
  }
  const twin = target.ids.find((id) => String(id).normalize() === String(value).normalize());
  if (typeof twin === typeof value) {
    throw new Misfit(
      `${target.name} writes the accents of that id in another Unicode form.\nApply normalize() to both.`,
    );
  }
  const hint =
    twin === undefined
      ? didYouMean(
          String(value),
          target.ids.filter((id) => typeof id === 'string'),
        ).trim()
      : `Did you mean the ${typeof twin} ${describeValue(twin)}?`;
  throw new Misfit(`${target.name} has no such id.${hint && `\n${hint}`}`);
}

/** Visits the rows of `target` that an array of ids names, in order. */
export function forEachReference(
  table: TableRows,
  row: number,
  field: string,
  target: TableRows,
  visit: (item: number) => void,
): void {
  const ids = propertyOf(table.rows[row]!, field);
  if (!Array.isArray(ids)) throw new Misfit(`it must be an array of ids of ${target.name}.\nUse [] for none.`);
  let index = 0;
  try {
    for (; index < ids.length; index++) visit(readReference(ids[index], target));
  } catch (error) {
    throw error instanceof Misfit ? cellError(table, row, [field, index], ids[index], error.message) : error;
  }
}
