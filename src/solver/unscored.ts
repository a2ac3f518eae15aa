// The result of a solve that was stopped before it had scored the problem. That can take far longer than the limit, as
// where every pair of rows is a match. So the result holds the problem as it was given, and scores it only if asked.
import type { Schema, Solution } from '../model/index.js';
import type { ModelNode } from '../model/nodes.js';
import { countMissing, encodeRecords } from '../plan/records.js';
import { loadCopy, type ProblemCopy } from '../problem/load.js';
import { toSolution } from '../problem/solution.js';
import { finish } from '../problem/steps.js';
import { scoreOf } from '../score/score.js';
import { openBackend } from '../scoring/backend.js';
import { planScoring } from '../scoring/planning.js';
import { solutionOf } from '../scoring/solution.js';
import type { SolverConfig } from './config/config.js';
import type { SolveResult, StopReason } from './events.js';
import type { ListenerPromises } from './listener-promises.js';
import { hearersOf } from './session.js';

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** Like a spread, but getters stay getters. */
function merged<First extends object, Second extends object>(first: First, second: Second): First & Second {
  const properties = { ...Object.getOwnPropertyDescriptors(first), ...Object.getOwnPropertyDescriptors(second) };
  return Object.defineProperties({}, properties as PropertyDescriptorMap) as First & Second;
}

/** The listeners hear what they would of a solve that stopped before its first phase. */
export function endUnscored(
  model: ModelNode,
  problem: ProblemCopy,
  config: SolverConfig,
  { reason, seconds }: { reason: StopReason; seconds: number },
  { watch }: ListenerPromises,
): SolveResult<Schema> {
  const data = once(() => finish(loadCopy(problem)));
  const scored = once(() => {
    const scoring = planScoring(model, data(), { weights: config.weights });
    const { plan } = scoring;
    const backend = openBackend(scoring, encodeRecords(plan, data().initial), config.backend ?? 'wasm');
    const records = backend.records();
    const score = scoreOf(plan.score, plan.places, backend.scorer.penalties, countMissing(plan, records));
    return { scoring, records, score };
  });
  function withSolution() {
    const solution = once(() =>
      model.shadows.length > 0 ? solutionOf(scored().scoring, scored().records) : toSolution(data(), data().initial),
    );
    return {
      get solution() {
        return solution() as Solution<Schema>;
      },
    };
  }
  const outcome = {
    get score() {
      return scored().score;
    },
    stats: { moves: 0, steps: 0, calculations: 0, improvements: 0, seconds, movesPerSecond: 0, phases: [] },
  };
  const progress = merged(outcome, { phase: config.phases?.[0]?.type ?? 'construction' });
  const hearers = hearersOf(config);
  for (const hearer of hearers) watch(hearer.onStart?.(progress));
  for (const hearer of hearers) watch(hearer.onBest?.(merged(progress, withSolution())));
  for (const hearer of hearers) watch(hearer.onEnd?.(merged(progress, { reason })));
  return merged(withSolution(), merged(outcome, { reason }));
}
