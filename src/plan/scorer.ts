import { ProblemError } from '../errors.js';

/**
 * Scoring that runs in JavaScript: the JavaScript back end, or a user's calculator. The kernel's search drives it.
 * It keeps its own copy of the entity records.
 */
export interface Scorer {
  /** What each level loses, in the level's scale: the score with its sign turned. Current after `propagate`. */
  readonly penalties: Float64Array;
  /** Writes a variable or list-link cell. */
  write(entity: number, cell: number, value: number): void;
  /** Whether `propagate` can stop after any stage of the plan. */
  readonly isStaged?: boolean;
  /**
   * Brings shadows and penalties up to date with the writes so far. A staged scorer prices only the first `stages`, and
   * must then be rolled back or asked for more.
   */
  propagate(stages?: number): void;
  /** A point to roll back to. Taken only when nothing waits for `propagate`; 0 stands for the last commit. */
  mark(): number;
  /** Restores records and penalties, whether or not the later writes were propagated. */
  rollback(mark: number): void;
  /** Forgets how to roll back. */
  commit(): void;
  /** The penalties of the present records, worked out with no incremental state. */
  fromScratch(): Float64Array;
}

/** Negative when `a` loses less than `b`. */
export function comparePenalties(a: ArrayLike<number>, b: ArrayLike<number>): number {
  for (let level = 0; level < a.length; level++) if (a[level] !== b[level]) return a[level]! - b[level]!;
  return 0;
}

export function nullWeightError(constraint: string): ProblemError {
  return new ProblemError(
    `The weight of constraint "${constraint}" is null for at least one match. ` +
      'Give it a fallback with orElse(), or leave those matches out with filter().',
  );
}
