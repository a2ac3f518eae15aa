// How long exact search takes on classic puzzles and on knapsack files, and what shaving and fixing save.
//   npm run bench:exact -- [KNAPSACK_FILE...] [--seconds N]
import { parseArgs } from 'node:util';
import { countSolutions, optimize, type SearchSummary } from 'plankiln';
import { highsRelaxation } from 'plankiln/highs';
import { knapsack } from 'plankiln/problems';
import { assignment, HARD_SUDOKU, pairwiseQueens, pigeons, queens, sudoku } from './generate/puzzles.js';
import { cpuTime, fail, positiveInteger, printHeading, printMachine, printRow, readSource } from './support.js';

/** From the call to its result, so that planning and linking count. */
async function timed<Result>(work: () => Promise<Result>): Promise<[Result, string, string]> {
  const [started, used] = [performance.now(), cpuTime()];
  const result = await work();
  return [result, (performance.now() - started).toFixed(0), (cpuTime() - used).toFixed(0)];
}

async function puzzles(): Promise<void> {
  printHeading('puzzle', 'solutions', 'status', 'nodes', 'ms', 'CPU ms');
  const row = async (name: string, search: () => Promise<SearchSummary>) => {
    const [{ status, stats }, ...times] = await timed(search);
    printRow(name, stats.solutions, status, stats.nodes, ...times);
  };
  const [grid, eight, twelve, pairwise, holes] = [
    sudoku(HARD_SUDOKU),
    queens(8),
    queens(12),
    pairwiseQueens(12),
    pigeons(9, 8),
  ];
  await row('hard Sudoku, first call in the process', () => countSolutions(grid.model, grid.problem));
  await row('8 queens', () => countSolutions(eight.model, eight.problem));
  await row('12 queens', () => countSolutions(twelve.model, twelve.problem));
  await row('12 queens, one test on each pair', () => countSolutions(pairwise.model, pairwise.problem));
  await row('hard Sudoku', () => countSolutions(grid.model, grid.problem));
  await row('9 pigeons in 8 holes', () => countSolutions(holes.model, holes.problem));
}

async function savings(): Promise<void> {
  printHeading('case', 'option', 'nodes without', 'nodes with');
  const row = async (name: string, option: string, search: (used: boolean) => Promise<SearchSummary>) =>
    printRow(name, option, (await search(false)).stats.nodes, (await search(true)).stats.nodes);
  const [grid, ten, jobs] = [sudoku(HARD_SUDOKU), queens(10), assignment(5, 20)];
  await row('hard Sudoku', 'shaving', (shaving) => countSolutions(grid.model, grid.problem, { shaving }));
  await row('10 queens', 'shaving', (shaving) => countSolutions(ten.model, ten.problem, { shaving }));
  await row('20 jobs for 5 agents, HiGHS', 'reducedCostFixing', (reducedCostFixing) =>
    optimize(jobs.model, jobs.problem, { reducedCostFixing, relaxations: [highsRelaxation()] }),
  );
}

async function knapsacks(paths: readonly string[], seconds: number): Promise<void> {
  printHeading('file', 'profit', 'status', 'nodes', 'ms', 'CPU ms', 'nodes without reducedCostFixing');
  for (const { name, text } of paths.map(readSource)) {
    const instances = knapsack.read(text, { fileName: name });
    const limits = { time: (1000 * seconds) / instances.length };
    const solveAll = async (reducedCostFixing: boolean) => {
      const results = [];
      for (const { model, problem } of instances)
        results.push(await optimize(model, problem, { limits, reducedCostFixing }));
      const profit = results.reduce((sum, { score }) => sum + (score?.soft ?? 0), 0);
      const status = [...new Set(results.map((result) => result.status))].join(', ');
      return { profit, status, nodes: results.reduce((sum, { stats }) => sum + stats.nodes, 0) };
    };
    const [{ profit, status, nodes }, ...times] = await timed(() => solveAll(true));
    const plain = await solveAll(false);
    printRow(name, profit, status, nodes, ...times, `${plain.nodes}${plain.status === 'optimal' ? '' : ', no proof'}`);
  }
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { seconds: { type: 'string', default: '10' } },
  });
  const seconds = positiveInteger('seconds', values.seconds);
  printMachine();
  await puzzles();
  console.log();
  await savings();
  console.log();
  if (positionals.length > 0) await knapsacks(positionals, seconds);
}

main().catch(fail);
