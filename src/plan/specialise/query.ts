// Filters, maps and inner joins, said as one conjunctive query: some tables, and tests of a row from each.
import { isKnownAtLoad } from '../evaluate/enumerate.js';
import { and, conjunctsOf, eq, isOperation, max, min, or, symbol } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { symbolsOf } from '../ir/graph.js';
import { member } from '../ir/lookups.js';
import type { JoinNode, PlanNode, SourceNode } from '../ir/plan.js';
import { substitution } from '../ir/rewrite.js';

export interface Query {
  /** With symbols of their own, so that a table may stand here twice. */
  readonly sources: readonly SourceNode[];
  readonly tests: readonly Expr[];
  /** What each of the node's symbols stands for, in those of the sources. */
  readonly values: ReadonlyMap<Expr, Expr>;
  /** Whether an index of a join goes by variables, and so offers fewer tuples than the facts alone would. */
  readonly isIndexed: boolean;
}

export function isFact({ sources }: Pick<Query, 'sources'>, expr: Expr): boolean {
  return [...symbolsOf(expr)].every((each) => sources.some(({ row }) => row === each)) && isKnownAtLoad(expr);
}

/** `known` has the queries of nodes that are not to be looked behind. */
export function queryOf(node: PlanNode, known?: ReadonlyMap<PlanNode, Query>): Query | undefined {
  if (known?.has(node)) return known.get(node);
  if (node.kind === 'source') {
    const values = new Map([node.row, ...node.cells].map((each) => [each, symbol(each.name, each)]));
    const [row, ...cells] = values.values();
    const sources = [{ ...node, row: row!, cells }];
    return node.bound > 0 && row!.min >= 0 ? { sources, tests: [], values, isIndexed: false } : undefined;
  }
  if (node.kind === 'join') {
    const [left, right] = [node.left, node.right].map(({ input }) => queryOf(input));
    return left && right && joined(node, left, right);
  }
  if (node.kind !== 'filter' && node.kind !== 'map') return undefined;
  const query = queryOf(node.input, known);
  if (!query) return undefined;
  const inline = substitution(query.values);
  if (node.kind === 'filter') return { ...query, tests: [...query.tests, ...conjunctsOf(inline(node.test))] };
  const bound = node.bindings.map(
    ({ symbol, value }) => [symbol, min(max(inline(value), symbol.min), symbol.max)] as const,
  );
  return { ...query, values: new Map([...query.values, ...bound]) };
}

function joined(node: JoinNode, left: Query, right: Query): Query {
  const sources = [...left.sources, ...right.sources];
  const values = new Map([
    ...left.values,
    ...[...right.values].filter(([each]) => node.right.input.live.has(each as Sym)),
  ]);
  const inline = substitution(values);
  const ways = keyTestsOf(node.left.probes, node.right.keys).map((tests) => tests.map(inline));
  const common = ways[0]!.filter((test) => ways.every((tests) => tests.includes(test)));
  const keyTest = and(...common, or(...ways.map((tests) => and(...tests.filter((test) => !common.includes(test))))));
  const keys = [...node.left.keys, ...node.right.keys].map(inline);
  // A list holds only the tuples that have passed its side's filters. Nearly all pass the test for a value.
  const isThinned = (query: Query) =>
    query.tests.some((test) => !isFact(query, test) && !(isOperation(test, 'ne') && test.right.max === -1));
  return {
    sources,
    tests: [...left.tests, ...right.tests, ...conjunctsOf(and(keyTest, inline(node.test)))],
    values,
    isIndexed:
      !keys.every((key) => isFact({ sources }, key)) ||
      [left, right].some(
        (query, at) => query.isIndexed || ((at ? node.right : node.left).shape === 'list' && isThinned(query)),
      ),
  };
}

/** For each probe, what must hold for it to find a tuple that is filed under `keys`. The join's test covers a range. */
export function keyTestsOf(probes: JoinNode['left']['probes'], keys: readonly Expr[]): Expr[][] {
  return probes.map(({ keys: sought, upTo, among }) =>
    among
      ? [member(among, sought[0]!, keys[0]!)]
      : sought.slice(0, upTo ? -1 : undefined).map((key, at) => eq(key, keys[at]!)),
  );
}
