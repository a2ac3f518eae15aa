// Builds a chain of nodes from a source, each with the symbols that the rest of the chain reads.
import type { Binding, Expr, Sym } from '../ir/expr.js';
import { symbolsOfAll } from '../ir/graph.js';
import type { ExpandNode, PlanNode, SourceNode } from '../ir/plan.js';

export type Step =
  | { readonly kind: 'filter'; readonly test: Expr }
  | { readonly kind: 'map'; readonly bindings: readonly Binding[] }
  | Pick<ExpandNode, 'kind' | 'lists' | 'row' | 'item' | 'partner'>;

/** The last node, which sends what `reads` need in at most `bound` tuples. */
export function chain(source: SourceNode, steps: readonly Step[], reads: Iterable<Expr>, bound: number): PlanNode {
  const live = symbolsOfAll(reads);
  const step = steps.at(-1);
  if (!step) return { ...source, live };
  const [binds, own]: [Sym[], Expr[]] =
    step.kind === 'filter'
      ? [[], [step.test]]
      : step.kind === 'map'
        ? [step.bindings.map(({ symbol }) => symbol), step.bindings.map(({ value }) => value)]
        : [[step.item, ...(step.partner?.cells ?? [])], [step.row]];
  const input = chain(
    source,
    steps.slice(0, -1),
    [...[...live].filter((each) => !binds.includes(each)), ...own],
    bound,
  );
  return { ...step, input, live, bound, changing: true };
}
