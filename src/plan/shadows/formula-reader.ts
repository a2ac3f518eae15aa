// Lowers the formula of a shadow, which reads the entity records as they are.
import type { ExprNode, ShadowNode } from '../../model/nodes.js';
import { tableOf } from '../../model/tree.js';
import { NONE } from '../../problem/dataset.js';
import { add, constant, ONE, or, symbol, ZERO } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { intern } from '../ir/intern.js';
import { cellAt } from '../ir/lookups.js';
import type { EntityTable, Fold, PlanVariable, SetHop } from '../ir/plan.js';
import { shadowKey } from '../layout.js';
import { within } from '../limits.js';
import { readShadow, type Context, type Reader } from '../lower/fields.js';
import { lowerer } from '../lower/lower.js';
import { rowValue, type Value } from '../lower/values.js';
import { FoldBuilder } from './folds.js';

export type Nullable = Pick<Value, 'value' | 'isNull'>;

export function rowSymbol(table: EntityTable): Sym {
  return intern('row', [table], () => symbol(table.name, { min: 0, max: Math.max(0, table.rows - 1) }));
}

export function cellOf(table: EntityTable, row: Expr, cell: number): Expr {
  const spec = table.cells[cell]!;
  return row.max === NONE ? constant(spec.blank) : cellAt(add(row, table.first), cell, spec);
}

export function inShadow<T>({ table, field }: ShadowNode, work: () => T): T {
  return within(`Shadow ${table}.${field}`, work);
}

interface Assumptions {
  /** Stands in for shadows that have no cells yet. */
  readonly guess?: (key: string, row: Value) => Nullable | undefined;
  /** Takes the formula's own row to be assigned. */
  readonly isAssigned?: boolean;
}

export class FormulaReader implements Reader {
  readonly result: Nullable;
  readonly folds: readonly Fold[];
  /** 1 if any shadow that it reads is looped. */
  readonly inherited: Expr;
  private readonly builder: FoldBuilder;
  private readonly row: Sym;
  private readonly table: EntityTable;

  constructor(
    readonly context: Context,
    shadow: ShadowNode,
    private readonly assumed: Assumptions = {},
  ) {
    this.table = context.layout.tables.get(shadow.table)!;
    this.row = rowSymbol(this.table);
    this.builder = new FoldBuilder(context);
    this.result = inShadow(shadow, () => lowerer(this, () => rowValue(shadow.table, this.row))(shadow.formula));
    this.folds = this.builder.formula.folds;
    this.inherited = this.builder.formula.looped;
  }

  cell(table: EntityTable, row: Expr, cell: number): Expr {
    if (!this.isAssigned(row) || !this.context.layout.assignmentCells(table).includes(cell))
      return cellOf(table, row, cell);
    return cellAt(add(row, table.first), cell, { min: 0, max: Math.max(0, table.cells[cell]!.max) });
  }

  shadow(table: string, field: string, row: Value): Nullable {
    const key = shadowKey(table, field);
    const guessed = this.assumed.guess?.(key, row);
    if (guessed) return guessed;
    const cells = this.context.layout.shadows.get(key)!;
    const cell = (number: number) => cellOf(cells.table, row.value, number);
    for (const column of cells.columns) this.context.facts.touched.add(column);
    if (cells.loop !== undefined) this.builder.noteLooped(cell(cells.loop));
    // A formula that reads a looped shadow is looped itself, so its value need not allow for that.
    const read = readShadow({ ...cells, loop: undefined }, row, cell);
    return this.isAssigned(row.value) && cells.isSetWhenAssigned ? { ...read, isNull: ZERO } : read;
  }

  holders(variable: PlanVariable, row: Expr): Expr {
    const each = () => ({ value: ONE, isNull: ZERO });
    return this.builder.fold('sum', { kind: 'holders', variable }, variable.table.name, row, each).value;
  }

  fold({ operator, type }: ExprNode & { kind: 'fold' }, rows: Value, valueAt: (member: Value) => Value): Value {
    const table = tableOf(rows);
    const each = (member: Sym) => valueAt(rowValue(table, member));
    const { value, isNull } = this.builder.fold(operator, this.setOf(rows), table, rows.value, each);
    return { type, value, isNull: operator === 'sum' ? or(isNull, rows.isNull) : isNull };
  }

  private setOf({ field }: Value): SetHop {
    const { facts, layout } = this.context;
    const { table, name } = field!;
    const lists = facts.lists(table, name);
    if (lists) return { kind: 'lists', lists };
    const declared = facts.data.schema.get(table)!.get(name)!;
    return declared.kind === 'inverse'
      ? { kind: 'holders', variable: layout.variable(declared.table, declared.variable) }
      : { kind: 'members', list: layout.list(table, name) };
  }

  private isAssigned(row: Expr): boolean {
    return this.assumed.isAssigned === true && row === this.row;
  }
}
