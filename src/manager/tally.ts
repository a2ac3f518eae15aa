// Adds up a job's statistics over its rounds.
import { addCounts, NO_COUNTS } from '../solver/counts.js';
import type { SolveStats } from '../solver/events.js';
import type { JobStats } from './types.js';

const NO_STATS: JobStats = {
  ...NO_COUNTS,
  improvements: 0,
  seconds: 0,
  movesPerSecond: 0,
  phases: [],
  rounds: 0,
  changes: 0,
  waitedSeconds: 0,
};

export class Tally {
  private earlier: SolveStats = NO_STATS;

  constructor(public stats = NO_STATS) {}

  addWait(milliseconds: number): void {
    this.stats = { ...this.stats, waitedSeconds: this.stats.waitedSeconds + milliseconds / 1000 };
  }

  beginRound(): void {
    this.earlier = this.stats;
    this.stats = { ...this.stats, rounds: this.stats.rounds + 1 };
  }

  /** `round` is the work of the present round so far. */
  note(round: SolveStats, newChanges = 0): void {
    const { earlier, stats } = this;
    const counts = addCounts(earlier, round);
    const seconds = earlier.seconds + round.seconds;
    this.stats = {
      ...stats,
      ...counts,
      seconds,
      improvements: earlier.improvements + round.improvements,
      movesPerSecond: seconds > 0 ? Math.round(counts.moves / seconds) : 0,
      phases: round.phases,
      changes: stats.changes + newChanges,
    };
  }
}
