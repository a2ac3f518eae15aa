// Reads a hard constraint as renewable resources: a limit on a load over time, or on a sum for each unit of time.
import { NONE } from '../../problem/dataset.js';
import { isKnownAtLoad } from '../evaluate/enumerate.js';
import { Frame } from '../evaluate/frame.js';
import { isCumulative } from '../ir/aggregates.js';
import { add, constant, ONE, ZERO } from '../ir/algebra.js';
import type { Binding, Expr, Sym } from '../ir/expr.js';
import { symbolsOf } from '../ir/graph.js';
import type { GroupNode, RangesNode, SinkNode } from '../ir/plan.js';
import { substitution } from '../ir/rewrite.js';
import { keyOf } from '../search/relations.js';
import { penalisedTest } from './eligibility.js';
import { readsAny, timeSumOf, type TimeSum } from './inequalities.js';
import { HORIZON } from './plan.js';
import type { Tasks } from './tasks.js';
import { columnsOf, relationOf, tuplesOf, withoutNulls, type Tuples } from './tuples.js';

export interface Resource {
  capacity: number;
  /** How far the times below move for one step of a start. */
  readonly scale: number;
  /** By mode, or NONE for what belongs to no task: by how much the load changes at each time, with the start at 0. */
  readonly changes: Map<number, Map<number, number>>;
}

/** What each tuple of a group adds, over the group's input. */
interface Load {
  /** The symbol that the constraint looks at, and what that has had taken off already. */
  readonly total: Sym;
  readonly allowed: Expr;
  readonly keys: readonly Binding[];
  readonly start: Expr;
  readonly end: Expr;
  readonly height: Expr;
}

function loadOf(group: GroupNode | RangesNode, isBroken: Expr, inputs: readonly Tuples[]): Load | undefined {
  const { keys } = group;
  if (group.kind === 'ranges') return { ...group, total: group.peak, allowed: ZERO, height: ONE };
  const [aggregate, another] = group.aggregates.filter(({ symbol }) => symbolsOf(isBroken).has(symbol));
  if (!aggregate || another) return undefined;
  if (isCumulative(aggregate)) return { ...aggregate, keys, total: aggregate.symbol, allowed: aggregate.capacity };
  const isTime = ({ value }: Binding) =>
    inputs.some(({ resolve, tasks }) =>
      readsAny(
        resolve(value),
        tasks.map(({ time }) => time),
      ),
    );
  const time = keys.find(isTime);
  if (!time || (aggregate.kind !== 'sum' && aggregate.kind !== 'count')) return undefined;
  return {
    total: aggregate.symbol,
    allowed: ZERO,
    keys: keys.filter((key) => key !== time),
    start: time.value,
    end: add(time.value, 1),
    height: aggregate.kind === 'sum' ? aggregate.value : ONE,
  };
}

/** The highest total that keeps the constraint. -1 if even none breaks it, and Infinity if nothing does. */
function mostKept(frame: Frame, isBroken: Expr, total: Sym): number {
  const breaks = (value: number) => (frame.set(total, value), frame.valueOf(isBroken) !== 0);
  let [kept, broken] = [Math.max(total.min, 0), total.max];
  if (breaks(kept)) return -1;
  if (!breaks(broken)) return Infinity;
  while (broken - kept > 1) {
    const middle = Math.floor((kept + broken) / 2);
    if (breaks(middle)) broken = middle;
    else kept = middle;
  }
  return kept;
}

/** Undefined unless the sink is kept by all schedules that keep the resources. */
export function resourcesOf(sink: SinkNode, tasks: Tasks): Resource[] | undefined {
  const [outer, another] = tuplesOf(sink, tasks) ?? [];
  const group = outer?.group;
  const inputs = group && tuplesOf(group.input, tasks)?.map(withoutNulls);
  if (!group || another || !inputs) return undefined;
  const test = penalisedTest(outer, sink);
  const isBroken = group.kind === 'ranges' ? substitution(new Map([[group.isGap, ZERO]]))(test) : test;
  const load = loadOf(group, isBroken, inputs);
  const isOwn = (each: Sym) => each === load!.total || load!.keys.some(({ symbol }) => symbol === each);
  if (!load || !isKnownAtLoad(isBroken) || ![...symbolsOf(isBroken)].every(isOwn)) return undefined;

  const branches = inputs.map((tuples) => {
    const times = tuples.tasks.map(({ time }) => time);
    const [start, end] = [load.start, load.end].map((time) => timeSumOf(tuples.resolve(time), times)) as [
      TimeSum,
      TimeSum,
    ];
    const others = [load.height, load.allowed, ...load.keys.map(({ value }) => value)].map((expr) =>
      tuples.resolve(expr),
    );
    const [scale = 0] = start.factors;
    const isInterval = times.length === 0 || (times.length === 1 && scale > 0 && end.factors[0] === scale);
    const exprs = [tuples.tasks[0]?.mode ?? constant(NONE), start.rest, end.rest, ...others];
    return {
      scale,
      columns: isInterval && !tuples.group ? columnsOf(relationOf(tuples, tasks), tuples.test, exprs) : undefined,
    };
  });
  const [scale, otherScale] = new Set(branches.flatMap((branch) => branch.scale || []));
  if (!scale || otherScale || branches.some(({ columns }) => !columns)) return undefined;

  const resources = new Map<number | string, Resource>();
  const frame = new Frame();
  for (const [modes, starts, ends, heights, allowed, ...keys] of branches.map(({ columns }) => columns!)) {
    for (let at = 0; at < modes!.length; at++) {
      const [mode, start, end, height] = [modes![at]!, starts![at]!, ends![at]!, heights![at]!];
      if (height === 0 || start >= end) continue;
      if (Math.abs(height) >= HORIZON || (height < 0 && mode !== NONE)) return undefined;
      const key = keyOf(keys, at);
      if (!resources.has(key)) {
        load.keys.forEach(({ symbol }, index) => frame.set(symbol, keys[index]![at]!));
        const kept = mostKept(frame, isBroken, load.total);
        // An area above the capacity that may be more than 0 is no limit on the load.
        if (kept < 0 || (load.allowed !== ZERO && kept > 0 && kept < Infinity)) return undefined;
        resources.set(key, { capacity: kept + allowed![at]!, scale, changes: new Map() });
      }
      const { changes } = resources.get(key)!;
      const own = changes.get(mode) ?? new Map<number, number>();
      changes.set(mode, own.set(start, (own.get(start) ?? 0) + height).set(end, (own.get(end) ?? 0) - height));
    }
  }
  const limited = [...resources.values()].filter(({ capacity }) => capacity < Infinity);
  return limited.every(({ capacity }) => capacity < HORIZON) ? limited : undefined;
}
