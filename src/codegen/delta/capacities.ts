// Lays the limits of several capacities out like the lanes of their sums, so that one SIMD operation prices them all.
import { capacityOf } from '../../plan/delta/capacities.js';
import { INT32, spanOf } from '../../plan/ir/intervals.js';
import type { GroupNode, PlanNode, SinkNode } from '../../plan/ir/plan.js';
import type { Layout } from '../layout.js';
import type { Tally } from '../network/group.js';
import { BLOCK_BYTES } from '../network/lanes.js';

export interface Capacities {
  /** The lane of each. */
  readonly sinks: ReadonlyMap<SinkNode, number>;
  /** Where the limits for the key 0 lie. */
  readonly limits: number;
}

const found = new WeakMap<Tally, Capacities | undefined>();

/** Undefined unless there are several. */
export function capacitiesOf(
  node: GroupNode,
  tally: Tally,
  consumers: readonly PlanNode[],
  layout: Layout,
): Capacities | undefined {
  if (!found.has(tally)) found.set(tally, find(node, tally, consumers, layout));
  return found.get(tally);
}

function find(
  node: GroupNode,
  { lanes, laneOf }: Tally,
  consumers: readonly PlanNode[],
  layout: Layout,
): Capacities | undefined {
  const key = node.keys[0]?.symbol;
  if (!key || node.keys.length > 1 || lanes.type !== 'i32' || lanes.bytes < BLOCK_BYTES) return undefined;
  const stride = lanes.bytes / 4;
  let image: Int32Array | undefined;
  const sinks = new Map<SinkNode, number>();
  for (const sink of consumers.filter((consumer) => consumer.kind === 'sink')) {
    const capacity = capacityOf(sink, key, laneOf.keys());
    const lane = capacity && laneOf.get(capacity.sum);
    if (lane === undefined || [...sinks.values()].includes(lane)) continue;
    image ??= new Int32Array(stride * spanOf(key)).fill(INT32.max);
    for (const [row, limit] of capacity!.limits.entries()) image[stride * row + lane] = limit;
    sinks.set(sink, lane);
  }
  return image && sinks.size > 1 ? { sinks, limits: (layout.place(image) - lanes.bytes * key.min) | 0 } : undefined;
}
