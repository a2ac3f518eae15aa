// Tells the kernel how early it can be sure that a move worsens the first level.
import type { SinkNode, Stage } from '../plan/plan.js';
import { LATER_ANYTHING, LATER_NOTHING, LATER_PENALTIES } from './kernel.generated.js';

const firstLevelSinks = (stages: readonly Stage[]) =>
  stages.flatMap(({ nodes }) => nodes.flatMap((node) => (node.kind === 'sink' && node.level === 0 ? [node] : [])));

/** For each stage and then for the screen, what the rest of the pricing can win back. */
export function outlooksOf(stages: readonly Stage[], screened: ReadonlySet<SinkNode>): Int32Array {
  const all = firstLevelSinks(stages);
  const later = all.every(({ penalty }) => penalty.min >= 0) ? LATER_PENALTIES : LATER_ANYTHING;
  const rests = [...stages.map((_, index) => firstLevelSinks(stages.slice(index + 1))), all.filter((sink) => !screened.has(sink))];
  return Int32Array.from(rests, (rest) => (rest.length > 0 ? later : LATER_NOTHING));
}
