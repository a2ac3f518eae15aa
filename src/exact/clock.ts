import type { SearchEnd } from './result.js';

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
