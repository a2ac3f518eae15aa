// Bounds on what the rest of a move's pricing can win back, which are tighter than the level's total.
import { sinksOf, type Part } from '../../plan/delta/coverage.js';
import { paysOwnTerms, penaltiesOn } from '../../plan/delta/later-gains.js';
import type { Expr } from '../../plan/ir/expr.js';
import { inputsOf, rootOf, symbolsOf } from '../../plan/ir/graph.js';
import type { EntityTable, ExpandNode, PlanNode } from '../../plan/ir/plan.js';
import { both, compare, int, ZERO, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import { sumOf } from '../network/flow.js';
import type { Network } from '../network/network.js';
import { identityOf } from './batches.js';
import type { DeltaContext, MovedRow } from './context.js';

/** On the first level, after the `priced` parts: the violations of the penalty terms that the rows can reach, if those are known. */
export function mostGainAfter(
  out: FunctionWriter,
  { plan, sinks }: Network,
  priced: readonly Part[],
  table: EntityTable,
  rows: readonly MovedRow[],
): Code | undefined {
  const done = sinksOf(...priced);
  const later = penaltiesOn(0, plan)?.filter((sink) => sink.changing && !done.includes(sink));
  if (!later?.length || plan.shadows.length > 0 || !later.every(paysOwnTerms)) return undefined;
  const violations = later.flatMap((sink) => {
    const { source, term } = sink.blame!.origin!;
    const envs = (source.table === table ? rows : []).map(({ row, cells }) => {
      const env = new Map<Expr, Code>(cells.map((value, cell) => [source.cells[cell]!, value])).set(source.row, row);
      return [identityOf([...symbolsOf(term)].map((symbol) => env.get(symbol)!)), env] as const;
    });
    return [...new Map(envs).values()].map((env) => out.result('violationOf', [sinks.termOf(out, sink, term, env)]));
  });
  return sumOf(violations);
}

/** A test of whether so many more copies of a list can only cover what `ifNotExists` finds covered already. */
export function coversNothingNew({ out, network, part }: DeltaContext, node: ExpandNode, copies: Code): Code {
  const next = (from: PlanNode): PlanNode[] =>
    [...part].filter((each) => each.kind !== 'filter' && each.kind !== 'map' && feeds(from, each));
  const [test, another] = next(node);
  if (test?.kind !== 'absent' || another || test.left.input.changing) return ZERO;
  return next(test).reduce(
    (all, sink) =>
      sink.kind === 'sink' && penaltiesOn(sink.level, network.plan)
        ? both(all, out.result('isMet', [out.result('levelAt', [int(sink.level)])]))
        : ZERO,
    compare('lt_s', ZERO, copies),
  );
}

const feeds = (from: PlanNode, to: PlanNode) => inputsOf(to).some((input) => rootOf(input) === from);
