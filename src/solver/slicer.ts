// Runs the steps that come before a search in slices, as the search itself runs.
import { nextTurn, now } from '../pool/clock.js';
import type { Steps } from '../problem/steps.js';

/** Longer than those of a search, so that a small problem is loaded in one. */
const SLICE_MILLISECONDS = 10;
/** The work goes on for this long after it was told to stop, since that is enough to finish for all but large problems. */
const GRACE_MILLISECONDS = 50;

export class Interruption extends Error {}

export class Slicer {
  private turnedAt = now();
  private stopAt = Infinity;

  constructor(private readonly mustStop = () => false) {}

  /** Rejects with an `Interruption` if it has to stop first. */
  async run<Result>(steps: Steps<Result>): Promise<Result> {
    for (;;) {
      if (this.isDue) await this.turn();
      const { done, value } = steps.next();
      if (done) return value;
    }
  }

  /** For between two long calls. It never interrupts. */
  async pause(): Promise<void> {
    if (!this.isDue) return;
    await nextTurn();
    this.turnedAt = now();
  }

  private get isDue(): boolean {
    return now() - this.turnedAt >= SLICE_MILLISECONDS;
  }

  private async turn(): Promise<void> {
    await this.pause();
    if (this.stopAt === Infinity && this.mustStop()) this.stopAt = now() + GRACE_MILLISECONDS;
    if (now() >= this.stopAt) throw new Interruption();
  }
}
