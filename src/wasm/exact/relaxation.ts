// The interface of relaxation solvers, and how a node makes use of what they find.
import { ConfigError } from '../../errors.js';
import { describeValue } from '../../problem/describe.js';
import { linearProgramOf } from './linear-program.js';
import type { Tree } from './tree.js';

/** `lower <= the factors times their columns, added up <= upper`. Either end may be infinite. */
export interface LinearRow {
  readonly columns: readonly number[];
  readonly factors: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

/**
 * A minimisation that every solution satisfies, at a cost that is no more than its penalty on one level of the score.
 * The first `choices` columns are 1 where a variable takes a value and 0 where it does not. The others are auxiliary.
 */
export interface LinearProgram {
  /** An index into `Score.levels`. A penalty is the level with its sign turned, times 10 to the power `places`. */
  readonly level: number;
  readonly places: number;
  readonly choices: number;
  readonly offset: number;
  /** By column. All the bounds are finite. */
  readonly costs: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rows: readonly LinearRow[];
}

/** The column bounds of one node, and the seconds that are left of the time limit. */
export interface RelaxedNode {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly seconds: number;
}

export interface RelaxedSolution {
  /** No solution within the node's bounds has a lower penalty. Infinity if there is none, -Infinity if nothing is known. */
  readonly bound: number;
  /** By column, to guide the branching. */
  readonly values?: ArrayLike<number> | undefined;
  /** By column. If positive, `bound` rises by this much where the column is 1; if negative, where it is 0. */
  readonly reducedCosts?: ArrayLike<number> | undefined;
}

export interface RelaxationSolver {
  solve(node: RelaxedNode): RelaxedSolution;
  /** Called once, however the search ends. */
  close?(): void;
}

/**
 * Gives a tree search bounds. Proofs rest on them, so a bound must never be too high.
 * @example const none: Relaxation = { open: () => ({ solve: () => ({ bound: -Infinity }) }) };
 */
export interface Relaxation {
  open(program: LinearProgram): RelaxationSolver | Promise<RelaxationSolver>;
}

/** Penalties are whole numbers. A bound that is a hair above one is put down to rounding. */
const wholeBound = (bound: number) =>
  Number.isFinite(bound) ? Math.ceil(bound - 1e-6 - Math.abs(bound) * 1e-12) : bound;

function solveChecked(solver: RelaxationSolver, node: RelaxedNode): RelaxedSolution {
  const solution = solver.solve(node) as RelaxedSolution | undefined;
  if (typeof solution?.bound === 'number' && !Number.isNaN(solution.bound)) return solution;
  throw new ConfigError(
    `A relaxation gave the bound ${describeValue(solution?.bound)}, but solve must return { bound } with a number.`,
  );
}

export class Relaxations {
  private readonly program: LinearProgram;
  private readonly solvers: RelaxationSolver[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly fixes: boolean,
  ) {
    this.program = linearProgramOf(tree.analysis);
  }

  async open(relaxations: readonly Relaxation[]): Promise<void> {
    for (const relaxation of relaxations) this.solvers.push(await relaxation.open(this.program));
  }

  close(): void {
    for (const solver of this.solvers.splice(0)) solver.close?.();
  }

  /** Raises the bound of the present node, and takes out the columns that it cannot afford. */
  apply(seconds: number): void {
    const { tree, program } = this;
    const { lower, choices, level } = program;
    const upper = program.upper.map((most, column) => (column < choices ? Number(tree.hasColumn(column)) : most));
    for (const solver of this.solvers) {
      const { bound, values, reducedCosts } = solveChecked(solver, { lower, upper, seconds });
      if (bound === Infinity) {
        for (let each = 0; each < tree.levels; each++) tree.exports.raiseBound(each, Infinity);
        return;
      }
      tree.exports.raiseBound(level, wholeBound(bound));
      if (values) tree.setShares(values);
      if (reducedCosts && this.fixes) this.fix(bound, reducedCosts);
    }
  }

  private fix(bound: number, reducedCosts: ArrayLike<number>): void {
    const { tree, program } = this;
    const { starts, decisions } = tree.analysis.columns;
    decisions.forEach((decision, column) => {
      const cost = reducedCosts[column];
      if (!cost || !tree.exports.isCutAt(program.level, wholeBound(bound + Math.abs(cost)))) return;
      if (cost > 0) return tree.removeColumn(column);
      if (!tree.hasColumn(column)) return;
      for (let other = starts[decision]!; other < starts[decision + 1]!; other++)
        if (other !== column) tree.removeColumn(other);
    });
  }
}
