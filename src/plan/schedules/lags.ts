// Reads a hard constraint on one or two tasks as limits on their starts: release dates, deadlines, lags and disjunctions.
import { NONE } from '../../problem/dataset.js';
import { constant, min, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import type { SinkNode } from '../ir/plan.js';
import type { Relation } from '../search/relations.js';
import { penalisedTest } from './eligibility.js';
import { clausesOf, type Clause } from './inequalities.js';
import { HORIZON, type ProjectMode } from './plan.js';
import type { Modes, Tasks, TaskSymbols } from './tasks.js';
import { columnsOf, relationOf, tuplesOf, type Tuples } from './tuples.js';

const bounded = (time: number) => Math.min(Math.max(time, -HORIZON / 2), HORIZON / 2);

export class LagReader {
  private readonly modes: Modes;
  /** Of the sink being read: by a mode and another task, the lag for each of that task's modes. */
  private lags = new Map<number, Map<number, number>>();

  constructor(
    private readonly tasks: Tasks,
    private readonly byMode: readonly ProjectMode[],
  ) {
    this.modes = tasks.modes;
  }

  /** Adds what the sink implies. Returns whether that is all of it. */
  read(sink: SinkNode): boolean {
    this.lags = new Map();
    const results = tuplesOf(sink, this.tasks)?.map((tuples) => this.readTuples(tuples, penalisedTest(tuples, sink)));
    return this.addLags() && results !== undefined && results.every(Boolean);
  }

  private readTuples(tuples: Tuples, test: Expr): boolean {
    const { tasks, group } = tuples;
    if (test === ZERO) return true;
    const clauses = group
      ? undefined
      : clausesOf(
          test,
          tasks.map(({ time }) => time),
        );
    let all: Relation | undefined;
    const once = { ...tuples, relation: () => (all ??= tuples.relation()) };
    const results = clauses?.map(({ guard, sums }) => {
      const isRead = (_: unknown, at: number) => sums.some(({ factors }) => factors[at] !== 0);
      const read = tasks.filter(isRead);
      if (read.length === 0 || read.length > 2) return false;
      const own = sums.map(({ factors, rest }) => ({ factors: factors.filter(isRead), rest }));
      return this.readClause(read, relationOf(once, this.tasks, read), { guard, sums: own });
    });
    return results?.every(Boolean) ?? false;
  }

  /** With no second task, time 0 stands in for its start. */
  private readClause(tasks: readonly TaskSymbols[], relation: Relation | undefined, { guard, sums }: Clause): boolean {
    const modes = [tasks[0]!.mode, tasks[1]?.mode ?? constant(NONE)];
    const scale = Math.abs(sums[0]?.factors[0] ?? 0);
    const isDifference = sums.every(({ factors: [one, other = -one!] }) => Math.abs(one!) === scale && other === -one!);
    if (!isDifference || !(scale > 0)) {
      // A task that ends by a calendar still comes before one that starts after that end.
      const leads = (first: number) =>
        modes.length === tasks.length &&
        sums.some(({ factors }) => Number.isNaN(factors[first])) &&
        sums.every(({ factors }) => factors[1 - first]! < 0 && !(factors[first]! < 0));
      const order = leads(0) ? modes : leads(1) ? modes.toReversed() : [];
      const [firsts = [], seconds] = columnsOf(relation, guard, order) ?? [];
      for (let at = 0; at < firsts.length; at++) this.noteLag(firsts[at]!, seconds![at]!, 0);
      return false;
    }
    // The clause holds, and so the constraint is broken, where the second starts less than one lag after the first, and
    // the first less than the other lag after the second.
    const rests = [1, -1].map((sign) => sums.filter(({ factors }) => sign * factors[0]! > 0).map(({ rest }) => rest));
    const columns = columnsOf(relation, guard, [
      ...modes,
      ...rests.map((each) => each.reduce((least, rest) => min(least, rest), each[0] ?? ZERO)),
    ]);
    if (!columns) return false;
    const [ones, others, forward, backward] = columns as [ArrayLike<number>, ...ArrayLike<number>[]];
    for (let at = 0; at < ones.length; at++) {
      const [one, other] = [ones[at]!, others![at]!];
      const [ahead, behind] = [bounded(Math.ceil(forward![at]! / scale)), bounded(Math.ceil(backward![at]! / scale))];
      if (rests[1]!.length === 0) this.noteLag(one, other, ahead);
      else if (rests[0]!.length === 0) this.noteLag(other, one, behind);
      else if (ahead + behind > 1) this.addDisjunction(one, other, ahead, behind);
    }
    return true;
  }

  private addDisjunction(one: number, other: number, ahead: number, behind: number): void {
    const { rows } = this.modes;
    if (rows[one] === rows[other]) return;
    this.byMode[one]!.disjunctions.push([rows[other] ?? NONE, other, ahead, behind]);
    this.byMode[other]?.disjunctions.push([rows[one]!, one, behind, ahead]);
  }

  private noteLag(first: number, second: number, lag: number): void {
    const { rows, starts } = this.modes;
    const [from, to] = [this.byMode[first], this.byMode[second]];
    if (!from) to!.earliest = Math.max(to!.earliest, lag);
    else if (!to) from.latest = Math.min(from.latest, -lag);
    else if (rows[first] !== rows[second]) {
      const key = first * starts.length + rows[second]!;
      const lags = this.lags.get(key) ?? new Map<number, number>();
      this.lags.set(key, lags.set(second, Math.max(lag, lags.get(second) ?? lag)));
    }
  }

  /** A lag that depends on the later task's mode is taken at its least. Returns whether there was none. */
  private addLags(): boolean {
    const { starts } = this.modes;
    let isExact = true;
    for (const [key, lags] of this.lags) {
      const [mode, second] = [this.byMode[Math.floor(key / starts.length)]!, key % starts.length];
      const least = Math.min(...lags.values());
      const isAlways = lags.size === starts[second + 1]! - starts[second]!;
      if (isAlways) mode.lags.set(second, Math.max(least, mode.lags.get(second) ?? least));
      isExact &&= isAlways && Math.max(...lags.values()) === least;
    }
    return isExact;
  }
}
