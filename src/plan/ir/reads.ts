// What a node reads of its inputs.
import { operandsOfAggregate } from './aggregates.js';
import type { Binding, Expr, Sym } from './expr.js';
import { symbolsOfAll } from './graph.js';
import type { PlanNode, Side } from './plan.js';

export const keysOf = ({ keys, probes }: Side) => [
  ...keys,
  ...probes.flatMap(({ keys, upTo }) => (upTo ? [...keys, upTo] : keys)),
];

/** The symbols that a node reads to give the `wanted` ones. Those are among them, as they may just pass through. */
export function readsOf(node: PlanNode, wanted: ReadonlySet<Sym>): Set<Sym> {
  const values = (bindings: readonly Binding[]) =>
    bindings.flatMap(({ symbol, value }) => (wanted.has(symbol) ? [value] : []));
  const exprs = (): Expr[] => {
    if (node.kind === 'source') return [];
    if (node.kind === 'filter') return [node.test];
    if (node.kind === 'map') return values(node.bindings);
    if (node.kind === 'expand') return [node.row];
    if (node.kind === 'concat') return node.branches.flatMap(({ bindings }) => values(bindings));
    if (node.kind === 'sink') return [node.penalty, node.invalid];
    if ('left' in node) return [node.test, ...keysOf(node.left), ...keysOf(node.right)];
    const keys = node.keys.map(({ value }) => value);
    if (node.kind !== 'group') return [...keys, ...node.input.live];
    return [...keys, ...node.aggregates.filter(({ symbol }) => wanted.has(symbol)).flatMap(operandsOfAggregate)];
  };
  return symbolsOfAll([...wanted, ...exprs()]);
}
