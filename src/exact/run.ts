// One exact search from the user's problem to its summary.
import type { Model, Schema } from '../model/index.js';
import { modelNode } from '../model/model.js';
import { encodeRecords } from '../plan/records.js';
import { spaceOf } from '../plan/space.js';
import { countUnassigned } from '../problem/solution.js';
import { scoreOf } from '../score/score.js';
import { loadScoring, scorerFor, type Scoring } from '../score/scoring.js';
import { parseDuration } from '../solver/duration.js';
import { solutionFrom, steeringOf } from '../solver/tree/hooks.js';
import { openSearch } from '../solver/tree/open.js';
import { proofOf } from '../solver/tree/proof.js';
import type { TreeSettings } from '../wasm/exact/settings.js';
import type { Leaf } from '../wasm/exact/tree.js';
import { compareVectors, type Vector } from '../wasm/exact/vectors.js';
import { checkOptions, type FoundSolution, type OptimizeOptions } from './options.js';
import type { SearchSummary } from './result.js';
import { Clock, walk, type Ending } from './walk.js';

/** 'first' is 'list' with a limit of one solution. */
export type Goal = TreeSettings['goal'] | 'first';

/** The assignment that the problem came with, if it is complete. */
export function givenLeaf(scoring: Scoring): Leaf | undefined {
  if (countUnassigned(scoring.data, scoring.data.initial) > 0) return undefined;
  const { records, penalties } = scorerFor(scoring);
  return { records, penalties: [...penalties] };
}

function foundOf(scoring: Scoring, { records, penalties }: Leaf): FoundSolution<Schema> {
  const { score, places } = scoring.plan;
  let solution: FoundSolution<Schema>['solution'] | undefined;
  return {
    get solution() {
      return (solution ??= solutionFrom(scoring, records));
    },
    score: scoreOf(score, places, penalties, 0),
  };
}

async function* leavesOf(
  scoring: Scoring,
  goal: Goal,
  options: OptimizeOptions,
  clock: Clock,
): AsyncGenerator<Leaf, Ending> {
  const { plan, data } = scoring;
  const { seed, backend, maxMemoryBytes, onSolution } = options;
  const limits = goal === 'first' ? { ...options.limits, solutions: 1 } : options.limits;
  const { hooks, ...steering } = steeringOf({ ...options, limits }, scoring);
  const lists = goal === 'first' || (goal === 'count' && onSolution);
  const settings: TreeSettings = { ...steering.settings, goal: lists ? 'list' : goal, seed, backend, maxMemoryBytes };
  const subject = { plan, space: spaceOf(plan, data), records: encodeRecords(plan, data.initial) };
  const search = await openSearch(subject, settings, hooks);
  try {
    const given = goal === 'improve' ? givenLeaf(scoring) : undefined;
    if (given && search.offer(given.penalties)) yield given;
    const reason = (yield* walk(search, plan.width, clock))!;
    return { reason, bound: search.bound(), counts: search.tree.counts() };
  } finally {
    search.close();
  }
}

/** Only a search for the best can say how good a solution is against all others. */
function summaryOf(
  { plan }: Scoring,
  goal: Goal,
  best: Vector,
  { reason, bound, counts }: Ending,
  seconds: number,
): SearchSummary {
  const { status, gap, bound: score } = proofOf(plan, best, bound, counts);
  const stats = { ...counts, seconds };
  if (goal === 'improve') return { status, reason, bound: score, gap, stats };
  return { status: counts.solutions > 0 ? 'feasible' : status, reason, bound: undefined, gap: undefined, stats };
}

export async function* runSearch<S extends Schema>(
  model: Model<S>,
  problem: unknown,
  given: unknown,
  goal: Goal,
): AsyncGenerator<FoundSolution<S>, SearchSummary> {
  const options = checkOptions(model, given, goal === 'improve');
  const time = options.limits?.time;
  const clock = new Clock(time === undefined ? Infinity : parseDuration(time, 'limits.time'), options.signal);
  const scoring = loadScoring(modelNode(model), problem, options);
  const leaves = leavesOf(scoring, goal, options, clock);
  let best: Vector = scoring.plan.places.map(() => Infinity);
  try {
    for (;;) {
      const { done, value } = await leaves.next();
      if (done) return summaryOf(scoring, goal, best, value, clock.seconds());
      if (compareVectors(value.penalties, best) < 0) best = value.penalties;
      options.onSolution?.(foundOf(scoring, value));
      const since = performance.now();
      yield foundOf(scoring, value) as FoundSolution<S>;
      clock.leaveOut(since);
    }
  } finally {
    await leaves.return(undefined as never);
  }
}
