// Columns for the fields that the solver never changes.
import { byName } from '../model/names.js';
import { LimitError } from '../errors.js';
import type { FieldNode } from '../model/nodes.js';
import { isMap } from '../model/realms.js';
import { Misfit, readBool, readNumber, readTime } from './cells.js';
import { isRecord, propertyOf } from './copy.js';
import type { FactColumn } from './dataset.js';
import { MAX_MATRIX_CELLS } from './limits.js';
import { cellError, forEachCell, forEachReference, readReference, type TableRows } from './rows.js';
import type { Steps } from './steps.js';

export interface TableFacts extends TableRows {
  readonly facts: ReadonlyMap<string, FactColumn>;
}

/** Adds the texts that it meets to `texts`. */
export function* readFacts(
  table: TableRows,
  tables: ReadonlyMap<string, TableRows>,
  texts: Map<string, number>,
): Steps<TableFacts> {
  const facts = new Map<string, FactColumn>();
  for (const [name, field] of byName(table.fields)) {
    const column = readColumn(table, name, field, tables, texts);
    if (column) facts.set(name, column);
    yield;
  }
  return { ...table, facts };
}

function readColumn(
  table: TableRows,
  name: string,
  field: FieldNode,
  tables: ReadonlyMap<string, TableRows>,
  texts: Map<string, number>,
): FactColumn | undefined {
  const scalars = (read: (value: unknown) => number) =>
    readScalars(table, name, 'nullable' in field && field.nullable, read);
  switch (field.kind) {
    case 'id':
      return scalars((id) => readText(typeof id === 'object' ? '' : String(id), texts));
    case 'text':
      return scalars((value) => readText(value, texts));
    case 'number':
      return scalars((value) => readNumber(value, field.places, field.rounds));
    case 'bool':
      return scalars(readBool);
    case 'instant':
      return scalars((value) => readTime(value, field));
    case 'pin':
      return scalars((value) => readBool(value ?? false));
    case 'pinnedPrefix':
      return scalars((value) => readNumber(value ?? 0, 0));
    case 'ref': {
      const target = tables.get(field.table)!;
      return scalars((value) => readReference(value, target));
    }
    case 'refs':
      return readRefs(table, name, tables.get(field.table)!);
    case 'matrix':
      return readMatrix(table, name, tables.get(field.table)!, field);
    case 'variable':
    case 'list':
    case 'owner':
    case 'previous':
    case 'next':
    case 'index':
    case 'inverse':
    case 'shadow':
      return undefined;
  }
}

function readScalars(table: TableRows, name: string, nullable: boolean, read: (value: unknown) => number): FactColumn {
  const values = new Float64Array(table.rows.length);
  forEachCell(table, name, (value, row) => {
    try {
      values[row] = nullable && (value === null || value === undefined) ? NaN : read(value);
    } catch (error) {
      if (value !== null || !(error instanceof Misfit)) throw error;
      throw new Misfit(`${error.message}\nIf it may be empty, declare the field with nullable().`);
    }
  });
  return { kind: 'scalar', values };
}

function readText(value: unknown, texts: Map<string, number>): number {
  if (typeof value !== 'string') throw new Misfit('it must be a string.');
  let code = texts.get(value);
  if (code === undefined) texts.set(value, (code = texts.size));
  return code;
}

function readRefs(table: TableRows, name: string, target: TableRows): FactColumn {
  const starts = new Int32Array(table.rows.length + 1);
  const lastHolder = new Int32Array(target.rows.length).fill(-1);
  const found: number[] = [];
  const unsorted = new Set<number>();
  forEachCell(table, name, (_, row) => {
    starts[row + 1] = found.length;
    forEachReference(table, row, name, target, (item) => {
      if (lastHolder[item] === row) return;
      lastHolder[item] = row;
      if (found.length > starts[row]! && item < found.at(-1)!) unsorted.add(row);
      starts[row + 1] = found.push(item);
    });
  });
  const items = new Int32Array(found);
  for (const row of unsorted) items.subarray(starts[row], starts[row + 1]).sort();
  return { kind: 'refs', starts, items };
}

function readMatrix(
  table: TableRows,
  name: string,
  target: TableRows,
  field: FieldNode & { kind: 'matrix' },
): FactColumn {
  const width = target.rows.length;
  if (table.rows.length * width > MAX_MATRIX_CELLS) {
    throw new LimitError(
      `${table.name}.${name} would have ${table.rows.length} x ${width} cells, but a matrix may have at most ` +
        `${MAX_MATRIX_CELLS}.\nWork the numbers out with precompute(), which fills large tables on demand.`,
    );
  }
  const values = new Float64Array(table.rows.length * width);
  const keys = target.ids.map(String);
  forEachCell(table, name, (given, row) => {
    const inOrder = Array.isArray(given) || ArrayBuffer.isView(given);
    const cells = inOrder ? (given as ArrayLike<unknown>) : cellsById(given, target, keys);
    if (cells.length !== width) {
      throw new Misfit(`its length is ${cells.length} and it needs one number for each of ${width} ${target.name}.`);
    }
    const isSingle = ArrayBuffer.isView(given) && String(Reflect.get(given, Symbol.toStringTag)) === 'Float32Array';
    let column = 0;
    try {
      for (; column < width; column++) values[row * width + column] = readCell(cells[column], field, isSingle);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      const subscript = inOrder ? column : target.ids[column]!;
      const hint = isAbsent(cells[column])
        ? `\nIf a cell may be empty, declare matrix('${target.name}', nullable(...)).`
        : '';
      throw cellError(table, row, [name, subscript], cells[column], error.message + hint);
    }
  });
  return { kind: 'matrix', values, width };
}

const isAbsent = (cell: unknown) => cell === null || cell === undefined || cell === Infinity;

/** A Float32Array cannot hold 123.4, so its nearest number stands for that. */
function readCell(
  cell: unknown,
  { places, rounds, sparse }: FieldNode & { kind: 'matrix' },
  isSingle: boolean,
): number {
  if (sparse && isAbsent(cell)) return NaN;
  const meant = isSingle ? Number((cell as number).toFixed(places)) : NaN;
  return readNumber(Math.fround(meant) === cell ? meant : cell, places, rounds);
}

/** Keys that name no row are left alone, so that one large lookup can serve many small problems. */
function cellsById(given: unknown, target: TableRows, keys: readonly string[]): unknown[] {
  const hasIds = keys.length === target.rows.length;
  if (hasIds && isRecord(given) && !isMap(given)) return keys.map((key) => propertyOf(given, key));
  const byId = hasIds ? ', or a plain object of numbers by id' : '';
  throw new Misfit(`it must be an array of numbers in the order of ${target.name}${byId}.`);
}
