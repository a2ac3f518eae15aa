// Constraints on the owners and the indexes of two partners: on one vehicle, in order, both or neither.
import type { ConstraintNode, StreamNode } from '../../model/nodes.js';
import { NONE } from '../../problem/dataset.js';
import { constant, eq, max, mul, ne, ONE, select, symbol, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import type { EntityTable } from '../ir/plan.js';
import { factArray, read } from '../ir/lookups.js';
import { rowValue, type Value } from '../lower/values.js';
import { LINK } from '../records.js';
import type { Partners } from './partners.js';
import { isNeverNegative } from './pass/lower-bounds.js';
import { Unfit, type PairSymbols } from './plan.js';
import { RouteReader, type Subject } from './reader.js';
import { tupleAfter, type Tuple } from './streams.js';
import { reads } from './terms.js';

export function pairSymbolsOf({ owner, to }: Subject): PairSymbols {
  const place = () => ({ owner: symbol('owner', { min: NONE, max: owner.max }), index: symbol('index', to) });
  return { own: place(), other: place() };
}

class PairReader extends RouteReader {
  /** 1 for the elements that stand for a row of the stream. */
  applies = ONE;

  constructor(
    subject: Subject,
    private readonly symbols: PairSymbols,
    private readonly partners: Partners,
  ) {
    super(subject, 'middle');
  }

  override cell(table: EntityTable, row: Expr, cell: number): Expr {
    if (row.max === NONE) return constant(table.cells[cell]!.blank);
    const { list, to } = this.subject;
    const isOwner = cell === list.elementCell + LINK.owner;
    if (table !== list.elements || !(isOwner || cell === this.context.layout.indexCells.get(list))) throw new Unfit();
    const isOwn = row === to || this.partners.pairWith(row, this.applies) === 'itself';
    const { owner, index } = isOwn ? this.symbols.own : this.symbols.other;
    return isOwner ? select(eq(row, NONE), constant(NONE), owner) : index;
  }

  tuple(node: StreamNode): Tuple {
    if (node.kind === 'forEach') {
      return node.table === this.subject.list.elements.name ? this.element(node.rows) : this.link(node);
    }
    if (node.kind !== 'filter' && node.kind !== 'map') throw new Unfit();
    return tupleAfter(node, this.tuple(node.input), this);
  }

  private element(rows: 'assigned' | 'unassigned' | 'all'): Tuple {
    const { list, to } = this.subject;
    const present = rows === 'all' ? ONE : (rows === 'assigned' ? ne : eq)(this.symbols.own.owner, NONE);
    return { items: [rowValue(list.elements.name, to)], present };
  }

  /** A row of facts that refers to elements, such as a shipment, is charged to one that no other row refers to. */
  private link({ table, rows }: StreamNode & { kind: 'forEach' }): Tuple {
    const { list, to, model } = this.subject;
    const { facts, layout } = this.context;
    if (layout.tables.has(table) || rows === 'unassigned') throw new Unfit();
    for (const [name, field] of model.schema.get(table)!) {
      const column = facts.table(table).facts.get(name);
      if (field.kind !== 'ref' || field.table !== list.elements.name || column?.kind !== 'scalar') continue;
      if (!column.values.every((element) => element >= 0) || new Set(column.values).size < column.values.length)
        continue;
      const referrers = new Float64Array(list.elements.rows).fill(NONE);
      column.values.forEach((element, row) => (referrers[element] = row));
      const referrer = read(factArray(table, 0, referrers), to);
      this.applies = ne(referrer, NONE);
      return { items: [rowValue(table, max(referrer, 0))], present: this.applies };
    }
    throw new Unfit();
  }
}

/** The penalty of the element `to`. Throws unless the constraint is a penalty on partners. */
export function pairPenaltyOf(
  subject: Subject,
  { input, weight }: ConstraintNode,
  penaltyOf: (weight: Value) => Expr,
  { symbols, partners }: { symbols: PairSymbols; partners: Partners },
): Expr {
  const reader = new PairReader(subject, symbols, partners);
  const { items, present } = reader.tuple(input);
  const penalty = present === ZERO ? ZERO : mul(present, penaltyOf(reader.lower(weight, items)));
  const isOnPartners = reader.applies !== ONE || reads(penalty, symbols.other.owner, symbols.other.index);
  if (!isOnPartners || !isNeverNegative(penalty)) throw new Unfit();
  return penalty;
}
