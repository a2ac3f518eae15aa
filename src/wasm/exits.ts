// Tells the kernel how early it can be sure that a move worsens the first level.
import type { Plan, Stage } from '../plan/plan.js';
import { LATER_ANYTHING, LATER_NOTHING, LATER_PENALTIES } from './kernel.generated.js';

const firstLevelSinks = (stages: readonly Stage[]) =>
  stages.flatMap(({ nodes }) => nodes.flatMap((node) => (node.kind === 'sink' && node.level === 0 ? [node] : [])));

/** For each stage, what the stages after it can win back. */
export function outlooksOf({ stages }: Plan): Int32Array {
  const later = firstLevelSinks(stages).every(({ penalty }) => penalty.min >= 0) ? LATER_PENALTIES : LATER_ANYTHING;
  return Int32Array.from(stages, (_, index) => (firstLevelSinks(stages.slice(index + 1)).length > 0 ? later : LATER_NOTHING));
}
