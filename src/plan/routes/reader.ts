// Lowers the model's expressions for an element whose place is partly known, so that the tests for null fold away.
import type { ExprNode, ModelNode } from '../../model/nodes.js';
import { NONE } from '../../problem/dataset.js';
import { constant, ONE, ZERO } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import type { EntityTable, PlanList } from '../ir/plan.js';
import type { Context, Reader } from '../lower/fields.js';
import { canWriteOut, folded } from '../lower/folds.js';
import { lowerer } from '../lower/lower.js';
import { rowValue, scaled, type Value } from '../lower/values.js';
import { LINK } from '../records.js';
import { Unfit, type RouteSymbols } from './plan.js';

export interface Subject extends RouteSymbols {
  readonly context: Context;
  readonly model: ModelNode;
  readonly list: PlanList;
  /** The element after `to`. */
  readonly next: Sym;
}

/** Where the element `to` stands. Under 'route' there is no element, only an owner. */
export type Stand = 'middle' | 'first' | 'last' | 'alone' | 'unassigned' | 'route';

/** A shadow of one row that is read as a symbol, where any other is replaced by its formula. */
export interface Known {
  readonly field: string;
  readonly row: Sym;
  readonly time: Sym;
}

const NO_ROW = constant(NONE);

export class RouteReader implements Reader {
  readonly context: Context;
  private readonly open: string[] = [];

  constructor(
    protected readonly subject: Subject,
    readonly stand: Stand,
    private readonly known?: Known,
  ) {
    this.context = subject.context;
  }

  lower(node: ExprNode, items: readonly Value[]): Value {
    return lowerer(this, (index) => items[index]!)(node);
  }

  cell(table: EntityTable, row: Expr, cell: number): Expr {
    if (row.max === NONE) return constant(table.cells[cell]!.blank);
    const { list, owner, size } = this.subject;
    const isSize = table === list.owners && row === owner && cell === list.ownerCell + LINK.size;
    if (isSize && this.stand === 'route') return size;
    const link = table === list.elements ? this.linksOf(row)[cell - list.elementCell] : undefined;
    if (!link) throw new Unfit();
    return link;
  }

  shadow(table: string, field: string, row: Value): Pick<Value, 'value' | 'isNull'> {
    if (row.value.max === NONE) return { value: ZERO, isNull: ONE };
    const { known } = this;
    if (known?.field === field && known.row === row.value && this.stand !== 'unassigned') {
      return { value: known.time, isNull: ZERO };
    }
    // A formula may be opened for an element and again for its neighbour. Any more is a recursion.
    const key = `${table}.${field}`;
    if (row.isNull !== ZERO || this.open.indexOf(key) !== this.open.lastIndexOf(key)) throw new Unfit();
    this.open.push(key);
    try {
      return this.formula(table, field, row.value);
    } finally {
      this.open.pop();
    }
  }

  fold(node: ExprNode & { kind: 'fold' }, rows: Value, valueAt: (member: Value) => Value): Value {
    if (!canWriteOut(this.context.facts, rows)) throw new Unfit();
    return folded(this.context.facts, node, rows, valueAt);
  }

  holders(): Expr {
    throw new Unfit();
  }

  protected formula(table: string, field: string, row: Expr): Pick<Value, 'value' | 'isNull'> {
    const { formula } = this.subject.model.shadows.find((shadow) => shadow.table === table && shadow.field === field)!;
    const declared = this.context.facts.data.schema.get(table)!.get(field)!;
    const result = this.lower(formula, [rowValue(table, row)]);
    return { value: scaled(result, declared.kind === 'shadow' ? declared.places : 0), isNull: result.isNull };
  }

  /** The owner, previous and next of a row, as far as they are known. */
  protected linksOf(row: Expr): readonly (Expr | undefined)[] {
    const { owner, from, to, next } = this.subject;
    const { stand } = this;
    if (row === from) return [owner, undefined, to];
    if (row === next) return [owner, to, undefined];
    if (row !== to) return [];
    if (stand === 'unassigned') return [NO_ROW, NO_ROW, NO_ROW];
    return [
      owner,
      stand === 'middle' || stand === 'last' ? from : NO_ROW,
      stand === 'middle' || stand === 'first' ? next : NO_ROW,
    ];
  }
}
