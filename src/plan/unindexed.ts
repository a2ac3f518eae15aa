// Finds the joins that try each change against the whole other side.
import { inputsOf } from './ir/graph.js';
import { MOST_LANES } from './ir/intervals.js';
import type { JoinNode, Plan, PlanNode } from './ir/plan.js';

export interface UnindexedJoin {
  readonly name: string;
  /** The most tuples on its larger side. */
  readonly size: number;
  readonly message: string;
}

/** A small table of facts needs no index: the kernel unrolls it, or lists its rows for each entity. */
function isUnindexed(node: PlanNode): node is JoinNode {
  if (!('left' in node) || !node.changing) return false;
  return [node.left, node.right].every(
    ({ keys, input }) => keys.length === 0 && input.bound > (input.changing ? 1 : MOST_LANES),
  );
}

export function unindexedJoins({ stages, constraints }: Plan): UnindexedJoin[] {
  const nodes = stages.flatMap((stage) => stage.nodes);
  return nodes.flatMap((sink) => {
    if (sink.kind !== 'sink') return [];
    const { name } = constraints[sink.constraint]!;
    const upstream = new Set<PlanNode>([sink]);
    for (const node of upstream) for (const input of inputsOf(node)) upstream.add(input);
    return [...upstream].filter(isUnindexed).map(({ left, right }) => ({
      name,
      size: Math.max(left.input.bound, right.input.bound),
      message:
        `${JSON.stringify(name)} has a join with no index, of up to ${left.input.bound} and ${right.input.bound} tuples: ` +
        'each change is tried against the whole other side. Add an equality or a comparison between the two sides.',
    }));
  });
}
