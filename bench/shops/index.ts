// Prices one sequence of list moves through the shadows and the network, and by scoring from scratch.
import { pack as testingPack } from '../../src/codegen/packs/testing.generated.js';
import { createKernel } from '../../src/kernel/create.js';
import { modelNode } from '../../src/model/model.js';
import { buildPlan } from '../../src/plan/build.js';
import { decisionCellsOf, encodeRecords } from '../../src/plan/records.js';
import { spaceOf } from '../../src/plan/search/space.js';
import { loadProblem } from '../../src/problem/load.js';
import { createRandom } from '../generate/random.js';
import { flowShopScorer } from '../special/flow-shop.js';
import { jobShopScorer } from '../special/job-shop.js';
import { LIST_MOVE_SIZE, type ListScorer } from '../special/list-moves.js';
import { cpuTime, median, printHeading, printRow } from '../support.js';
import { dispatch, flowShop, jobShop, machinesOf, times, withDues, type Shop } from './instances.js';
import { flexibleShopOf, flowShopOf, jobShopOf, type Modelled } from './models.js';

/** V8 swaps in optimised WebAssembly only between calls. */
const MOVES_PER_CALL = 500;
/** In a job shop a step goes up to so many places from where its time would put it. Farther moves mostly close cycles. */
const REACH = 2;
/** The start is a descent of so many sequences of moves. */
const DESCENTS = 4;

interface Case {
  readonly scorer: ListScorer;
  readonly lists: number[][];
  /** For the scorer's present lists. */
  drawer(below: (bound: number) => number): () => number[];
  modelled(lists: number[][]): Modelled;
}

function jobShopCase(shop: Shop, modelOf = jobShopOf): Case {
  const scorer = jobShopScorer(shop);
  const drawer: Case['drawer'] = (below) => {
    const lists = scorer.lists();
    return () => {
      const step = below(shop.steps.length);
      const able = machinesOf(shop.steps[step]!);
      const machine = able[below(able.length)]!;
      const others = lists[machine]!.filter((other) => other !== step);
      const earlier = others.filter((other) => scorer.ends[other]! < scorer.ends[step]!).length;
      const place = Math.min(Math.max(earlier - 1 - REACH + below(2 * REACH + 1), 0), others.length - 1);
      return [step, machine, others[place]!];
    };
  };
  return { scorer, lists: dispatch(shop), drawer, modelled: (lists) => modelOf(shop, lists) };
}

function flowShopCase(jobs: number[][]): Case {
  return {
    scorer: flowShopScorer(jobs),
    lists: [[...jobs.keys()]],
    drawer: (below) => () => {
      const job = below(jobs.length);
      return [job, 0, (job + 1 + below(jobs.length - 1)) % jobs.length];
    },
    modelled: (lists) => flowShopOf(jobs, lists),
  };
}

const CASES: Record<string, () => Case> = {
  'job shop, 15 x 15': () => jobShopCase(jobShop(15, 15)),
  'job shop, 30 x 20': () => jobShopCase(jobShop(30, 20)),
  'job shop, 100 x 20': () => jobShopCase(jobShop(100, 20)),
  'job shop with tardiness, 30 x 20': () => jobShopCase(withDues(jobShop(30, 20))),
  'flexible job shop, 30 x 20': () => jobShopCase(jobShop(30, 20, 2), flexibleShopOf),
  'flow shop, 50 x 20': () => flowShopCase(flowShop(50, 20)),
  'flow shop, 200 x 20': () => flowShopCase(flowShop(200, 20)),
};

export async function benchShops(count: number, runs: number, only = ''): Promise<void> {
  console.log(`\nThousand list moves a second of CPU time, median of ${runs} rounds of ${count} moves.\n`);
  printHeading('instance', 'WASM', 'from scratch', 'WASM / from scratch', 'start', 'end of both');
  for (const [name, open] of Object.entries(CASES)) if (name.includes(only)) await measure(name, open(), count, runs);
}

async function measure(name: string, shop: Case, count: number, runs: number): Promise<void> {
  const { scorer } = shop;
  const { below } = createRandom(1);
  const drawMoves = () => Int32Array.from(times(count, shop.drawer(below)).flat());
  scorer.reset(shop.lists);
  for (let descent = 0; descent < DESCENTS; descent++) scorer.replay(drawMoves());
  const [lists, start, moves] = [scorer.lists(), scorer.cost(), drawMoves()];
  const kernel = await openKernel(shop.modelled(lists), moves);

  const rounds = times(runs + 1, () => {
    kernel.reset();
    scorer.reset(lists);
    const began = cpuTime();
    kernel.replay();
    const between = cpuTime();
    const priced = scorer.replay(moves);
    const [wasm, special] = [priced / (between - began), priced / (cpuTime() - between)];
    if (kernel.score() !== `0,${scorer.cost()}`)
      throw new Error(`${name}: WASM ends on ${kernel.score()}, and not on ${scorer.cost()}.`);
    return [wasm, special, wasm / special];
  }).slice(1);
  const [wasm, special, ratio] = [0, 1, 2].map((column) => median(rounds.map((round) => round[column]!)));
  printRow(name, wasm!.toFixed(0), special!.toFixed(0), ratio!.toFixed(2), start, scorer.cost());
}

async function openKernel({ model, problem }: Modelled, moves: Int32Array) {
  const node = modelNode(model);
  const data = loadProblem(node.schema, problem);
  const plan = buildPlan(node, data);
  const start = encodeRecords(plan, data.initial);
  const kernel = await createKernel(plan, spaceOf(plan, data), start, {
    searches: ['replayList'],
    packs: [testingPack],
  });
  const [address, count] = [kernel.place(moves), moves.length / LIST_MOVE_SIZE];
  return {
    score: () => `${kernel.penalties}`,
    replay() {
      for (let done = 0; done < count; done += MOVES_PER_CALL)
        kernel.exports.replayList(address + 4 * LIST_MOVE_SIZE * done, Math.min(MOVES_PER_CALL, count - done));
    },
    reset() {
      for (const table of plan.tables) {
        const cells = decisionCellsOf(plan, table);
        for (let entity = table.first; entity < table.first + table.rows; entity++)
          for (let cell = 0; cell < cells; cell++) kernel.write(entity, cell, start[entity * plan.width + cell]!);
      }
      kernel.propagate();
      kernel.commit();
    },
  };
}
