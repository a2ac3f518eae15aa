// Prices one fixed sequence of moves in every way there is, and checks that all end on the same score. It runs in browsers too.
import { pack as testingPack } from '../src/codegen/packs/testing.generated.js';
import { solve, type Model, type Problem, type Schema } from 'plankiln';
import { detectFamily } from 'plankiln/problems';
import { Bench } from 'tinybench';
import { createEngine } from '../src/js/engine.js';
import { createKernel } from '../src/kernel/create.js';
import { modelNode } from '../src/model/model.js';
import { buildPlan } from '../src/plan/build.js';
import type { Plan } from '../src/plan/ir/plan.js';
import { encodeRecords } from '../src/plan/records.js';
import type { Scorer } from '../src/plan/scorer.js';
import { spaceOf } from '../src/plan/search/space.js';
import type { Dataset } from '../src/problem/dataset.js';
import { loadProblem } from '../src/problem/load.js';
import { scoreOf } from '../src/score/score.js';
import { generateExams } from './generate/exams.js';
import { generatePacking } from './generate/packing.js';
import { createRandom } from './generate/random.js';
import { drawMoves, MOVE_SIZE, replayOnEngine, type Replayer } from './replay.js';
import { median } from './median.js';
import { samples } from './samples.js';
import { CloudScorer } from './special/cloud.js';
import { ExamScorer } from './special/exams.js';
import { PackingScorer } from './special/packing.js';
import { RosteringScorer } from './special/rostering.js';
import { TimetablingScorer } from './special/timetabling.js';
import type { Source } from './support.js';

const SEED = 1;
/** V8 swaps in optimised WebAssembly only between calls. */
const MOVES_PER_CALL = 4096;
/** The limit of the search that makes the start. It is doubled until the start is feasible, up to the second. */
const STARTING_MOVES_PER_ROW = 20;
const MOST_STARTING_MOVES = 4_000_000;

const specialScorers = new Map<string, new (data: Dataset, variables: string[]) => Replayer>([
  ['cloud', CloudScorer],
  ['timetabling', TimetablingScorer],
  ['rostering', RosteringScorer],
  ['exams', ExamScorer],
  ['packing', PackingScorer],
]);

interface Instance {
  readonly name: string;
  readonly family: string;
  readonly model: Model<Schema>;
  readonly problem: Problem<Schema>;
}

export function named({ name, text }: Source): Instance {
  const family = detectFamily(text);
  if (!family) throw new Error(`${name} is in no known format.`);
  return { ...family.read(text, { fileName: name })[0], family: family.name, name };
}

export interface Method {
  readonly count: number;
  readonly runs: number;
  /** In milliseconds. */
  readonly now: () => number;
  /** Whether the JavaScript back end is timed too. It always says where the others must end. */
  readonly timesEngine: boolean;
}

/** Each is made when its turn comes. */
export const generated: Record<string, () => Instance> = {
  ...Object.fromEntries(Object.entries(samples).map(([name, sample]) => [name, () => named(sample())])),
  exams: () => ({ name: 'exams, size 600', family: 'exams', ...generateExams(600, 1) }) as unknown as Instance,
  packing: () => ({ name: 'packing, size 500', family: 'packing', ...generatePacking(500, 1) }) as unknown as Instance,
};

