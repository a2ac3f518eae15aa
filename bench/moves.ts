// Moves a second in WebAssembly, in the JavaScript back end and in code written for one problem.
//   npm run bench -- [FILE or NAME...] [--moves N] [--runs N]
import { parseArgs } from 'node:util';
import { compare, generated, named } from './compare.js';
import { benchRouting } from './routing.js';
import { benchShops } from './shops/index.js';
import {
  cpuTime,
  fail,
  instanceOf,
  positiveInteger,
  printHeading,
  printMachine,
  printRow,
  readSource,
  type Source,
} from './support.js';

/** A move in a shop takes so much longer that a round has fewer of them. */
const SHOP_MOVE_COST = 10;

const isRouting = (source: Source) => ['cvrp', 'vrptw', 'tsp'].includes(instanceOf(source).family);

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { moves: { type: 'string', default: '200000' }, runs: { type: 'string', default: '7' } },
  });
  const count = positiveInteger('moves', values.moves);
  const runs = positiveInteger('runs', values.runs);
  const sources = positionals.filter((name) => !Object.hasOwn(generated, name)).map(readSource);
  printMachine();
  console.log(`Million priced moves a second of CPU time, median of ${runs} rounds of ${count} moves.\n`);
  printHeading(
    'instance',
    'WASM',
    'JS back end',
    'special-purpose',
    'WASM / JS',
    'WASM / special',
    'start',
    'end of all',
  );
  for (const [name, generate] of Object.entries(generated))
    if (positionals.length === 0 || positionals.includes(name)) await measure(generate(), count, runs);
  for (const source of sources.filter((each) => !isRouting(each))) await measure(named(source), count, runs);
  const routes = sources.filter(isRouting);
  if (positionals.length === 0) await benchRouting(count, runs);
  else if (routes.length > 0) await benchRouting(count, runs, routes);
  if (positionals.length === 0) await benchShops(Math.ceil(count / SHOP_MOVE_COST), runs);
}

async function measure(instance: Parameters<typeof compare>[0], count: number, runs: number): Promise<void> {
  const { wasm, js, special, overJs, overSpecial, start, end } = await compare(instance, {
    count,
    runs,
    now: cpuTime,
    timesEngine: true,
  });
  const figures = [wasm, js, special, overJs, overSpecial].map((value) =>
    Number.isNaN(value) ? '' : value.toFixed(2),
  );
  printRow(instance.name, ...figures, start, end);
}

await main().catch(fail);
