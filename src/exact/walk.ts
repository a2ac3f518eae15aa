// Walks a tree in this thread, and lets the event loop turn between slices.
import { nextTurn, SLICE_MILLISECONDS } from '../solver/host.js';
import type { TreeSearch } from '../wasm/exact/search.js';
import type { Leaf, TreeCounts } from '../wasm/exact/tree.js';
import type { Vector } from '../wasm/exact/vectors.js';
import type { SearchEnd } from './result.js';

export interface Ending {
  readonly reason: SearchEnd;
  /** Nothing that was not found lies below this. */
  readonly bound: Vector;
  readonly counts: TreeCounts;
}

/** The time of a search. It stands still while the search waits for its reader. */
export class Clock {
  private startedAt = performance.now();

  constructor(
    private readonly limit: number,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** By `performance.now`. */
  get deadline(): number {
    return this.startedAt + this.limit;
  }

  seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  leaveOut(since: number): void {
    this.startedAt += performance.now() - since;
  }

  reasonToStop(): SearchEnd | undefined {
    return this.signal?.aborted ? 'aborted' : performance.now() >= this.deadline ? 'time limit' : undefined;
  }
}

/** Goes on until the search ends or, with `waiting`, until that many nodes wait: it then returns undefined. */
export async function* walk(
  search: TreeSearch,
  width: number,
  clock: Clock,
  waiting = Infinity,
): AsyncGenerator<Leaf, SearchEnd | undefined> {
  for (let sliceEnd = performance.now() + SLICE_MILLISECONDS; ;) {
    const reason = clock.reasonToStop();
    if (reason) return search.isComplete() ? 'finished' : reason;
    const stop = search.advance({ sliceEnd, deadline: clock.deadline, waiting });
    if (stop === 'solution') yield search.tree.leaf(width);
    else if (stop === 'split') return undefined;
    else if (stop !== 'paused') return stop;
    if (performance.now() < sliceEnd) continue;
    await nextTurn();
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
}
