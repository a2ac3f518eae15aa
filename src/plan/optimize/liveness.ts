// Works out, from the sinks backwards, which symbols each logical node must send and which expressions it evaluates.
import { operandsOfAggregate } from '../ir/aggregates.js';
import { ZERO } from '../ir/algebra.js';
import type { Binding, Expr, Sym } from '../ir/expr.js';
import { symbolsOf, symbolsOfAll } from '../ir/graph.js';
import { spanOf } from '../ir/intervals.js';
import type { Aggregate } from '../ir/plan.js';
import { provides, upstreamOf, type LogicalNode, type LogicalGroup, type LogicalJoin } from '../lower/logical-nodes.js';

const FEW_VALUES = 64;

type Live = ReadonlySet<Sym>;

/** The sinks and all that feeds them, inputs first, each with the symbols that are read downstream. */
export function livenessOf(sinks: readonly LogicalNode[]): Map<LogicalNode, Live> {
  const live = new Map([...upstreamOf(sinks)].map((logical) => [logical, new Set<Sym>()]));
  for (const [logical, own] of [...live].reverse()) {
    readsOf(logical, own).forEach((exprs, side) => {
      for (const symbol of symbolsOfAll(exprs)) live.get(logical.inputs[side]!)!.add(symbol);
    });
  }
  return live;
}

export function liveOnly<Each extends Binding | Aggregate>(all: readonly Each[], live: Live): Each[] {
  return all.filter(({ symbol }) => live.has(symbol));
}

/** The symbols of one input that a join tests or sends on. */
export function storedBy(logical: LogicalJoin, side: number, live: Live): Sym[] {
  return [...new Set([...live, ...symbolsOf(logical.test)])].filter((symbol) =>
    provides(logical.inputs[side]!, symbol),
  );
}

/** The symbol that tells a group's tuples apart, where it takes extremes of values too many to count each. */
export function memberOf({ inputs, aggregates }: LogicalGroup, live: Live): Sym | undefined {
  const { identity } = inputs[0]!;
  const isWide = (each: Aggregate) => (each.kind === 'min' || each.kind === 'max') && spanOf(each.value) > FEW_VALUES;
  return identity?.length === 1 && liveOnly(aggregates, live).some(isWide) ? identity[0] : undefined;
}

/** For each input, the expressions over its symbols that the logical node needs. */
export function readsOf(logical: LogicalNode, live: Live): Expr[][] {
  const passed = [...live].filter((symbol) => !logical.binds.has(symbol));
  const values = (bindings: readonly Binding[]) => bindings.map(({ value }) => value);
  switch (logical.kind) {
    case 'source':
      return [];
    case 'filter':
      return [[...passed, logical.test]];
    case 'map':
      return [[...passed, ...values(liveOnly(logical.bindings, live))]];
    case 'expand':
      return [[...passed, logical.row]];
    case 'concat':
      return logical.bindings.map((bindings) => values(liveOnly(bindings, live)));
    case 'join':
    case 'exists':
    case 'absent':
      return logical.sides.map(({ keys, probes }, side) => [
        ...storedBy(logical, side, live),
        ...keys,
        ...probes.flatMap((probe) => (probe.upTo ? [...probe.keys, probe.upTo] : probe.keys)),
      ]);
    case 'group': {
      const operands = liveOnly(logical.aggregates, live).flatMap(operandsOfAggregate);
      return [[...values(logical.keys), ...operands, memberOf(logical, live) ?? ZERO]];
    }
    case 'runs':
      return [[...values(logical.keys), logical.position]];
    case 'ranges':
      return [[...values(logical.keys), logical.start, logical.end]];
    case 'sink': {
      const items = logical.items.flatMap(({ value, isNull }) => [value, isNull]);
      return [[logical.penalty, logical.invalid, ...(logical.term ? [logical.term] : []), ...items]];
    }
  }
}
