import { SortedBag } from './bag.js';

/** A resource's load over time. It is 0 before the first time at which it changes, and from the last. */
export class Profile {
  overload = 0;
  /** Each time counts as many times as the load rises there. */
  private readonly changes = new SortedBag();
  /** The load from each of those times to the next. */
  private readonly levels: number[] = [];
  private knownPeak: number | undefined = 0;

  get peakLoad(): number {
    return (this.knownPeak ??= this.levels.reduce((peak, level) => Math.max(peak, level), 0));
  }

  add(start: number, end: number, height: number, capacity: number): void {
    if (start >= end || height === 0) return;
    const { changes, levels } = this;
    const times = changes.values;
    const [first, last] = [this.splitAt(start), this.splitAt(end)];
    for (let step = first; step < last; step++) {
      const [before, after] = [levels[step]!, (levels[step]! += height)];
      this.overload += (times[step + 1]! - times[step]!) * (Math.max(after, capacity) - Math.max(before, capacity));
      if (height < 0 && before === this.knownPeak) this.knownPeak = undefined;
      else if (this.knownPeak !== undefined) this.knownPeak = Math.max(this.knownPeak, after);
    }
    this.change(last, -height);
    this.change(first, height);
  }

  /** Gives the step that starts at this time. */
  private splitAt(time: number): number {
    const step = this.changes.firstFrom(time);
    if (this.changes.values[step] !== time) {
      this.changes.add(time, 0);
      this.levels.splice(step, 0, this.levels[step - 1] ?? 0);
    }
    return step;
  }

  private change(step: number, amount: number): void {
    this.changes.add(this.changes.values[step]!, amount);
    if (this.changes.values.length < this.levels.length) this.levels.splice(step, 1);
  }
}
