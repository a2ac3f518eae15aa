// How early an evaluation can be sure that a move worsens the first level.
import { originalsOf, rootOf } from '../ir/graph.js';
import { intern } from '../ir/intern.js';
import type { Plan, PlanNode, SinkNode, Stage } from '../ir/plan.js';
import { withLeastPenalty } from '../optimize/least-penalty.js';
import { sinksOf, type Part } from './coverage.js';

export type LaterGain = 'Nothing' | 'AtMostTotal' | 'Anything';

const isPenalty = (sink: SinkNode) => intern('is penalty', [sink], () => withLeastPenalty(sink).penalty.min >= 0);

const firstLevelSinks = (stages: readonly Stage[]) =>
  stages.flatMap(({ nodes }) => nodes.flatMap((node) => (node.kind === 'sink' && node.level === 0 ? [node] : [])));

/** For each stage and then for each part of the delta evaluator, what the rest of the pricing can win back. */
export function laterGainsOf(stages: readonly Stage[], parts: readonly Part[]): LaterGain[] {
  const all = firstLevelSinks(stages);
  const later = all.every(isPenalty) ? 'AtMostTotal' : 'Anything';
  const rests = [
    ...stages.map((_, index) => firstLevelSinks(stages.slice(index + 1))),
    ...parts.map((_, index) => {
      const priced = sinksOf(...parts.slice(0, index + 1));
      return all.filter((sink) => !priced.includes(sink));
    }),
  ];
  return rests.map((rest) => (rest.some(({ changing }) => changing) ? later : 'Nothing'));
}

/** The sinks of a hard level as they were planned, if none can give a reward. */
export function penaltiesOn(level: number, { score, stages }: Plan): SinkNode[] | undefined {
  const sinks = stages.flatMap(({ nodes }) =>
    nodes.flatMap((node) => (node.kind === 'sink' && node.level === level ? originalsOf(node) : [])),
  );
  return level < score.hardLevels && sinks.every(isPenalty) ? [...new Set(sinks)] : undefined;
}

/** Whether a row can change no penalty term of the sink but those that it pays into before and after. */
export function paysOwnTerms({ input, blame }: SinkNode): boolean {
  const root: PlanNode = rootOf(input);
  return blame?.origin?.source === ('keys' in root ? rootOf(root.input) : root);
}
