// Reads changing fields in a stream: from what its tuples carry, or else through a join with the table.
import { ModelError } from '../../errors.js';
import { valueTableOf } from '../../model/schema.js';
import { NONE } from '../../problem/dataset.js';
import { constant, ne, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { symbolsOf } from '../ir/graph.js';
import type { EntityTable, PlanVariable } from '../ir/plan.js';
import { overArms } from '../ir/rewrite.js';
import { shadowKey } from '../layout.js';
import { countIn, group, seeded } from './aggregates.js';
import { readShadow, type Context, type Reader } from './fields.js';
import { joinOnEqual } from './joins.js';
import { column, concat, filter, provides, source, type LogicalNode } from './logical-nodes.js';
import { lowerer, type Lower } from './lower.js';
import { allRows, renamed, rowNumbers, type Capture, type Stream } from './rows.js';
import type { Value } from './values.js';

/** Covers one stream, or the two sides of a join. Lowering may extend them, so take `streams` afterwards. */
export class Scope<Streams extends Stream[]> implements Reader {
  readonly streams: Streams;
  readonly items: readonly Value[];
  readonly lower: Lower;

  constructor(
    readonly context: Context,
    ...streams: Streams
  ) {
    this.streams = streams;
    this.items = streams.flatMap((stream) => stream.items);
    this.lower = lowerer(this, (index) => this.items[index]!);
  }

  cell(table: EntityTable, row: Expr, cell: number): Expr {
    if (row.max === NONE) return constant(table.cells[cell]!.blank);
    const known = this.streams
      .flatMap((stream) => stream.captures)
      .find((capture) => capture.table === table && capture.row === row);
    if (known) return known.cell(cell);
    if (this.#sideOf(row) < 0) return this.#overArms(row, (arm) => this.cell(table, arm, cell));
    return this.#lookUp(
      row,
      table,
      row.min === NONE ? withNullRow(this.context, table) : rowsOf(this.context, table),
    ).cell(cell);
  }

  shadow(table: string, field: string, row: Value): Pick<Value, 'value' | 'isNull'> {
    const cells = this.context.layout.shadows.get(shadowKey(table, field))!;
    for (const read of cells.columns) this.context.facts.touched.add(read);
    return readShadow(cells, row, (cell) => this.cell(cells.table, row.value, cell));
  }

  holders(variable: PlanVariable, row: Expr): Expr {
    if (row.max === NONE) return ZERO;
    if (this.#sideOf(row) < 0) return this.#overArms(row, (arm) => this.holders(variable, arm));
    return this.#joinWith(row, holderCounts(this.context, variable)).cell(0);
  }

  #overArms(row: Expr, visit: (arm: Expr) => Expr): Expr {
    return overArms(row, (arm) => {
      if (arm !== row) return visit(arm);
      throw new ModelError(
        'A join can read only facts of a row that at() finds from both its sides. Put the row in the tuple with map() first.',
      );
    });
  }

  #sideOf(row: Expr): number {
    return this.streams.findIndex(({ node }) => [...symbolsOf(row)].every((part) => provides(node, part)));
  }

  #lookUp(row: Expr, table: EntityTable, records: Keyed): Capture {
    const capture = { table, row, cell: this.#joinWith(row, records).cell };
    const stream = this.streams[this.#sideOf(row)]!;
    this.streams[this.#sideOf(row)] = { ...stream, captures: [...stream.captures, capture] };
    return capture;
  }

  #joinWith(row: Expr, { node, ...capture }: Keyed): Capture {
    const side = this.#sideOf(row);
    const stream = this.streams[side]!;
    const right = renamed({ node, items: [], captures: [capture], termKeys: [] }, stream.node, 'lookUp');
    const found = right.captures[0]!;
    this.streams[side] = { ...stream, node: joinOnEqual(stream.node, right.node, [[row, found.row]]) };
    return found;
  }
}

/** A logical node with exactly one tuple for each value of `row`. */
interface Keyed extends Capture {
  readonly node: LogicalNode;
}

function rowsOf(context: Context, table: EntityTable): Keyed {
  const { node, captures } = allRows(context, table.name);
  return { node, ...captures[0]! };
}

function withNullRow(context: Context, table: EntityTable): Keyed {
  const rows = rowsOf(context, table);
  const none = constant(NONE);
  const node = concat(rows.node, source(context.layout, 'no row', 0, 1), [rows.row, none]);
  return {
    node,
    table,
    row: column(node, rows.row, none),
    cell: (cell) => column(node, rows.cell(cell), constant(table.cells[cell]!.blank)),
  };
}

/** For each value of the variable, -1 included, its one cell is the number of rows that hold it. */
function holderCounts(context: Context, { table, field, cell }: PlanVariable): Keyed {
  const rows = rowsOf(context, table);
  const values = valueTableOf(context.facts.data.schema.get(table.name)!.get(field)!)!;
  const held = group(filter(rows.node, ne(rows.cell(cell), NONE)), [rows.cell(cell)]);
  const count = countIn(held);
  const { node, symbols } = seeded(
    held,
    rowNumbers(context, values, NONE),
    held.aggregates.filter(({ symbol }) => symbol === count),
  );
  return { node, table, row: node.keys[0]!.symbol, cell: () => symbols.get(count)! };
}
