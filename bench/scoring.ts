// What the three kinds of scoring cost on one problem, and how long explanations take on the files given.
import { readFileSync } from 'node:fs';
import { defineModel, explain, id, int, solve, sum, variable, type Id } from 'plankiln';
import { createRandom, range } from './generate/random.js';
import { instanceOf, printHeading, printMachine, printRow, readSource } from './support.js';

const SIZES = [100, 1000];

const tables = defineModel({
  computers: { id: id(), cpu: int() },
  processes: { id: id(), cpu: int(), computer: variable('computers') },
});

const streams = tables.constraints(({ forEach }) => ({
  Capacity: forEach('processes')
    .groupBy((process) => [process.computer, sum(process.cpu)])
    .penalize('soft', (computer, used) => used.minus(computer.cpu).max(0)),
}));

const plain = tables.calculator(({ computers, processes }) => {
  const used = new Float64Array(computers.length);
  for (const { computer, cpu } of processes) if (computer !== null) used[computer as number]! += cpu;
  return { soft: -computers.reduce((excess, { cpu }, i) => excess + Math.max(0, used[i]! - cpu), 0) };
});

const incremental = tables.incrementalCalculator(({ computers, processes }) => {
  const free = Float64Array.from(computers, ({ cpu }) => cpu);
  let soft = 0;
  const take = (computer: Id | null, cpu: number) => {
    if (computer === null) return;
    soft -= Math.min(0, free[computer as number]!);
    soft += Math.min(0, (free[computer as number]! -= cpu));
  };
  for (const { computer, cpu } of processes) take(computer, cpu);
  return {
    before: { processes: ({ computer, cpu }) => take(computer, -cpu) },
    after: { processes: ({ computer, cpu }) => take(computer, cpu) },
    score: () => ({ soft }),
  };
});

/** More is asked than there is room for, so that no search ends early. */
function problemOf(size: number) {
  const random = createRandom(size);
  return {
    computers: range(size).map((id) => ({ id, cpu: 12 })),
    processes: range(3 * size).map((id) => ({ id, cpu: 1 + random.below(8), computer: random.below(size) })),
  };
}

printMachine();
printHeading('scoring', ...SIZES.map((size) => `moves a second, ${3 * size} entities`));
for (const [name, model, backend] of [
  ['streams, wasm', streams, 'wasm'],
  ['streams, js', streams, 'js'],
  ['incremental calculator', incremental, 'js'],
  ['plain function', plain, 'js'],
] as const) {
  const speeds = [];
  for (const size of SIZES) {
    const { stats } = await solve(model, problemOf(size), { backend, termination: { time: '2s' } });
    speeds.push(Math.round(stats.movesPerSecond).toLocaleString('en'));
  }
  printRow(name, ...speeds);
}

const files = process.argv.slice(2);
if (files.length > 0) {
  console.log();
  printHeading('instance', 'matches', 'explain, ms');
}
for (let at = 0; at + 1 < files.length; at += 2) {
  const { name, model, readSolution } = instanceOf(readSource(files[at]!));
  const solution = readSolution(readFileSync(files[at + 1]!, 'utf8'));
  const start = performance.now();
  const matches = explain(model, solution).constraints.reduce((total, { count }) => total + count, 0);
  printRow(name, matches, Math.round(performance.now() - start));
}
