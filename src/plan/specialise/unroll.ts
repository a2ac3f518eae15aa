// A group for each row of a small table of facts, such as a load for each bin and resource, becomes one group with sums
// for each of those rows. The sums lie side by side, so that SIMD operations update and price them.
import { and, constant, ONE, select, symbol, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { symbolsOf, symbolsOfAll } from '../ir/graph.js';
import { MOST_LANES } from '../ir/intervals.js';
import type { Aggregate, GroupNode, SinkNode } from '../ir/plan.js';
import { substitution } from '../ir/rewrite.js';
import { chain } from './chain.js';
import { queryOf } from './query.js';

/** Gives what takes the place of the sinks, which follow the group through filters and maps. */
export function unrolled(node: GroupNode, sinks: readonly SinkNode[]): SinkNode[] | undefined {
  const query = queryOf(node.input);
  const [facts, entities, third] = query?.sources.toSorted((a, b) => Number(a.changing) - Number(b.changing)) ?? [];
  if (!query || !facts || facts.changing || !entities?.changing || third) return undefined;
  const inline = substitution(query.values);
  const readsRow = (expr: Expr) => symbolsOf(expr).has(facts.row);
  const allKeys = node.keys.map(({ symbol, value }) => ({ symbol, value: inline(value) }));
  const [rowKey, another] = allKeys.filter(({ value }) => readsRow(value));
  const tests = query.tests.filter(readsRow);
  // An equality pairs an entity with few of the rows, which are quicker to look up.
  const isKeyed = tests.some((test) => test.kind === 'binary' && test.operator === 'eq');
  const isSummed = node.aggregates.every(({ kind }) => kind === 'count' || kind === 'sum');
  if (
    rowKey?.value !== facts.row ||
    another ||
    isKeyed ||
    !isSummed ||
    facts.bound * (node.aggregates.length || 1) > MOST_LANES
  )
    return undefined;

  const start = new Map([[node, { ...query, tests: [], values: new Map() }]]);
  const charges = sinks.map((sink) => {
    const { tests, values } = queryOf(sink.input, start)!;
    const inline = substitution(values);
    return { sink, penalty: select(and(...tests), inline(sink.penalty), ZERO), term: inline(sink.blame?.term ?? ZERO) };
  });
  // Where a test leaves some of the sums with no tuple, those must cost nothing.
  const whenEmpty = substitution(new Map(node.aggregates.map(({ symbol }) => [symbol, ZERO])));
  if (tests.length > 0 && charges.some(({ penalty }) => whenEmpty(penalty) !== ZERO)) return undefined;

  const aggregates: Aggregate[] = [];
  const copies = Array.from({ length: facts.bound }, (_, at) => {
    const row = constant(facts.row.min + at);
    const inRow = substitution(new Map([[facts.row, row]]));
    const sums = node.aggregates.map((aggregate) => {
      const value = inRow(select(and(...tests), aggregate.kind === 'sum' ? inline(aggregate.value) : ONE, ZERO));
      const sum = symbol(aggregate.symbol.name, aggregate.symbol);
      aggregates.push({ kind: 'sum', symbol: sum, value });
      return [aggregate.symbol, sum] as const;
    });
    const inLane = substitution(new Map<Expr, Expr>([[rowKey.symbol, row], ...sums]));
    return charges.map(({ sink, penalty, term }) => ({
      ...sink,
      standsFor: [sink],
      penalty: inLane(penalty),
      blame: sink.blame && { ...sink.blame, term: inLane(term) },
    }));
  }).flat();

  const keys = allKeys.filter((key) => key !== rowKey);
  const test = and(...query.tests.filter((each) => !readsRow(each)));
  const reads = [...keys, ...aggregates].map((each) => ('value' in each ? each.value : ZERO));
  const input: GroupNode = {
    ...node,
    input: chain(entities, [{ kind: 'filter', test }], reads, entities.bound),
    keys,
    aggregates,
    live: symbolsOfAll(copies.flatMap(({ penalty, blame }) => [penalty, blame?.term ?? ZERO])),
  };
  return copies.map((copy) => ({ ...copy, input }));
}
