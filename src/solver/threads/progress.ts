// A score is an instance of a class, so it travels as its text: between threads, and in checkpoints.
import { parseScore, type Score } from '../../score/score.js';
import type { SolveProgress } from '../events.js';

declare const packed: unique symbol;

/** Plain data. */
export type Packed<T> = { readonly [packed]: T };

type Scored = Pick<SolveProgress, 'score' | 'stats'> & { readonly stepScore?: Score };

function mapScores(event: Scored, convert: (score: never) => unknown): unknown {
  const each = (score: Score | undefined) => score && convert(score as never);
  const phases = event.stats.phases.map(({ score, proof, ...phase }) => ({
    ...phase,
    score: each(score),
    ...(proof && { proof: { ...proof, bound: each(proof.bound) } }),
  }));
  const step = event.stepScore && { stepScore: each(event.stepScore) };
  return { ...event, ...step, score: each(event.score), stats: { ...event.stats, phases } };
}

export function pack<T extends Scored>(event: T): Packed<T> {
  return mapScores(event, String) as Packed<T>;
}

export function unpack<T extends Scored>(event: Packed<T>): T {
  return mapScores(event as unknown as T, parseScore) as T;
}
