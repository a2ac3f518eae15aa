// Reading the fields of a row, and asking about the sets of rows that some fields hold.
import type { ExprNode, FieldNode, ValueType } from '../../model/nodes.js';
import { tableOf } from '../../model/tree.js';
import { NONE, type RowLists } from '../../problem/dataset.js';
import { add, and, constant, eq, lt, max, min, mul, not, or, select, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { member, read, shared, sizesOf } from '../ir/lookups.js';
import type { EntityTable, PlanVariable } from '../ir/plan.js';
import { WORD, type Layout, type ShadowCells } from '../layout.js';
import { LINK } from '../records.js';
import type { asFilter } from './fact-tests.js';
import type { Facts } from './facts.js';
import type { linkTo } from './links.js';
import { coded, type Value } from './values.js';

export interface Context {
  readonly facts: Facts;
  readonly layout: Layout;
  /** These two load with the planners of lists and shadows. */
  readonly linkTo?: typeof linkTo | undefined;
  readonly asFilter?: typeof asFilter | undefined;
}

/** How changing state is reached: streams capture it or join for it, and formulas read the records. */
export interface Reader {
  readonly context: Context;
  cell(table: EntityTable, row: Expr, cell: number): Expr;
  shadow(table: string, field: string, row: Value): Pick<Value, 'value' | 'isNull'>;
  /** How many rows hold `row` in the variable. */
  holders(variable: PlanVariable, row: Expr): Expr;
  /** For a reader that does not simply write a fold out. `valueAt` lowers its value for one member. */
  fold?(node: ExprNode & { kind: 'fold' }, rows: Value, valueAt: (member: Value) => Value): Value;
}

/** A set of rows: either lists of facts, or the rows of a table that have the set's owner in a cell. */
type RowSet =
  { readonly lists: RowLists } | { readonly lists?: undefined; readonly table: EntityTable; readonly cell: number };

export function readField(reader: Reader, row: Value, name: string, type: ValueType): Value {
  const { facts, layout } = reader.context;
  const table = tableOf(row);
  const field = facts.data.schema.get(table)!.get(name)!;
  const cell = (number: number) => reader.cell(layout.tables.get(table)!, row.value, number);
  switch (field.kind) {
    case 'refs':
    case 'matrix':
    case 'list':
    case 'inverse':
      return { ...row, type, field: { table, name } };
    case 'variable': {
      const code = coded(type, cell(layout.variable(table, name).cell));
      if (field.domain.kind === 'table') return code;
      const { offset } = facts.table(table).variables.get(name)!;
      return {
        ...code,
        value: field.domain.kind === 'bool' ? eq(code.value, 1) : add(mul(code.value, field.domain.step ?? 1), offset),
      };
    }
    case 'owner':
    case 'previous':
    case 'next':
      return coded(type, cell(layout.list(field.table, field.list).elementCell + LINK[field.kind]));
    case 'index': {
      const list = layout.list(field.table, field.list);
      return { ...coded(type, cell(list.elementCell + LINK.owner)), value: cell(layout.indexCell(list)) };
    }
    case 'shadow':
      return typedShadow(facts, type, reader.shadow(table, name, row));
    default:
      return facts.scalar(table, name, type, row);
  }
}

/** Cells hold any number while a shadow is null, and a recursive one is first lowered with a guess at its range. */
function typedShadow(facts: Facts, type: ValueType, { value, isNull }: Pick<Value, 'value' | 'isNull'>): Value {
  if (type.kind === 'bool') return { type, value: and(not(isNull), eq(value, 1)), isNull };
  if (type.kind !== 'row') return { type, value, isNull };
  return coded(type, select(isNull, constant(NONE), min(max(value, 0), facts.table(type.table).rows.length - 1)));
}

/** A shadow's value from its cells. A looped row's null flag is set, so only a shadow with none needs `loop`. */
export function readShadow(
  { low, high, isNull, loop }: ShadowCells,
  row: Value,
  cell: (cell: number) => Expr,
): Pick<Value, 'value' | 'isNull'> {
  return {
    value: high === undefined ? cell(low) : add(mul(cell(high), WORD), cell(low)),
    isNull: isNull === undefined ? or(row.isNull, loop === undefined ? ZERO : cell(loop)) : cell(isNull),
  };
}

function declarationOf({ facts }: Context, { field }: Pick<Value, 'field'>): FieldNode {
  return facts.data.schema.get(field!.table)!.get(field!.name)!;
}

export function rowSetOf(context: Context, rows: Pick<Value, 'field'>): RowSet {
  const { table, name } = rows.field!;
  const field = declarationOf(context, rows);
  const lists = context.facts.lists(table, name);
  if (lists) return { lists };
  if (field.kind === 'inverse') return context.layout.variable(field.table, field.variable);
  const list = context.layout.list(table, name);
  return { table: list.elements, cell: list.elementCell + LINK.owner };
}

export function sizeOf(reader: Reader, rows: Value): Expr {
  const { facts, layout } = reader.context;
  const { table, name } = rows.field!;
  const field = declarationOf(reader.context, rows);
  const lists = facts.lists(table, name);
  if (lists) return read(sizesOf(lists), rows.value);
  if (field.kind === 'inverse') return reader.holders(layout.variable(field.table, field.variable), rows.value);
  const list = layout.list(table, name);
  return reader.cell(list.owners, rows.value, list.ownerCell + LINK.size);
}

/** 0 when either value is null. */
export function testSet(
  reader: Reader,
  operator: 'contains' | 'containsAll' | 'intersects' | 'countIn',
  rows: Value,
  other: Value,
): Expr {
  const set = rowSetOf(reader.context, rows);
  if (!set.lists) return and(not(rows.isNull), eq(reader.cell(set.table, other.value, set.cell), rows.value));
  if (operator === 'contains') return member(set.lists, rows.value, other.value);
  const common = shared(set.lists, rows.value, rowSetOf(reader.context, other).lists!, other.value);
  if (operator === 'countIn') return common;
  if (operator === 'intersects') return lt(ZERO, common);
  return and(not(rows.isNull), not(other.isNull), eq(common, sizeOf(reader, other)));
}
