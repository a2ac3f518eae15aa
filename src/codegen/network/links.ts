// Wires adjacency arrays, which keep nothing: a tuple reads its partner's cells from the records. Where both ends of a
// link have changed, the earlier row counts as changing first, so it sees the other as the score last saw it.
import { sizesOf } from '../../plan/ir/lookups.js';
import type { ExpandNode, Partner } from '../../plan/ir/plan.js';
import { add, both, compare, int, load, multiply, not, ONE } from '../link/code.js';
import { eachChange, extend, type Receiver, type Wiring } from './flow.js';

/** So many links fit within the trail's margin. */
const LINKS_PER_RESERVE = 256;

export function wireLinks(wiring: Wiring, node: ExpandNode, partner: Partner): Receiver {
  const { expressions, layout, plan } = wiring;
  const isLong = sizesOf(node.lists).max > LINKS_PER_RESERVE;
  return (out, flows) =>
    eachChange(out, flows, { keys: [node.row], reads: [...node.live] }, (batch) => {
      const row = expressions.code(node.row, batch[0]!.env);
      out.run('reserve', []);
      out.run('eachPlace', [layout.lists(node.lists)[0], row], {
        visitItem(_, item) {
          if (isLong) out.run('reserve', []);
          const other = out.hold(expressions.code(partner.row, new Map([[node.item, item]])));
          const isLater = out.hold(compare('lt_s', row, other));
          const record = out.result('recordOf', [add(other, int(partner.table.first))]);
          const cells = out.hold(add(record, multiply(isLater, int(4 * plan.width))));
          const values = partner.cells.flatMap((symbol, cell) =>
            node.live.has(symbol) ? [[symbol, out.hold(load('i32', cells, 4 * cell))] as const] : [],
          );
          // At load the later row is not there yet.
          out.when(wiring.general ? not(both(out.result('isLoading', []), isLater)) : ONE, () =>
            wiring.send(
              out,
              node,
              batch.map((flow) => extend(flow, [[node.item, item], ...values])),
            ),
          );
        },
      });
    });
}
