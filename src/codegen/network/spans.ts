// Wires runs of positions and connected ranges of intervals.
import type { Sym } from '../../plan/ir/expr.js';
import type { RangesNode, RunsNode } from '../../plan/ir/plan.js';
import { clamp, UNBOUNDED } from '../expression.js';
import { add, int, ONE, ZERO, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import { eachChange, type Flow, type Receiver, type Wiring } from './flow.js';
import { createLocator, keySpace } from './locator.js';
import { OrderedSet } from './ordered.js';

/** Opens the cell of each flow's key. `spanOf` makes a tuple to send from that key and a span's own values. */
function receiveSpans(
  wiring: Wiring,
  node: RunsNode | RangesNode,
  stateBytes: number,
  change: (out: FunctionWriter, state: Code, flow: Flow, spanOf: (copies: Code, values: [Sym, Code][]) => Flow) => void,
): Receiver {
  const keys = node.keys.map((key) => key.value);
  const reads = [...keys, ...(node.kind === 'runs' ? [node.position] : [node.start, node.end])];
  const locator = createLocator(wiring.layout, keys, 4 + stateBytes, node.input.bound);
  return (out, flows) =>
    eachChange(out, flows, { keys: reads, reads }, (batch) => {
      const flow =
        batch.length === 1
          ? batch[0]!
          : { env: batch[0]!.env, copies: out.hold(add(batch[0]!.copies, batch[1]!.copies)) };
      const key = keys.map((value) => out.hold(wiring.expressions.code(value, flow.env)));
      const bound = node.keys.map(
        ({ symbol, value }, index) => [symbol, out.hold(clamp(key[index]!, value, symbol))] as const,
      );
      const spanOf = (copies: Code, values: [Sym, Code][]): Flow => {
        const live = values.filter(([symbol]) => node.live.has(symbol));
        return {
          copies,
          env: new Map([
            ...bound,
            ...live.map(([symbol, value]) => [symbol, out.hold(clamp(value, UNBOUNDED, symbol))] as const),
          ]),
        };
      };
      locator.update(out, key, (cell) => {
        if (!locator.dense) out.hold(out.result('addOccurrences', [cell, flow.copies]));
        change(out, out.hold(add(cell, int(4))), flow, spanOf);
      });
    });
}

export function wireRuns(wiring: Wiring, node: RunsNode): Receiver {
  const sets = Math.min(keySpace(node.keys.map((key) => key.value)), node.input.bound);
  const set = new OrderedSet(wiring.layout, node.position, sets);
  return receiveSpans(wiring, node, set.bytes, (out, state, flow, spanOf) => {
    const sendThree = (isGap: Code, values: Code[]) => {
      const size = values.length / 3;
      const spans = [0, size, 2 * size].map((at) =>
        spanOf(values[at + size - 1]!, [
          [node.isGap, isGap],
          [node.from, set.valueAt(values[at]!)],
          [node.to, set.valueAt(values[at + 1]!)],
          [node.count, isGap === ONE ? ZERO : values[at + 2]!],
        ]),
      );
      wiring.send(out, node, spans);
    };
    out.run('addToRuns', [set.positionOf(wiring.expressions.code(node.position, flow.env)), flow.copies], {
      addPosition: (_, position, copies) => set.add(out, state, position, copies),
      copiesAt: (_, position) => set.query(out, 'Count', state, position),
      heldBelow: (_, position) => set.query(out, 'Below', state, position),
      heldAbove: (_, position) => set.query(out, 'Above', state, position),
      runStart: (_, position) => set.query(out, 'RunStart', state, position),
      runEnd: (_, position) => set.query(out, 'RunEnd', state, position),
      sendsRuns: () => int(Number(node.sendsSpans)),
      sendsGaps: () => int(Number(node.sendsGaps)),
      sendsCounts: () => int(Number(node.live.has(node.count))),
      sendRuns: (_, ...values) => void (node.sendsSpans && sendThree(ZERO, values)),
      sendGaps: (_, ...values) => void (node.sendsGaps && sendThree(ONE, values)),
    });
  });
}

export function wireRanges(wiring: Wiring, node: RangesNode): Receiver {
  const free = int(wiring.layout.reserve(4));
  return receiveSpans(wiring, node, 4, (out, state, flow, spanOf) => {
    const send = (isGap: Code, from: Code, to: Code, count: Code, peak: Code, copies: Code) => {
      if (!(isGap === ONE ? node.sendsGaps : node.sendsSpans)) return;
      const span = spanOf(copies, [
        [node.isGap, isGap],
        [node.from, from],
        [node.to, to],
        [node.count, count],
        [node.peak, peak],
      ]);
      wiring.send(out, node, [span]);
    };
    const [start, end] = [node.start, node.end].map((bound) => wiring.expressions.code(bound, flow.env));
    out.run('addToRanges', [state, free, start!, end!, flow.copies], {
      sendRange: (_, from, to, count, peak, copies) => send(ZERO, from, to, count, peak, copies),
      sendGap: (_, from, to, copies) => send(ONE, from, to, ZERO, ZERO, copies),
    });
  });
}
