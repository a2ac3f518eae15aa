// Sorts a move's flows by the locals that they read, which shows the ones that cancel.
import type { Expr } from '../../plan/ir/expr.js';
import { symbolsOfAll } from '../../plan/ir/graph.js';
import { int, type Code } from '../link/code.js';
import { sumOf, type Flow } from '../network/flow.js';

export const copiesIn = (flows: readonly Flow[]): Code => sumOf(flows.map(({ copies }) => copies));
export const inputsOf = (exprs: readonly Expr[]) => (flow: Flow) =>
  [...symbolsOfAll(exprs)].map((symbol) => flow.env.get(symbol)!);

/** For values that are locals or constants. */
export function identityOf(codes: readonly Code[]): string {
  return codes.map(({ constant, local }) => (constant === undefined ? local : `=${constant}`)).join();
}

export function batchesOf(flows: readonly Flow[], valuesOf: (flow: Flow) => readonly Code[]): Flow[][] {
  const batches = new Map<string, Flow[]>();
  for (const flow of flows) {
    const key = identityOf(valuesOf(flow));
    batches.set(key, [...(batches.get(key) ?? []), flow]);
  }
  return [...batches.values()];
}

export const byMover = (flows: readonly Flow[]): Flow[][] => batchesOf(flows, ({ mover = 0 }) => [int(mover)]);

/** Leaves out a retraction and its replacement when `reads` cannot tell them apart. */
export function uncancelled(flows: readonly Flow[], reads: readonly Expr[]): Flow[] {
  return batchesOf(flows, inputsOf(reads))
    .filter((alike) => copiesIn(alike).constant !== 0)
    .flat();
}
