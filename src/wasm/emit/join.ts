// Wires joins and existence tests.
import type { Expr } from '../../plan/expr.js';
import { inputsOf, symbolsOf } from '../../plan/graph.js';
import type { JoinNode, PlanNode, Side } from '../../plan/plan.js';
import { add, compare, either, int, multiply, ZERO, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import type { Env } from './expression.js';
import { eachChange, extend, restrict, type Flow, type Receiver, type Wiring } from './flow.js';
import { SideIndex } from './index-side.js';

/** Whether a node can send tuples while only the unchanging sources have been loaded. */
function sendsEarly(node: PlanNode): boolean {
  if (!node.changing) return true;
  if (node.kind === 'absent') return sendsEarly(node.left.input);
  if (node.kind === 'join' || node.kind === 'exists') return inputsOf(node).every(sendsEarly);
  return inputsOf(node).some(sendsEarly);
}

const probeReads = (side: Side): Expr[] => side.probes.flatMap(({ keys, upTo }) => (upTo ? [...keys, upTo] : keys));

export function wireJoin(wiring: Wiring, node: JoinNode): Receiver {
  const { left, right } = node;
  const passedOn = (side: Side) => [...new Set([...node.live, ...symbolsOf(node.test)])].filter((symbol) => side.input.live.has(symbol));

  function indexOf(side: Side): SideIndex | undefined {
    const countsMatches = side === left && node.kind !== 'join';
    if (side.shape !== 'none') return new SideIndex(wiring, side, countsMatches);
    // Its tuples may arrive before the unchanging side is complete, so it needs an index after all, at load only.
    if (sendsEarly(side.input)) return new SideIndex(wiring, { ...side, shape: 'list', stored: passedOn(side) }, countsMatches);
    return undefined;
  }
  const indexes = new Map([left, right].map((side) => [side, indexOf(side)]));
  const ownIndex = (side: Side) => (side.shape !== 'none' || wiring.loading ? indexes.get(side) : undefined);
  const otherIndex = (side: Side) => indexes.get(side === left ? right : left);
  const test = (own: Env, stored: Env) => wiring.expressions.code(node.test, new Map([...own, ...stored]));

  function join(out: FunctionWriter, side: Side, batch: readonly Flow[]): void {
    ownIndex(side)?.file(out, batch);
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

  function testLeft(out: FunctionWriter, flow: Flow): void {
    const matches = out.variable(ZERO);
    otherIndex(left)?.probe(out, left.probes, flow.env, true, (stored, copies) =>
      out.set(matches, add(matches, multiply(copies, test(flow.env, stored)))),
    );
    ownIndex(left)?.file(out, [flow], matches);
    wiring.send(out, node, [restrict(out, flow, compare(node.kind === 'exists' ? 'ne' : 'eq', matches, ZERO))]);
  }

  function testRight(out: FunctionWriter, flow: Flow): void {
    ownIndex(right)?.file(out, [flow]);
    otherIndex(right)?.probe(out, right.probes, flow.env, false, (stored, copies, entry) => {
      const sendFlip = (_: FunctionWriter, flip: Code) => {
        const signed = multiply(multiply(flip, int(node.kind === 'exists' ? 1 : -1)), copies);
        wiring.send(out, node, [{ env: stored, copies: out.hold(signed) }]);
      };
      out.when(test(flow.env, stored), () => out.run('addMatches', [entry, flow.copies], { sendFlip }));
    });
  }

  return (out, flows, from) => {
    for (const side of [left, right]) {
      if (side.input !== from) continue;
      const keys = [...side.keys, ...probeReads(side)];
      const reads = [...keys, ...passedOn(side), ...(ownIndex(side)?.reads ?? [])];
      if (node.kind === 'join') eachChange(out, flows, { keys, reads }, (batch) => join(out, side, batch));
      else eachChange(out, flows, { keys: undefined, reads }, ([flow]) => (side === left ? testLeft : testRight)(out, flow!));
    }
  };
}
