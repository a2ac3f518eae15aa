// What each chart shows, as plain data for Chart.js.
import type { ChartConfiguration, ChartDataset, ScaleOptions } from 'chart.js';
import { parseScore } from '../../score/score.js';
import { yieldsOf } from '../measure.js';
import type { BenchmarkResults, FinishedRun, ProblemFacts } from '../results.js';
import { groupBy } from '../statistics.js';

export interface Figure {
  readonly title: string;
  readonly caption: string;
  readonly chart: ChartConfiguration;
  /** In pixels. */
  readonly height: number;
}

/** The median run of a configuration on a problem, and all its finished runs. */
interface Entry {
  readonly config: string;
  readonly median: FinishedRun;
  readonly runs: readonly FinishedRun[];
}

const COLOURS = '#1f5fd6 #e8710a #1a9b6c #d1343c #8457d0 #8a5a3c #e066b0 #6b7785 #a9a012 #12a9c4'.split(' ');
const GOLDEN_ANGLE = 137.5;
const USUAL_PIXELS = 310;
const BAR_PIXELS = 26;
const THIN_BAR_PIXELS = 6;
const AXIS_PIXELS = 70;

export function colourOf({ configs }: BenchmarkResults, config: string): string {
  const index = configs.indexOf(config);
  return COLOURS[index] ?? `hsl(${Math.round(index * GOLDEN_ANGLE) % 360}, 55%, 38%)`;
}

function painted(results: BenchmarkResults, config: string) {
  const colour = colourOf(results, config);
  return { label: config, borderColor: colour, backgroundColor: colour };
}

const axis = (text: string, type: 'linear' | 'logarithmic' = 'linear', more = {}) =>
  ({ type, title: { display: true, text }, ...more }) as ScaleOptions;

const chartOf = (type: 'line' | 'bar', labels: string[], datasets: object[], x: object, y: object, more = {}) =>
  ({ type, data: { labels, datasets: datasets as ChartDataset[] }, options: { scales: { x, y }, ...more } }) as const;

const CATEGORIES = { type: 'category', grid: { display: false }, ticks: { autoSkip: false } };
const SIDEWAYS = { indexAxis: 'y' };

export function overviewFigures(results: BenchmarkResults): Figure[] {
  const byConfig = groupBy(results.summaries, ({ config }) => config);
  const speedOf = (config: string, problem: string) =>
    byConfig.get(config)?.find((summary) => summary.problem === problem)?.movesPerSecond || null;
  const problems = results.problems.filter(({ name }) => results.configs.some((config) => speedOf(config, name)));
  if (problems.length === 0) return [];
  const names = problems.map(({ name }) => name);
  const bySize = problems.toSorted((a, b) => a.size! - b.size!);
  const bars = results.configs.map((config) => ({
    ...painted(results, config),
    data: names.map((name) => speedOf(config, name)),
  }));
  const lines = results.configs.map((config) => ({
    ...painted(results, config),
    data: bySize.map(({ name, size }) => ({ x: size, y: speedOf(config, name) })),
    spanGaps: true,
  }));
  return [
    {
      title: 'Speed',
      caption: 'The median over the seeds. A compound move counts once.',
      chart: chartOf('bar', names, bars, axis('moves per second'), CATEGORIES, SIDEWAYS),
      height: Math.max(USUAL_PIXELS, AXIS_PIXELS + names.length * (BAR_PIXELS + THIN_BAR_PIXELS * bars.length)),
    },
    {
      title: 'Scaling',
      caption: 'Speed against the number of variables and list elements.',
      chart: chartOf('line', [], lines, axis('decisions', 'logarithmic'), axis('moves per second', 'logarithmic')),
      height: USUAL_PIXELS,
    },
  ];
}

export function problemFigures(results: BenchmarkResults, problem: ProblemFacts): Figure[] {
  const finished = results.runs.filter((run) => run.error === null).filter((run) => run.problem === problem.name);
  const entries = [...groupBy(finished, ({ config }) => config)].flatMap(([config, runs]): Entry[] => {
    const { median, best } = results.summaries.find((each) => each.problem === problem.name && each.config === config)!;
    const shown = median.score === null ? best : median;
    return [{ config, runs, median: runs.find(({ seed }) => seed === shown.seed)! }];
  });
  return [
    ...problem.levels.flatMap((name, level) => scoreOverTime(results, entries, name, level, problem)),
    ...problem.levels.flatMap((name) => scorePerConstraint(entries, name)),
    ...yieldPerKind(results, entries),
  ];
}

