// Wires runs of positions and connected ranges of intervals.
import type { Expr, Range, Sym } from '../../plan/ir/expr.js';
import type { PlanNode, RangesNode, RunsNode } from '../../plan/ir/plan.js';
import { clamp, UNBOUNDED } from '../expression.js';
import { add, int, ONE, ZERO, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import { eachChange, sumOf, type Flow, type Receiver, type Wiring } from './flow.js';
import { createLocator, keySpace } from './locator.js';
import { OrderedSet } from './ordered.js';

/** Makes a tuple to send from a flow's key and a span's own values, which may lie in the given ranges. */
type SpanOf = (copies: Code, values: [Sym, Code, Range?][]) => Flow;
/** Hands over the state for a flow's key. */
type Open = (out: FunctionWriter, flow: Flow, body: (state: Code, spanOf: SpanOf) => void) => void;

/** Adds a flow to its runs and sends the spans that change. Unless it `writes`, the runs stay as they are. */
export type RunsUpdate = (out: FunctionWriter, flow: Flow, writes: boolean, send: (spans: Flow[]) => void) => void;

function stateFor(wiring: Wiring, node: RunsNode | RangesNode, bytes: number): { open: Open; isDense: boolean } {
  const keys = node.keys.map((key) => key.value);
  const locator = createLocator(wiring.layout, keys, 4 + bytes, node.input.bound);
  const open: Open = (out, flow, body) => {
    const key = keys.map((value) => out.hold(wiring.expressions.code(value, flow.env)));
    const bound = node.keys.map(
      ({ symbol, value }, index) => [symbol, out.hold(clamp(key[index]!, value, symbol))] as const,
    );
    const spanOf: SpanOf = (copies, values) => {
      const own = values
        .filter(([symbol]) => node.live.has(symbol))
        .map(([symbol, value, range = UNBOUNDED]) => [symbol, out.hold(clamp(value, range, symbol))] as const);
      return { copies, env: new Map([...bound, ...own]) };
    };
    locator.update(out, key, (cell) => {
      if (!locator.dense) out.hold(out.result('addOccurrences', [cell, flow.copies]));
      body(out.hold(add(cell, int(4))), spanOf);
    });
  };
  return { open, isDense: locator.dense };
}

/** A retraction and its replacement reach `change` as one flow if `operands` and the keys cannot tell them apart. */
function receiver(
  { keys }: RunsNode | RangesNode,
  operands: Expr[],
  change: (out: FunctionWriter, flow: Flow) => void,
): Receiver {
  const reads = [...keys.map((key) => key.value), ...operands];
  return (out, flows) =>
    eachChange(out, flows, { keys: reads, reads }, (batch) =>
      change(out, { env: batch[0]!.env, copies: out.hold(sumOf(batch.map(({ copies }) => copies))) }),
    );
}

/** `dense` collects the runs that are kept as bits in an array. */
export function wireRuns(wiring: Wiring, node: RunsNode, dense: Map<PlanNode, RunsUpdate>): Receiver {
  const sets = Math.min(keySpace(node.keys.map((key) => key.value)), node.input.bound);
  const set = new OrderedSet(wiring.layout, node.position, sets);
  const { open, isDense } = stateFor(wiring, node, set.bytes);
  // A span that is sent with no copies may start just past the last position, or end before the first.
  const { min, max } = node.position;
  const update: RunsUpdate = (out, flow, writes, send) =>
    open(out, flow, (state, spanOf) => {
      const isPlain = wiring.isArithmetic(node) && !node.live.has(node.count) && set.form !== 'tree';
      const sendThree = (isGap: Code, values: Code[]) => {
        const size = values.length / 3;
        const spans = [0, size, 2 * size].map((at) =>
          spanOf(values[at + size - 1]!, [
            [node.isGap, isGap],
            [node.from, set.valueAt(values[at]!), isPlain ? node.from : { min, max: max + 1 }],
            [node.to, set.valueAt(values[at + 1]!), isPlain ? node.to : { min: min - 2, max }],
            [node.count, isGap === ONE ? ZERO : values[at + 2]!],
          ]),
        );
        send(spans);
      };
      out.run(
        isPlain ? 'flipRuns' : 'addToRuns',
        [set.positionOf(wiring.expressions.code(node.position, flow.env)), flow.copies],
        {
          addPosition: (_, position, copies) =>
            writes ? set.add(out, state, position, copies) : set.query(out, 'Count', state, position),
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
        },
      );
    });
  if (isDense && set.form !== 'tree') dense.set(node, update);
  return receiver(node, [node.position], (out, flow) =>
    update(out, flow, true, (spans) => wiring.send(out, node, spans)),
  );
}

export function wireRanges(wiring: Wiring, node: RangesNode): Receiver {
  const free = int(wiring.layout.reserve(4));
  const { open } = stateFor(wiring, node, 4);
  return receiver(node, [node.start, node.end], (out, flow) =>
    open(out, flow, (state, spanOf) => {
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
    }),
  );
}
