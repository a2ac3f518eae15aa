// From runs to medians and ranks. Order is always by the whole score, so no cost makes up for a broken hard constraint.
import { compareScores } from '../score/score.js';
import type { BenchmarkResults, BenchmarkRun, BenchmarkSummary, Outcome, Standing } from './results.js';
import { groupBy, medianOf, ranked, sumOf } from './statistics.js';

type Measured = Pick<BenchmarkResults, 'problems' | 'configs' | 'runs'>;

export function summarize({ problems, configs, runs }: Measured): Pick<BenchmarkResults, 'ranking' | 'summaries'> {
  const byProblem = [...groupBy(runs, (run) => run.problem).values()].map(compareOnProblem);
  const known = new Set(problems.filter(({ known }) => known !== null).map(({ name }) => name));
  const comparable = byProblem.filter(({ length }) => length === configs.length).flat();
  const byConfig = groupBy(comparable, ({ config }) => config);
  const standings = [...byConfig].map(([config, own]) => standingOf(config, own, known));
  return { ranking: ranked(standings, (a, b) => a.meanRank - b.meanRank), summaries: byProblem.flat() };
}

function betterFirst({ score: a }: Outcome, { score: b }: Outcome): number {
  return a === null || b === null ? Number(a === null) - Number(b === null) : compareScores(b, a);
}

function outcomeOf(run: BenchmarkRun): Outcome {
  const { score = null, feasible = false, cost = null, gap = null } = run.error === null ? run : {};
  return { seed: run.seed, score, feasible, cost, gap };
}

function compareOnProblem(runs: readonly BenchmarkRun[]): BenchmarkSummary[] {
  const byConfig = groupBy(runs, (run) => run.config);
  const summaries = ranked([...byConfig.values()].map(overSeeds), (a, b) => betterFirst(a.median, b.median));
  const ofFirst = byConfig.get(summaries[0]!.config)!.map(outcomeOf).sort(betterFirst);
  const bar = ofFirst.findLast(({ score }) => score !== null);
  return summaries.map((summary) => ({ ...summary, withinNoise: !!bar && betterFirst(summary.best, bar) <= 0 }));
}

function overSeeds(runs: readonly BenchmarkRun[]) {
  const outcomes = runs.map(outcomeOf).sort(betterFirst);
  const finished = runs.filter((run) => run.error === null);
  return {
    problem: runs[0]!.problem,
    config: runs[0]!.config,
    runs: runs.length,
    feasible: finished.filter((run) => run.feasible).length,
    failed: runs.length - finished.length,
    best: outcomes[0]!,
    median: outcomes[outcomes.length >> 1]!,
    worst: outcomes.at(-1)!,
    seconds: medianOf(finished, (run) => run.seconds),
    movesPerSecond: medianOf(finished, (run) => run.movesPerSecond),
  };
}

function standingOf(config: string, own: BenchmarkSummary[], known: ReadonlySet<string>): Omit<Standing, 'rank'> {
  const gaps = own.filter(({ problem }) => known.has(problem)).map(({ median }) => median.gap);
  return {
    config,
    meanRank: sumOf(own, ({ rank }) => rank) / own.length,
    wins: own.filter(({ rank, median }) => rank === 1 && median.score !== null).length,
    meanGap: gaps.length === 0 || gaps.includes(null) ? null : sumOf(gaps, (gap) => gap!) / gaps.length,
    runs: sumOf(own, ({ runs }) => runs),
    feasible: sumOf(own, ({ feasible }) => feasible),
    failed: sumOf(own, ({ failed }) => failed),
  };
}
