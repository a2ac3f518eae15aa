export type { BranchingScheme, BranchValue, BranchVariable, OpenVariable, SearchNode } from '../solver/tree/control.js';
export type { Proof, SearchStatus } from '../solver/tree/proof.js';
export type {
  LinearProgram,
  LinearRow,
  Relaxation,
  RelaxationSolver,
  RelaxedNode,
  RelaxedSolution,
} from '../wasm/exact/relaxation.js';
export { countSolutions, findAllSolutions, findSolution, iterateSolutions, optimize, polish } from './calls.js';
export type { FoundSolution, OptimizeOptions, SearchLimits, SearchOptions } from './options.js';
export { formatSearch, type SearchEnd, type SearchResult, type SearchStats, type SearchSummary } from './result.js';
