// The delta emitter's code for adjacency arrays.
import type { ExpandNode } from '../../plan/ir/plan.js';
import { add, compare, int, select, type Code } from '../link/code.js';
import type { Hole } from '../link/function.js';
import { extend, type Flow } from '../network/flow.js';
import { byMover, uncancelled } from './batches.js';
import type { DeltaContext, MovedRow } from './context.js';

/** The second row of a swap sees the first with its new values. */
export function priceLinks(
  context: DeltaContext,
  node: ExpandNode,
  flows: readonly Flow[],
  arrivals: readonly MovedRow[],
): void {
  const { out, network } = context;
  const { table, row, cells } = node.partner!;
  for (const batch of byMover(flows)) {
    const own = [...node.live].filter((symbol) => batch[0]!.env.has(symbol));
    if (uncancelled(batch, own).length === 0) continue;
    const visitItem: Hole = (_, item) => {
      const other = out.hold(network.expressions.code(row, new Map([[node.item, item]])));
      const valueAt = (cell: number): Code =>
        arrivals
          .slice(0, batch[0]!.mover)
          .reduce(
            (value, moved) => select(compare('eq', other, moved.row), moved.cells[cell]!, value),
            out.result('cellOf', [add(other, int(table.first)), int(cell)]),
          );
      const values = cells.flatMap((symbol, cell) =>
        node.live.has(symbol) ? [[symbol, out.hold(valueAt(cell))] as const] : [],
      );
      context.within({}, () =>
        context.send(
          node,
          batch.map((flow) => extend(flow, [[node.item, item], ...values])),
        ),
      );
    };
    out.run('eachPlace', [network.layout.lists(node.lists)[0], context.valueOf(node.row, batch[0]!.env)], {
      visitItem,
    });
  }
}
