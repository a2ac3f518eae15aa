// Wires a group: its cell is the lanes, then a set for each minimum or maximum, then each profile.
import { isCumulative, operandsOfAggregate } from '../../plan/ir/aggregates.js';
import type { Expr, Sym } from '../../plan/ir/expr.js';
import type { GroupNode, PlanNode } from '../../plan/ir/plan.js';
import { clamp } from '../expression.js';
import { PROFILE_BYTES } from '../kernel.generated.js';
import { typeFor } from '../layout.js';
import { add, compare, constant, convert, int, multiply, select, ZERO, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import { extremeOf } from './extremes.js';
import { eachChange, unitFlow, type Flow, type Receiver, type Wiring } from './flow.js';
import { Lanes, type Lane } from './lanes.js';
import { createLocator, keySpace, type Locator } from './locator.js';
import { profileOf } from './profile.js';

const COUNT_LANE: Lane = { range: { min: 0, max: 2 ** 31 - 1 }, value: { kind: 'constant', value: 1, min: 1, max: 1 } };

/** The state of a group that has only counts, sums and distinct counts, in arrays. */
export interface Tally {
  readonly locator: Locator;
  readonly lanes: Lanes;
  readonly laneOf: ReadonlyMap<Sym, number>;
  readonly distincts: readonly { symbol: Sym; value: Expr; when: Expr; occurrences: Locator }[];
}

export function wireGroup(wiring: Wiring, node: GroupNode, tallies: Map<PlanNode, Tally>): Receiver {
  const { layout, expressions } = wiring;
  const keys = node.keys.map((key) => key.value);
  const bound = node.input.bound;
  const laneList = [COUNT_LANE];
  const laneOf = new Map<Sym, number>();
  for (const aggregate of node.aggregates) {
    if (aggregate.kind === 'count') laneOf.set(aggregate.symbol, 0);
    else if (aggregate.kind === 'sum' || aggregate.kind === 'distinct') {
      const value = aggregate.kind === 'sum' ? aggregate.value : undefined;
      laneOf.set(aggregate.symbol, laneList.push({ range: aggregate.symbol, value }) - 1);
    }
  }
  const lanes = new Lanes(wiring, laneList);
  let cellBytes = lanes.bytes;
  const conditional = node.aggregates.filter((aggregate) => 'when' in aggregate);
  const distincts = conditional
    .filter(({ kind }) => kind === 'distinct')
    .map((aggregate) => ({ ...aggregate, occurrences: createLocator(layout, [...keys, aggregate.value], 4, bound) }));
  const extremes = conditional
    .filter(({ kind }) => kind !== 'distinct')
    .map((aggregate) => {
      const set = extremeOf(wiring, node, aggregate, Math.min(keySpace(keys), bound));
      return { ...aggregate, set, offset: (cellBytes += set.bytes) - set.bytes };
    });
  const profiles = node.aggregates.filter(isCumulative).map((aggregate) => ({
    symbol: aggregate.symbol,
    profile: profileOf(wiring, aggregate),
    offset: (cellBytes += PROFILE_BYTES) - PROFILE_BYTES,
  }));
  const locator = createLocator(layout, keys, cellBytes, bound);
  if (cellBytes === lanes.bytes && locator.dense && distincts.every(({ occurrences }) => occurrences.dense))
    tallies.set(node, { locator, lanes, laneOf, distincts });
  const reads = node.aggregates.flatMap(operandsOfAggregate);
  if (node.member) reads.push(node.member);
  const copiesWhere = (when: Expr, flow: Flow) => multiply(flow.copies, expressions.code(when, flow.env));

  function updateDistincts(out: FunctionWriter, key: readonly Code[], batch: readonly Flow[]): Map<number, Code> {
    const amounts = new Map<number, Code>();
    for (const { symbol, value, when, occurrences } of distincts) {
      const gained = out.variable(ZERO);
      for (const flow of batch) {
        occurrences.update(out, [...key, expressions.code(value, flow.env)], (cell) =>
          out.set(gained, add(gained, out.result('addOccurrences', [cell, copiesWhere(when, flow)]))),
        );
      }
      amounts.set(laneOf.get(symbol)!, gained);
    }
    return amounts;
  }

  function updateExtremes(out: FunctionWriter, cell: Code, batch: readonly Flow[], envs: Map<Sym, Code>[]): void {
    for (const { symbol, value, set, offset } of extremes) {
      const address = out.hold(add(cell, int(offset)));
      const read = (): Code => {
        const position = out.hold(set.find(out, address));
        const found = clamp(set.valueAt(position), value, symbol);
        return out.hold(select(compare('ne', position, ZERO), found, constant(typeFor(symbol), symbol.min)));
      };
      envs[0]!.set(symbol, read());
      set.update(out, address, batch);
      envs[1]!.set(symbol, read());
    }
  }

  function updateProfiles(out: FunctionWriter, cell: Code, batch: readonly Flow[], envs: Map<Sym, Code>[]): void {
    for (const { symbol, profile, offset } of profiles) {
      const address = out.hold(add(cell, int(offset)));
      envs[0]!.set(symbol, profile.read(out, address));
      profile.update(out, address, batch);
      envs[1]!.set(symbol, profile.read(out, address));
    }
  }

  return (out, flows) =>
    eachChange(out, flows, { keys, reads }, (batch) => {
      const key = keys.map((value) => out.hold(expressions.code(value, batch[0]!.env)));
      const bound = node.keys.map(
        ({ symbol, value }, index) => [symbol, out.hold(clamp(key[index]!, value, symbol))] as const,
      );
      const envs = [new Map(bound), new Map(bound)];
      locator.update(out, key, (cell) => {
        updateExtremes(out, cell, batch, envs);
        updateProfiles(out, cell, batch, envs);
        lanes.apply('addTo', out, cell, batch, updateDistincts(out, key, batch), (before, after) => {
          const rows = [before, after].map((total, side) => {
            const env = envs[side]!;
            const count = out.hold(total[0]!);
            for (const [symbol, lane] of laneOf) {
              if (node.live.has(symbol))
                env.set(symbol, out.hold(convert(lane === 0 ? count : total[lane]!, typeFor(symbol))));
            }
            return unitFlow(out, env, side === 0 ? -1 : 1, compare('ne', count, ZERO));
          });
          wiring.send(out, node, rows);
        });
      });
    });
}