function scoreOverTime(
  results: BenchmarkResults,
  entries: readonly Entry[],
  name: string,
  level: number,
  { levels }: ProblemFacts,
): Figure[] {
  const datasets = entries.flatMap(({ config, median }) => {
    const points = [...median.trace, median].map(({ seconds, score }) => {
      const { levels, feasible } = parseScore(score);
      return { x: seconds, y: levels[level]!, feasible };
    });
    const line = { ...painted(results, config), stepped: true, pointRadius: 0, pointHitRadius: 6 };
    const turn = points.findIndex(({ feasible }) => feasible);
    const [before, after] = turn < 0 ? [points, []] : [points.slice(0, turn && turn + 1), points.slice(turn)];
    return [
      { ...line, data: before, borderDash: [4, 3], borderWidth: 1.5 },
      { ...line, data: after },
      { ...line, data: points.slice(-1), pointRadius: 3 },
    ].filter(({ data }) => data.length > 0);
  });
  const isEverOff = datasets.some(({ data }) => data.some(({ y }) => y !== 0));
  const isWhole = datasets.every(({ data }) => data.every(({ y }) => Number.isInteger(y)));
  const y = axis(`${name} score`, 'linear', isWhole ? { ticks: { precision: 0 } } : {});
  if (datasets.length === 0 || (!isEverOff && level < levels.length - 1)) return [];
  return [
    {
      title: `Best ${name} score over time`,
      caption: 'The median runs, dashed while not feasible. Higher is better.',
      chart: chartOf('line', [], datasets, axis('seconds', 'linear', { min: 0 }), y),
      height: USUAL_PIXELS,
    },
  ];
}

function scorePerConstraint(entries: readonly Entry[], level: string): Figure[] {
  const scores = entries.map(({ median }) => median.constraints.filter((each) => each.level === level && each.score));
  const names = [...new Set(scores.flat().map(({ name }) => name))];
  if (names.length === 0) return [];
  const datasets = names.map((name, index) => ({
    label: name,
    // Paler than the configurations' colours, so that the two are not confused.
    backgroundColor: `hsl(${Math.round(210 + index * GOLDEN_ANGLE) % 360}, 38%, 66%)`,
    data: scores.map((own) => own.find((each) => each.name === name)?.score ?? 0),
  }));
  const configs = entries.map(({ config }) => config);
  const isAllLoss = scores.flat().every(({ score }) => score < 0);
  const x = axis(`${level} score`, 'linear', { stacked: true, reverse: isAllLoss });
  const options = { ...SIDEWAYS, plugins: { legend: { display: true } } };
  return [
    {
      title: `Score per ${level} constraint`,
      caption: 'The median runs. Constraints that are 0 in all are left out.',
      chart: chartOf('bar', configs, datasets, x, { ...CATEGORIES, stacked: true }, options),
      height: AXIS_PIXELS + BAR_PIXELS * (entries.length + Math.ceil(names.length / 3)),
    },
  ];
}

function yieldPerKind(results: BenchmarkResults, entries: readonly Entry[]): Figure[] {
  const yields = entries.map(({ runs }) => yieldsOf(runs.flatMap(({ moveKinds }) => moveKinds)));
  const kinds = [...new Set(yields.flat().flatMap(({ kind, moves }) => (moves > 0 ? kind : [])))];
  if (kinds.length === 0) return [];
  // Dots, since the yields span many powers of ten, and a bar's length means nothing on such a scale.
  const plot = (counter: 'steps' | 'improvements') => {
    const dots = entries.map(({ config }, index) => ({
      ...painted(results, config),
      showLine: false,
      pointRadius: 5,
      pointBorderColor: 'white',
      data: kinds.map((kind) => {
        const own = yields[index]!.find((each) => each.kind === kind);
        return own?.[counter] && own.moves ? (1e6 * own[counter]) / own.moves : null;
      }),
    }));
    const rows = { ...CATEGORIES, offset: true, grid: { offset: false } };
    const chart = chartOf('line', kinds, dots, axis('per million moves', 'logarithmic'), rows, SIDEWAYS);
    return { chart, height: AXIS_PIXELS + BAR_PIXELS * kinds.length };
  };
  const caption = 'Over all seeds. No dot: the kind was not used, or yielded none.';
  return [
    { title: 'Yield per move kind: new best solutions', caption, ...plot('improvements') },
    { title: 'Yield per move kind: moves kept', caption, ...plot('steps') },
  ];
}
