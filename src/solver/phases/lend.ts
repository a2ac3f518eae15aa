import { directKernel } from '../../score/director/lent.js';
import type { Scoring } from '../../score/planning.js';
import type { AlgorithmContext } from './custom.js';
import type { PhaseContext } from './phase.js';

/** Lends the director, and gives a way to run the user's code on it. */
export function lend(scoring: Scoring, { job, kernel, isTerminated }: PhaseContext) {
  const assertions = job.assertions === 'full';
  const lent = directKernel(scoring, kernel, { assertions });
  const context: AlgorithmContext = {
    director: lent.director,
    random: () => kernel.exports.randomFraction(),
    isTerminated,
  };
  let settledAt = kernel.counters().calculations;
  async function step<T>(code: (context: AlgorithmContext) => T, force = false): Promise<T> {
    const before = kernel.counters().calculations;
    if (before !== settledAt) lent.reread();
    const result = await code(context);
    lent.settle();
    // A step counts as at least one of each, so that every limit ends an algorithm that does nothing.
    const priced = kernel.counters().calculations - before;
    kernel.exports.countOwnStep(Math.max(priced, 1), Number(priced === 0));
    kernel.offerBest(force);
    settledAt = kernel.counters().calculations;
    return result;
  }
  return { step, end: lent.close };
}
