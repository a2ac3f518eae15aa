// The problem's columns, as expressions read them.
import type { ValueType } from '../../model/nodes.js';
import { NONE, type Dataset, type DataTable, type Id, type RowLists } from '../../problem/dataset.js';
import { referrersOf } from '../../problem/referrers.js';
import { add, constant, max, mul, or, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { intern } from '../ir/intern.js';
import { factArray, read } from '../ir/lookups.js';
import { coded, isCoded, type Value } from './values.js';

export interface Column {
  readonly table: DataTable;
  readonly field: string;
  readonly places: number;
}

const NO_LISTS: RowLists = { starts: Int32Array.of(0, 0), items: new Int32Array(0) };

/** An empty table is given one made-up row, so that a row number always has a range. */
export class Facts {
  /** The numeric columns read since this was last emptied, for errors to point at. */
  readonly touched = new Set<Column>();
  /** Text constants that the data does not hold. Their codes follow the data's. */
  readonly extraTexts: string[] = [];

  hasLazyTable = false;

  /** `lazyLimit` bounds the results of a `precompute` that is too large to tabulate. */
  constructor(
    readonly data: Dataset,
    readonly lazyLimit: number,
  ) {}

  table(name: string): DataTable {
    return this.data.tables.get(name)!;
  }

  text(text: string): Expr {
    const known = this.data.texts.get(text);
    if (known !== undefined) return constant(known);
    if (!this.extraTexts.includes(text)) this.extraTexts.push(text);
    return constant(this.data.texts.size + this.extraTexts.indexOf(text));
  }

  scalar(table: string, field: string, type: ValueType, row: Value): Value {
    const column = this.#column(table, field);
    const { values, nulls } = intern('scalar', [column], () => scalarArrays(column, type));
    if (isCoded(type)) return coded(type, read(values, row.value));
    // An instant is a large number, but it is the time between two that enters a score.
    if (type.kind === 'number') this.touched.add(column);
    return { type, value: read(values, row.value), isNull: or(row.isNull, nulls ? read(nulls, row.value) : ZERO) };
  }

  /** The sets of rows in a field. Undefined if the solver changes them. */
  lists(table: string, field: string): RowLists | undefined {
    const declared = this.data.schema.get(table)!.get(field)!;
    const lists =
      declared.kind === 'inverse'
        ? intern(`inverse ${JSON.stringify([table, field])}`, [this], () =>
            referrersOf(this.data, declared.table, declared.variable, table),
          )
        : (this.table(table).facts.get(field) as RowLists | undefined);
    return lists && this.table(table).rows.length === 0 ? NO_LISTS : lists;
  }

  matrix(table: string, field: string, row: Expr, other: Expr): Pick<Value, 'value' | 'isNull'> {
    const column = this.#column(table, field);
    const matrix = column.table.facts.get(field);
    if (matrix?.kind !== 'matrix' || matrix.values.length === 0) return { value: ZERO, isNull: ZERO };
    this.touched.add(column);
    const { values, nulls } = intern('matrix', [column], () =>
      matrixArrays(field, matrix.values, this.#isSparse(table, field)),
    );
    const cell = add(mul(max(row, 0), matrix.width), max(other, 0));
    return { value: read(values, cell), isNull: nulls ? read(nulls, cell) : ZERO };
  }

  /** How many rows of its table have a lower id. */
  rank(name: string, row: Expr): Expr {
    const ranks = intern(`ranks ${name}`, [this], () => {
      const { ids, rowOf } = this.table(name);
      const values = new Float64Array(Math.max(ids.length, 1) + 1);
      ids.toSorted(compareIds).forEach((id, rank) => (values[rowOf.get(id)! + 1] = rank));
      return factArray('rank', NONE, values);
    });
    return read(ranks, row);
  }

  #isSparse(table: string, field: string): boolean {
    return 'sparse' in this.data.schema.get(table)!.get(field)!;
  }

  #column(table: string, field: string): Column {
    return intern(JSON.stringify([table, field]), [this], () => {
      const declared = this.data.schema.get(table)!.get(field)!;
      return { table: this.table(table), field, places: 'places' in declared ? declared.places : 0 };
    });
  }
}

function scalarArrays({ table, field }: Column, type: ValueType) {
  const column = table.facts.get(field);
  const given = column?.kind === 'scalar' ? column.values : new Float64Array(0);
  // A null number borrows another row's value, so that it does not widen the range.
  const filler = isCoded(type) ? NONE : type.kind === 'bool' ? 0 : (given.find((value) => !Number.isNaN(value)) ?? 0);
  const values = new Float64Array(Math.max(table.rows.length, 1) + 1).fill(filler);
  let nulls: Float64Array | undefined;
  for (let row = 0; row < given.length; row++) {
    if (Number.isNaN(given[row])) (nulls ??= new Float64Array(values.length))[row + 1] = 1;
    else values[row + 1] = given[row]!;
  }
  return { values: factArray(field, NONE, values), nulls: nulls && factArray(`${field} is null`, NONE, nulls) };
}

function matrixArrays(field: string, given: Float64Array, isSparse: boolean) {
  if (!isSparse || !given.includes(NaN)) return { values: factArray(field, 0, given), nulls: undefined };
  const filler = given.find((value) => !Number.isNaN(value)) ?? 0;
  const values = given.map((value) => (Number.isNaN(value) ? filler : value));
  const nulls = given.map((value) => Number(Number.isNaN(value)));
  return { values: factArray(field, 0, values), nulls: factArray(`${field} is null`, 0, nulls) };
}

function compareIds(first: Id, second: Id): number {
  const isFirst = typeof first === typeof second ? first < second : typeof first === 'number';
  return isFirst ? -1 : 1;
}
