// How early an evaluation can be sure that a move worsens the first level.
import type { Stage } from '../ir/plan.js';
import { sinksOf, type Part } from './coverage.js';

export type LaterGain = 'Nothing' | 'AtMostTotal' | 'Anything';

const firstLevelSinks = (stages: readonly Stage[]) =>
  stages.flatMap(({ nodes }) => nodes.flatMap((node) => (node.kind === 'sink' && node.level === 0 ? [node] : [])));

/** For each stage and then for each part of the delta evaluator, what the rest of the pricing can win back. */
export function laterGainsOf(stages: readonly Stage[], parts: readonly Part[]): LaterGain[] {
  const all = firstLevelSinks(stages);
  const later = all.every(({ penalty }) => penalty.min >= 0) ? 'AtMostTotal' : 'Anything';
  const rests = [
    ...stages.map((_, index) => firstLevelSinks(stages.slice(index + 1))),
    ...parts.map((_, index) => {
      const priced = sinksOf(...parts.slice(0, index + 1));
      return all.filter((sink) => !priced.includes(sink));
    }),
  ];
  return rests.map((rest) => (rest.some(({ changing }) => changing) ? later : 'Nothing'));
}
