// The calls of exact search. None of them changes the problem, and the event loop keeps running during all of them.
import { ConfigError } from '../errors.js';
import type { Model, Problem, Schema } from '../model/index.js';
import type { SpeltWeights } from '../model/name-types.js';
import { validateConfig } from '../solver/config/validate.js';
import { solve, type SolverConfig, type SolveResult } from '../solver/index.js';
import type { FoundSolution, OptimizeOptions, SearchOptions } from './options.js';
import type { SearchResult, SearchSummary } from './result.js';
import { runSearch, type Goal } from './run.js';

async function drain<S extends Schema>(
  search: AsyncGenerator<FoundSolution<S>, SearchSummary>,
  take?: (found: FoundSolution<S>) => void,
): Promise<SearchSummary> {
  for (;;) {
    const { done, value } = await search.next();
    if (done) return value;
    take?.(value);
  }
}

async function lastSolution<S extends Schema>(
  model: Model<S>,
  problem: unknown,
  options: unknown,
  goal: Goal,
): Promise<SearchResult<S>> {
  let last: FoundSolution<S> | undefined;
  const summary = await drain(runSearch(model, problem, options, goal), (found) => (last = found));
  return { ...summary, solution: last?.solution, score: last?.score } as SearchResult<S>;
}

/**
 * Finds a feasible solution, or proves that there is none.
 * @example const { status, solution } = await findSolution(model, problem, { limits: { time: '10s' } });
 */
export function findSolution<S extends Schema, Known extends string = string, Names extends string = never>(
  model: Model<S, Known>,
  problem: NoInfer<Problem<S>>,
  options: NoInfer<SearchOptions<S, number | string>> & SpeltWeights<Names, Known> = {},
): Promise<SearchResult<S>> {
  return lastSolution(model, problem, options, 'first');
}

/**
 * Finds the best feasible solution and proves it so. A complete assignment in the problem is the first one to beat.
 * @example const { status, score, bound, gap } = await optimize(model, problem, { limits: { time: '10s' } });
 */
export function optimize<S extends Schema, Known extends string = string, Names extends string = never>(
  model: Model<S, Known>,
  problem: NoInfer<Problem<S>>,
  options: NoInfer<OptimizeOptions<S, number | string>> & SpeltWeights<Names, Known> = {},
): Promise<SearchResult<S>> {
  return lastSolution(model, problem, options, 'improve');
}

/**
 * Lists the feasible solutions. They are all there if `reason` is 'finished'.
 * @example const { solutions } = await findAllSolutions(sudoku, puzzle, { limits: { solutions: 2 } });
 */
export async function findAllSolutions<S extends Schema, Known extends string = string, Names extends string = never>(
  model: Model<S, Known>,
  problem: NoInfer<Problem<S>>,
  options: NoInfer<SearchOptions<S, number | string>> & SpeltWeights<Names, Known> = {},
): Promise<SearchSummary & { readonly solutions: FoundSolution<S>[] }> {
  const solutions: FoundSolution<S>[] = [];
  return { ...(await drain(runSearch(model, problem, options, 'list'), (found) => solutions.push(found))), solutions };
}

/**
 * Counts the feasible solutions without keeping them. The count is exact if `reason` is 'finished'.
 * @example const { count } = await countSolutions(queens, board); // 92
 */
export async function countSolutions<S extends Schema, Known extends string = string, Names extends string = never>(
  model: Model<S, Known>,
  problem: NoInfer<Problem<S>>,
  options: NoInfer<SearchOptions<S, number | string>> & SpeltWeights<Names, Known> = {},
): Promise<SearchSummary & { readonly count: number }> {
  const summary = await drain(runSearch(model, problem, options, 'count'));
  return { ...summary, count: summary.stats.solutions };
}

/**
 * Searches for each feasible solution only when it is asked for. Leaving the loop undoes the search.
 * @example for await (const { solution } of iterateSolutions(model, problem)) if (suits(solution)) break;
 */
export function iterateSolutions<S extends Schema, Known extends string = string, Names extends string = never>(
  model: Model<S, Known>,
  problem: NoInfer<Problem<S>>,
  options: NoInfer<SearchOptions<S, number | string>> & SpeltWeights<Names, Known> = {},
): AsyncGenerator<FoundSolution<S>, SearchSummary> {
  return runSearch(model, problem, options, 'list');
}

/**
 * Improves a complete solution until no single change, swap or reversal helps. The result is never worse.
 * @example const { solution, score } = await polish(model, draft);
 */
export async function polish<S extends Schema, Known extends string = string, Names extends string = never>(
  model: Model<S, Known>,
  solution: NoInfer<Problem<S>>,
  options: NoInfer<Omit<SolverConfig<S, number | string>, 'phases'>> & SpeltWeights<Names, Known> = {},
): Promise<SolveResult<S>> {
  const config = validateConfig(options, model);
  if (config.phases)
    throw new ConfigError("polish takes no phases. To polish after others, give solve the phase { type: 'polish' }.");
  return solve(model, solution, { ...config, phases: [{ type: 'polish' }] });
}
