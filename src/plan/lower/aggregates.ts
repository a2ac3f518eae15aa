// Group logical nodes and what they collect. Groups with the same input and keys are one logical node.
import { isCumulative } from '../ir/aggregates.js';
import { constant, mul, ONE, symbol, ZERO } from '../ir/algebra.js';
import type { Expr, Range, Sym } from '../ir/expr.js';
import { intern } from '../ir/intern.js';
import { covers, INT32, magnitudeOf, spanOf } from '../ir/intervals.js';
import { rangeOfDifference } from '../ir/linear.js';
import { combinationsOf } from '../ir/lookups.js';
import type { Aggregate, Cumulative } from '../ir/plan.js';
import { fanOut, grandTotals, totalOf } from '../optimize/bounds.js';
import { column, concat, nameFor, type LogicalNode, type LogicalGroup, type LogicalSource } from './logical-nodes.js';

export function group(input: LogicalNode, values: readonly Expr[]): LogicalGroup {
  return intern('group', [input, ...values], () => {
    const keys = values.map((value) => ({ symbol: nameFor(value), value }));
    const identity = keys.map((key) => key.symbol);
    const bound = Math.min(input.bound, combinationsOf(values));
    return {
      kind: 'group',
      inputs: [input],
      passes: [],
      keys,
      aggregates: [],
      bound,
      identity,
      binds: new Set(identity),
    };
  });
}

/** The most tuples in one group. */
export function largestGroup({ inputs, keys }: Pick<LogicalGroup, 'inputs' | 'keys'>): number {
  return fanOut(
    inputs[0]!,
    keys.map((key) => key.value),
  );
}

export function countIn(logical: LogicalGroup): Sym {
  return intern('count', [logical], () => {
    const count = symbol('count', { min: 0, max: largestGroup(logical) });
    // The kernel keeps a count in 32 bits, and a sum in as many as it needs.
    const aggregate: Aggregate = covers(INT32, count)
      ? { kind: 'count', symbol: count }
      : { kind: 'sum', symbol: count, value: ONE };
    return collect(logical, aggregate, logical.inputs[0]!.bound);
  });
}

export function sumIn(logical: LogicalGroup, value: Expr): Expr {
  if (value.kind === 'constant') return mul(countIn(logical), value);
  return intern('sum', [logical, value], () => {
    const total = totalOf(logical.inputs[0]!, value);
    const reach = (end: number) => Math.min(total, largestGroup(logical) * Math.max(end, 0));
    return collect(
      logical,
      { kind: 'sum', symbol: symbol('sum', { min: 0 - reach(-value.min), max: reach(value.max) }), value },
      total,
    );
  });
}

/** Where `when` can fail, a least or greatest value of nothing is one below the value's range. */
export function selectionIn(logical: LogicalGroup, kind: 'distinct' | 'min' | 'max', value: Expr, when: Expr): Sym {
  return intern(kind, [logical, value, when], () => {
    const range: Range =
      kind === 'distinct'
        ? { min: 0, max: Math.min(largestGroup(logical), spanOf(value)) }
        : { min: value.min - Number(when !== ONE), max: value.max };
    return collect(logical, { kind, symbol: symbol(kind, range), value, when });
  });
}

/** A value past `most` is cut to that. */
export function cumulativeIn(logical: LogicalGroup, profile: Omit<Cumulative, 'symbol'>, most: number): Sym {
  const { kind, start, end, height, capacity } = profile;
  return intern(`${kind} ${most}`, [logical, start, end, height, capacity], () => {
    const longest = kind === 'overload' ? Math.max(rangeOfDifference(end, start).max, 0) : 1;
    const total = totalOf(logical.inputs[0]!, height) * longest;
    const max = Math.min(most, total, largestGroup(logical) * magnitudeOf(height) * longest);
    return collect(logical, { ...profile, symbol: symbol(kind, { min: 0, max }) }, total);
  });
}

/**
 * A group of one key that exists for every row of `seeds` as well. Gives it with what stands in it for the key and for
 * each of `aggregates`, which must all be 0 for an empty group.
 */
export function seeded(
  logical: LogicalGroup,
  seeds: LogicalSource,
  aggregates: readonly Aggregate[],
): { node: LogicalGroup; symbols: Map<Expr, Expr> } {
  const both = concat(logical.inputs[0]!, seeds);
  const key = logical.keys[0]!;
  const node = group(both, [column(both, key.value, seeds.row)]);
  const symbols = new Map<Expr, Expr>([[key.symbol, node.keys[0]!.symbol]]);
  for (const aggregate of aggregates) {
    const twin = intern('seeded', [node, aggregate], () => {
      const made = symbol(aggregate.symbol.name, aggregate.symbol);
      const total = grandTotals.get(aggregate.symbol)?.total;
      if (aggregate.kind === 'count' || aggregate.kind === 'sum') {
        return collect(
          node,
          { kind: 'sum', symbol: made, value: column(both, aggregate.kind === 'sum' ? aggregate.value : ONE, ZERO) },
          total,
        );
      }
      const anyValue = (value: Expr) => column(both, value, constant(value.min));
      if (isCumulative(aggregate)) {
        const { kind, start, end, height, capacity } = aggregate;
        const times = { start: anyValue(start), end: anyValue(end) };
        const amounts = { height: column(both, height, ZERO), capacity: anyValue(capacity) };
        return collect(node, { kind, symbol: made, ...times, ...amounts }, total);
      }
      const value = anyValue(aggregate.value);
      return collect(node, { kind: aggregate.kind, symbol: made, value, when: column(both, aggregate.when, ZERO) });
    });
    symbols.set(aggregate.symbol, twin);
  }
  return { node, symbols };
}

function collect(logical: LogicalGroup, aggregate: Aggregate, total?: number): Sym {
  logical.aggregates.push(aggregate);
  logical.binds.add(aggregate.symbol);
  if (total !== undefined) grandTotals.set(aggregate.symbol, { total, keys: logical.identity! });
  return aggregate.symbol;
}
