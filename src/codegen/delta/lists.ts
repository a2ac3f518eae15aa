// The delta emitter's code for lists of facts.
import { symbolsOf } from '../../plan/ir/graph.js';
import { member, read } from '../../plan/ir/lookups.js';
import type { ExpandNode } from '../../plan/ir/plan.js';
import { binary, both, compare, either, not, ZERO } from '../link/code.js';
import type { Hole } from '../link/function.js';
import { extend, isPresent, type Flow } from '../network/flow.js';
import { batchesOf, byMover, copiesIn, inputsOf, uncancelled } from './batches.js';
import { signaturesOf } from './collisions.js';
import type { DeltaContext } from './context.js';
import { coversNothingNew } from './gains.js';

/** The signatures of lists that are longer on average nearly always share a bit. */
const SHORT_LIST = 4;

export function priceItems(context: DeltaContext, node: ExpandNode, flows: readonly Flow[]): void {
  const { out, network } = context;
  const { lists } = node;
  const passed = [...node.live].filter((symbol) => symbol !== node.item);
  const moving = uncancelled(flows, [node.row, ...passed]);
  const rowOf = context.valuesOf([node.row]);
  const batches = byMover(moving).flatMap((own) => batchesOf(own, rowOf));
  const mayMeet = batches.length > 1 && !network.isArithmetic(node);
  const isShort = batches.length === 2 && lists.items.length <= SHORT_LIST * (lists.starts.length - 1);
  const isSequential = context.isSequential || (mayMeet && !isShort);
  const signatures = (mayMeet && !isSequential ? batches : []).map(([flow]) =>
    context.valueOf(read(signaturesOf(lists), node.row), flow!.env),
  );
  const mayShare = signatures[0] ? compare('ne', binary('and', signatures[0], signatures[1]!), ZERO) : ZERO;
  // As in a swap: what one list does to an item that both hold, the other takes back.
  const cancels = uncancelled(moving, passed).length === 0;
  if (!cancels) context.mayCollide(mayShare);
  const steady = network
    .consumersOf(node)
    .flatMap((next) => (next.kind === 'group' && context.part.has(next) ? next.keys.map(({ value }) => value) : []))
    .filter((key) => !symbolsOf(key).has(node.item));
  moving.forEach(context.valuesOf(steady));

  batches.forEach((batch, at) => {
    const merged = batchesOf(batch, inputsOf(passed)).map(([flow, ...alike]) =>
      alike[0] ? { ...flow!, unit: undefined, copies: context.keep(copiesIn([flow!, ...alike])) } : flow!,
    );
    const visitItem: Hole = (_, item) => {
      const withItem = (flow: Flow) => extend(flow, [[node.item, item]]);
      const isShared = out.variable(ZERO);
      out.when(cancels ? mayShare : ZERO, () => {
        const { env } = withItem(batches[1 - at]![0]!);
        out.set(isShared, network.expressions.code(member(lists, node.row, node.item), env));
      });
      out.when(not(isShared), () =>
        context.within({ isSequential, item }, () => context.send(node, merged.map(withItem))),
      );
    };
    const row = rowOf(batch[0]!);
    const isAlone = batches.length + merged.length === 2 && !isSequential && !context.accumulator.writes;
    const isIdle = isAlone ? coversNothingNew(context, node, merged[0]!.copies) : ZERO;
    out.when(both(merged.map(isPresent).reduce(either), not(isIdle)), () =>
      out.run('peekItems', [...network.layout.lists(lists), ...row], { visitItem }),
    );
  });
}
