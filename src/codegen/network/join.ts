// Wires joins and existence tests.
import type { Expr } from '../../plan/ir/expr.js';
import { inputsOf, symbolsOf } from '../../plan/ir/graph.js';
import type { JoinNode, PlanNode, Side } from '../../plan/ir/plan.js';
import type { Env } from '../expression.js';
import { ENTRY_MATCHES } from '../kernel.generated.js';
import { add, compare, either, int, multiply, ZERO, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import { eachChange, extend, restrict, sumOf, type Flow, type Receiver, type Wiring } from './flow.js';
import { SideIndex } from './index-side.js';

/** Whether a node can send tuples while only the unchanging sources have been loaded. */
function sendsEarly(node: PlanNode): boolean {
  if (!node.changing) return true;
  if (node.kind === 'absent') return sendsEarly(node.left.input);
  if (node.kind === 'join' || node.kind === 'exists') return inputsOf(node).every(sendsEarly);
  return inputsOf(node).some(sendsEarly);
}

export const probeReads = (side: Side): Expr[] =>
  side.probes.flatMap(({ keys, upTo }) => (upTo ? [...keys, upTo] : keys));

/** What an existence test sends for a left tuple that has gained its first match (`flip` 1) or lost its last (-1). */
export function flipped(out: FunctionWriter, { kind }: JoinNode, env: Env, copies: Code, flip: Code): Flow {
  return { env, copies: out.hold(multiply(multiply(flip, int(kind === 'exists' ? 1 : -1)), copies)) };
}

export function wireJoin(wiring: Wiring, node: JoinNode, indexes: Map<Side, SideIndex | undefined>): Receiver {
  const { left, right } = node;
  const passedOn = (side: Side) =>
    [...new Set([...node.live, ...symbolsOf(node.test)])].filter((symbol) => side.input.live.has(symbol));

  function indexOf(side: Side): SideIndex | undefined {
    const countsMatches = side === left && node.kind !== 'join';
    if (side.shape !== 'none') return new SideIndex(wiring, side, countsMatches);
    // Its tuples may arrive before the unchanging side is complete, so it needs an index after all, at load only.
    if (sendsEarly(side.input))
      return new SideIndex(wiring, { ...side, shape: 'list', stored: passedOn(side) }, countsMatches);
    return undefined;
  }
  for (const side of [left, right]) indexes.set(side, indexOf(side));
  function file(out: FunctionWriter, side: Side, batch: readonly Flow[], matches?: Code): void {
    const index = indexes.get(side);
    if (!index || (side.shape === 'none' && !wiring.general)) return;
    out.when(side.shape === 'none' ? out.result('isLoading', []) : int(1), () => index.file(out, batch, matches));
  }
  const otherIndex = (side: Side) => indexes.get(side === left ? right : left);
  const test = (own: Env, stored: Env) => wiring.expressions.code(node.test, new Map([...own, ...stored]));

  function join(out: FunctionWriter, side: Side, batch: readonly Flow[]): void {
    file(out, side, batch);
    const other = side === left ? right : left;
    const blindly = other.shape === 'cell' && other.input.changing && wiring.isArithmetic(node);
    otherIndex(side)?.probe(out, side.probes, batch[0]!.env, blindly, (stored, copies) => {
      const passes = batch.map((flow) => out.hold(test(flow.env, stored)));
      out.when(blindly ? int(1) : passes.reduce(either), () => {
        const joined = batch.map((flow, index) => {
          const factor = blindly || batch.length > 1 ? multiply(copies, passes[index]!) : copies;
          return restrict(out, { ...extend(flow, stored), unit: undefined }, factor);
        });
        wiring.send(out, node, joined);
      });
    });
  }

  /** The flows have the same matches. */
  function testLeft(out: FunctionWriter, batch: readonly Flow[]): void {
    const { env } = batch[0]!;
    const matches = out.variable(ZERO);
    otherIndex(left)?.probe(out, left.probes, env, true, (stored, copies) =>
      out.set(matches, add(matches, multiply(copies, test(env, stored)))),
    );
    file(out, left, batch, matches);
    const passes = out.hold(compare(node.kind === 'exists' ? 'ne' : 'eq', matches, ZERO));
    wiring.send(
      out,
      node,
      batch.map((flow) => restrict(out, flow, passes)),
    );
  }

  function testRight(out: FunctionWriter, batch: readonly Flow[]): void {
    const flow = { env: batch[0]!.env, copies: out.hold(sumOf(batch.map(({ copies }) => copies))) };
    file(out, right, batch);
    const blindly = wiring.isArithmetic(node);
    otherIndex(right)?.probe(out, right.probes, flow.env, blindly && left.input.changing, (stored, copies, entry) =>
      out.when(test(flow.env, stored), () => {
        const flip = out.hold(out.result('addOccurrences', [add(entry, int(ENTRY_MATCHES)), flow.copies]));
        out.when(blindly ? int(1) : flip, () => wiring.send(out, node, [flipped(out, node, stored, copies, flip)]));
      }),
    );
  }

  return (out, flows, from) => {
    for (const side of [left, right]) {
      if (side.input !== from) continue;
      const keys = [...side.keys, ...probeReads(side)];
      const reads = [...keys, ...passedOn(side), ...(side.shape === 'none' ? [] : indexes.get(side)!.reads)];
      if (node.kind === 'join') {
        eachChange(out, flows, { keys, reads }, (batch) => join(out, side, batch));
        continue;
      }
      const tested = [...symbolsOf(node.test)].filter((symbol) => side.input.live.has(symbol));
      eachChange(out, flows, { keys: [...keys, ...tested], reads }, (batch) =>
        (side === left ? testLeft : testRight)(out, batch),
      );
    }
  };
}
