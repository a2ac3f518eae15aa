// Chooses the constraints for which a change or a swap can be priced without writing anything, so that most moves never
// start. They run from a row through filters and maps, and at most one group of counts and sums kept in an array.
import type { Sym } from '../../plan/expr.js';
import type { Plan, PlanNode, SinkNode } from '../../plan/plan.js';
import type { Network } from '../emit/network.js';
import { decisionCellsOf } from '../emit/stages.js';

/** More sinks than this would make the screen cost what it saves. */
const MOST_SINKS = 12;

/** Some sinks, with the changing nodes that lead to them. */
export type Part = ReadonlySet<PlanNode>;

export interface Screen {
  /** What is priced in straight-line code; then the hard constraints that loop over a list of facts. */
  readonly parts: readonly [Part, Part];
  /** Whether it prices everything, so that it can also make a move. */
  readonly isWhole: boolean;
}

export function sinksOf(...parts: readonly Part[]): SinkNode[] {
  return parts.flatMap((part) => [...part].filter((node) => node.kind === 'sink'));
}

export function screenOf(plan: Plan, network: Network): Screen {
  const parts = [new Set<PlanNode>(), new Set<PlanNode>()] as const;
  const changing = plan.stages.flatMap(({ nodes }) => nodes).filter((node) => node.changing);
  for (const node of changing) {
    if (node.kind !== 'sink' || node.invalid.max > 0 || sinksOf(...parts).length === MOST_SINKS) continue;
    const path = pathTo(node.input, plan, network, undefined);
    const loops = path?.filter(({ kind }) => kind === 'expand').length ?? Infinity;
    if (loops > Number(node.level < plan.score.hardLevels)) continue;
    for (const step of [node, ...path!]) parts[loops]!.add(step);
  }
  return {
    parts,
    isWhole: plan.shadows.length === 0 && parts[0].size > 0 && changing.every((node) => parts[0].has(node)),
  };
}

/** The changing nodes upstream, if a screen can follow them. `keys` are those of the group that has been passed. */
function pathTo(
  node: PlanNode,
  plan: Plan,
  network: Network,
  keys: readonly unknown[] | undefined,
): PlanNode[] | undefined {
  const through = (input: PlanNode, passed = keys) => pathTo(input, plan, network, passed)?.concat(node);
  switch (node.kind) {
    case 'source': {
      const shadows: readonly Sym[] = node.cells.slice(decisionCellsOf(plan, node.table!));
      return shadows.some((cell) => node.live.has(cell)) ? undefined : [node];
    }
    case 'filter':
    case 'map':
      return through(node.input);
    case 'concat': {
      const [only, another] = node.branches.filter(({ input }) => input.changing);
      return another ? undefined : through(only!.input);
    }
    case 'expand':
      // With the item among the keys, two items never meet in one group.
      return keys?.includes(node.item) ? through(node.input, []) : undefined;
    case 'group':
      return !keys && network.tallies.has(node)
        ? through(
            node.input,
            node.keys.map(({ value }) => value),
          )
        : undefined;
    default:
      return undefined;
  }
}
