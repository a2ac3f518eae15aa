// The delta emitter's code for joins and existence tests. It reads the network's indexes, and files nothing in them.
import { findsOneCell } from '../../plan/delta/coverage.js';
import { and, or } from '../../plan/ir/algebra.js';
import { symbolsOf } from '../../plan/ir/graph.js';
import type { JoinNode, PlanNode, Side } from '../../plan/ir/plan.js';
import { keyTestsOf } from '../../plan/specialise/query.js';
import type { Env } from '../expression.js';
import { ENTRY_MATCHES } from '../kernel.generated.js';
import { add, compare, either, int, multiply, ONE, ZERO, type Code } from '../link/code.js';
import { extend, isPresent, sumOf, type Flow } from '../network/flow.js';
import type { Visitor } from '../network/index-side.js';
import { flipped, probeReads } from '../network/join.js';
import { batchesOf, byMover, uncancelled } from './batches.js';
import type { DeltaContext } from './context.js';

/** `received` has the flows that each side has had so far. */
export function priceJoin(
  context: DeltaContext,
  node: JoinNode,
  from: PlanNode,
  all: readonly Flow[],
  received: Map<Side, readonly Flow[]>,
): void {
  const { out, network } = context;
  for (const [side, other] of [
    [node.left, node.right],
    [node.right, node.left],
  ] as const) {
    if (side.input !== from) continue;
    const keys = probeReads(side);
    const passed = [...node.live, ...symbolsOf(node.test)].filter((symbol) => from.live.has(symbol));
    const flows = uncancelled(all, [...keys, ...side.keys, ...passed]);
    const isOneCell = findsOneCell(side, other);
    const pair = (flow: Flow, stored: Env, copies: Code): Flow => {
      const { env } = extend(flow, stored);
      const factor = multiply(copies, network.expressions.code(node.test, env));
      return { env, mover: flow.mover, copies: context.keep(multiply(flow.copies, factor)) };
    };
    const probe = (batch: readonly Flow[], visit: Visitor) =>
      out.when(isOneCell ? ONE : batch.map(isPresent).reduce(either), () =>
        network.indexes
          .get(other)!
          .probe(out, side.probes, batch[0]!.env, isOneCell, (stored, copies, entry) =>
            visit(new Map([...stored].map(([symbol, value]) => [symbol, context.keep(value)])), copies, entry),
          ),
      );
    const inTurn = (body: () => void) => context.within({ isSequential: true }, body);
    const batches = byMover(flows).flatMap((own) => batchesOf(own, context.valuesOf(keys)));

    if (node.kind === 'join') {
      const found: Flow[] = [];
      for (const batch of batches) {
        probe(batch, (stored, copies) => {
          const pairs = batch.map((flow) => pair(flow, stored, copies));
          if (isOneCell) found.push(...pairs);
          else inTurn(() => context.send(node, pairs));
        });
      }
      context.send(node, found);
      // The other index is as it was before the move, so the move's own tuples have yet to meet each other.
      const meets = or(...keyTestsOf(side.probes, other.keys).map((tests) => and(...tests)));
      for (const earlier of received.get(other) ?? []) {
        for (const flow of flows) {
          out.when(network.expressions.code(meets, extend(flow, earlier.env).env), () =>
            inTurn(() => context.send(node, [pair(flow, earlier.env, earlier.copies)])),
          );
        }
      }
      // A flow also holds symbols from further up, which may be those of the other side.
      const own = flows.map((flow) => ({
        ...flow,
        env: new Map([...flow.env].filter(([symbol]) => from.live.has(symbol))),
      }));
      received.set(side, [...(received.get(side) ?? []), ...own]);
    } else if (side === node.left) {
      const passing = flows.map((flow) => {
        const matches = out.variable(ZERO);
        probe([flow], (stored, copies) => out.set(matches, either(matches, isPresent(pair(flow, stored, copies)))));
        return {
          ...flow,
          copies: context.keep(multiply(flow.copies, compare(node.kind === 'exists' ? 'ne' : 'eq', matches, ZERO))),
        };
      });
      context.send(node, passing);
    } else {
      context.within({ isSequential: context.isSequential || !isOneCell }, () =>
        context.update(flows, keys, (alike, writes) => {
          const entries: { address: Code; amount: Code; stored: Env; copies: Code }[] = [];
          const flush = () => {
            const flips = context.flipsOf(entries, writes);
            const sent = entries
              .splice(0)
              .map(({ stored, copies }, at) => flipped(out, node, stored, copies, flips[at]!));
            context.within({}, () => context.send(node, sent));
          };
          for (const batch of alike) {
            probe(batch, (stored, copies, entry) => {
              const amount = context.keep(sumOf(batch.map((flow) => pair(flow, stored, ONE).copies)));
              entries.push({
                address: context.keep(add(entry, int(ENTRY_MATCHES))),
                amount,
                stored,
                copies: context.keep(copies),
              });
              if (!isOneCell) flush();
            });
          }
          flush();
        }),
      );
    }
  }
}