/** Gives million moves a second, and their ratios. NaN stands for a way that was not timed. */
export async function compare(instance: Instance, { count, runs, now, timesEngine }: Method) {
  const { plan, data, score } = await startOf(instance);
  const moves = drawMoves(plan, data, count, createRandom(SEED).below);
  const chunks = Array.from({ length: Math.ceil(count / MOVES_PER_CALL) }, (_, index) =>
    moves.subarray(index * MOVES_PER_CALL * MOVE_SIZE, (index + 1) * MOVES_PER_CALL * MOVE_SIZE),
  );

  const start = encodeRecords(plan, data.initial);
  const kernel = await createKernel(plan, spaceOf(plan, data), start, { searches: ['replay'], packs: [testingPack] });
  const placed = new Map<Int32Array, number>(chunks.map((chunk) => [chunk, kernel.place(chunk)]));
  kernel.exports.beginDelta(true, true);
  const engine = createEngine(plan, start);
  const priced = replayOnEngine(engine, plan, moves);
  const Special = specialScorers.get(instance.family);
  const replayers: Record<string, Replayer> = {
    wasm: replayerOf(kernel, plan, start, (chunk) =>
      kernel.exports.replay(placed.get(chunk)!, chunk.length / MOVE_SIZE),
    ),
    ...(timesEngine && { js: replayerOf(engine, plan, start, (chunk) => replayOnEngine(engine, plan, chunk)) }),
    ...(Special && {
      special: new Special(
        data,
        plan.variables.map(({ field }) => field),
      ),
    }),
  };

  const scoreAt = (penalties: ArrayLike<number>) => `${scoreOf(plan.score, plan.places, penalties, 0)}`;
  const end = scoreAt(engine.fromScratch());
  const rounds: Record<string, number>[] = [];
  // The ways take turns, and each ratio is the median over rounds, so that a noisy moment hits them alike.
  for (let round = 0; round < runs; round++) {
    const bench = new Bench({
      now,
      time: 100,
      iterations: 1,
      warmup: round === 0,
      warmupTime: 500,
      warmupIterations: 1,
      throws: true,
    });
    for (const [name, replayer] of Object.entries(replayers)) {
      const expectScore = (moment: string, expected: string) => {
        const found = scoreAt(replayer.penalties());
        if (found !== expected)
          throw new Error(`${instance.name}: ${name} ${moment} on ${found}, and not on ${expected}.`);
      };
      bench.add(name, () => chunks.forEach((chunk) => replayer.replay(chunk)), {
        async: false,
        beforeEach() {
          replayer.reset();
          expectScore('starts', `${score}`);
        },
        afterEach: () => expectScore('ends', end),
      });
    }
    const rates = (await bench.run()).map(({ name, result }) => [
      name,
      result.state === 'completed' ? priced / result.latency.p50 / 1000 : NaN,
    ]);
    rounds.push(Object.fromEntries(rates));
  }
  const figure = (way: string, over?: string) =>
    median(rounds.map((rates) => (rates[way] ?? NaN) / (over ? (rates[over] ?? NaN) : 1)));
  return {
    wasm: figure('wasm'),
    js: figure('js'),
    special: figure('special'),
    overJs: figure('wasm', 'js'),
    overSpecial: figure('wasm', 'special'),
    start: `${score}`,
    end,
  };
}

/** A complete solution that a short search has improved. */
async function startOf({ name, model, problem }: Instance) {
  const node = modelNode(model);
  const { variables, lists } = buildPlan(node, loadProblem(node.schema, problem));
  if (lists.length > 0 || !variables[0]?.table.rows) {
    throw new Error(`${name} has no rows with plain variables, which change and swap moves need.`);
  }
  for (let moves = STARTING_MOVES_PER_ROW * variables[0].table.rows; ; moves *= 2) {
    const { solution, score } = await solve(model, problem, { termination: { moves }, seed: SEED });
    if (score.unassigned > 0 || (!score.feasible && moves < MOST_STARTING_MOVES)) continue;
    const data = loadProblem(node.schema, solution);
    return { plan: buildPlan(node, data), data, score };
  }
}

function replayerOf(scorer: Scorer, plan: Plan, start: Int32Array, replay: Replayer['replay']): Replayer {
  return {
    replay,
    penalties: () => scorer.penalties,
    reset() {
      for (const { table, cell } of plan.variables) {
        for (let entity = table.first; entity < table.first + table.rows; entity++) {
          scorer.write(entity, cell, start[entity * plan.width + cell]!);
        }
      }
      scorer.propagate();
      scorer.commit();
    },
  };
}
