// Which rows a stage must look at after a move. A move changes the shadows of many, and most stages need few of them.
import { enumerate, isKnownAtLoad } from '../../plan/evaluate/enumerate.js';
import { and, conjunctsOf, ONE, or } from '../../plan/ir/algebra.js';
import type { Expr } from '../../plan/ir/expr.js';
import { symbolsOf } from '../../plan/ir/graph.js';
import type { Plan, PlanNode, SourceNode } from '../../plan/ir/plan.js';
import { int, type Code, type Operator } from '../link/code.js';
import type { Network } from '../network/network.js';

/** Whether a source's tuples hold the value of a shadow. */
export function readsShadows({ shadows }: Plan, { table, cells, live }: SourceNode): boolean {
  const formulas = shadows.flatMap((step) => step.formulas).filter((formula) => formula.table === table);
  return formulas.some(({ outputs }) => outputs.some(({ cell }) => live.has(cells[cell]!)));
}

/** The part of a test that the facts of the source's row decide. */
export function factsIn({ row }: SourceNode, test: Expr): Expr {
  const isOfFacts = (part: Expr) => isKnownAtLoad(part) && [...symbolsOf(part)].every((each) => each === row);
  return and(...conjunctsOf(test).filter(isOfFacts));
}

export function entitiesPassing({ row, table, bound }: SourceNode, test: Expr): number[] {
  if (bound === 0) return [];
  const passes = enumerate(test, [row]);
  return [...passes.keys()].flatMap((at) => (passes[at] && at + row.min >= 0 ? table!.first + at + row.min : []));
}

/** The kernel's loop over the entities that these sources are to send, with its arguments. */
export function changeLoopOf(network: Network, sources: readonly SourceNode[]): [Operator, Code[]] {
  const { plan, layout } = network;
  if (plan.shadows.length === 0) return ['eachChange', []];
  if (!sources.some((source) => readsShadows(plan, source))) return ['eachDecision', []];
  const guardOf = (source: SourceNode, node: PlanNode): Expr => {
    if (node !== source && node.kind !== 'filter' && node.kind !== 'map') return ONE;
    const onward = or(...network.consumersOf(node).map((consumer) => guardOf(source, consumer)));
    return node.kind === 'filter' ? and(factsIn(source, node.test), onward) : onward;
  };
  const guards = sources.map((source) => guardOf(source, source));
  if (guards.includes(ONE)) return ['eachChange', []];
  const entities = Int32Array.from(new Set(sources.flatMap((source, at) => entitiesPassing(source, guards[at]!))));
  return ['eachChangeAmong', [int(layout.place(entities)), int(entities.length)]];
}
