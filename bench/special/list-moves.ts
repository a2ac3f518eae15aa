// What the scorers of shops share. Each keeps its arrays in constants of a function that runs once, so that V8 compiles
// their addresses and lengths in. That is twice as fast as fields of an object, and allows one shop at a time.

/** A move is `[element, owner, previous]`, as in assembly/testing/list-replay.ts. */
export const LIST_MOVE_SIZE = 3;
export const CAPACITY = 1 << 14;

export interface ListScorer {
  /** Makes these the lists. */
  reset(lists: readonly (readonly number[])[]): void;
  /** Keeps the moves that are no worse. Gives how many it priced. */
  replay(moves: Int32Array): number;
  cost(): number;
  lists(): number[][];
}

/** With no branch to mispredict. */
export const greater = (a: number, b: number): number => {
  const difference = (a - b) | 0;
  return (a - (difference & (difference >> 31))) | 0;
};
