import type { EntityTable, Plan } from '../plan/plan.js';
import { nullWeightError, type Scorer } from '../plan/scorer.js';
import { Hops } from './hops.js';
import { Network } from './network.js';
import { StepRunner } from './shadows.js';
import type { EngineMatch, Sink } from './sink.js';
import { Store, type Watcher } from './store.js';

export type { EngineMatch };

/** The lists it gives follow `Plan.constraints`. Ask for them only when nothing waits for `propagate`. */
export interface Engine extends Scorer {
  /** The present records, shadows included. Change them through `write` alone. */
  readonly records: Int32Array;
  /** Tells of each change to a cell, whether by a write, a shadow or a rollback. */
  watch(table: EntityTable, cell: number, watcher: Watcher): void;
  /** What each constraint takes off its level. */
  constraintPenalties(): number[];
  /** How many tuples of each constraint have a penalty other than 0. Only an explaining plan keeps them apart. */
  matchCounts(): number[];
  /** Those tuples, in no order. Empty unless the plan is for explaining. */
  matches(): EngineMatch[][];
}

/** Runs a plan incrementally in JavaScript, on a copy of `records`. `matches: false` counts matches but keeps none. */
export function createEngine(plan: Plan, records: Int32Array, options: { matches?: boolean } = {}): Engine {
  const explaining = plan.stages.some(({ nodes }) =>
    nodes.some((node) => node.kind === 'sink' && node.items.length > 0),
  );
  return new IncrementalEngine(plan, records, options.matches ?? explaining);
}

/**
 * A rollback restores the records and the penalties, and leaves the network as it is. The next `propagate` then
 * takes the network straight from the rejected move to the next one, and rows that both moves touch are sent once.
 */
class IncrementalEngine implements Engine {
  readonly penalties: Float64Array;
  readonly records: Int32Array;
  private readonly store: Store;
  private readonly steps: StepRunner[];
  private readonly network: Network;
  /** For each `propagate` since the last commit: the penalties before it, then the store's mark after it. */
  private readonly history: number[] = [];
  private historyLength = 0;

  constructor(
    private readonly plan: Plan,
    records: Int32Array,
    tracksMatches: boolean,
  ) {
    this.store = new Store(plan, records);
    this.records = this.store.values;
    this.penalties = new Float64Array(plan.score.levels);
    const hops = new Hops(this.store);
    this.steps = plan.shadows.map((step) => new StepRunner(step, this.store, hops));
    for (const step of this.steps) step.run();
    this.network = new Network(plan, this.store, tracksMatches);
    this.addUp();
    this.commit();
  }

  write(entity: number, cell: number, value: number): void {
    this.store.write(entity, cell, value);
  }

  watch(table: EntityTable, cell: number, watcher: Watcher): void {
    this.store.watch(table, cell, watcher);
  }

  propagate(): void {
    const { steps, penalties, history } = this;
    for (let i = 0; i < steps.length; i++) steps[i]!.run();
    this.network.flush();
    if (this.store.mark() > this.propagatedUpTo()) {
      for (let level = 0; level < penalties.length; level++) history[this.historyLength++] = penalties[level]!;
      history[this.historyLength++] = this.store.mark();
    }
    this.addUp();
  }

  mark(): number {
    return this.store.mark();
  }

  rollback(mark: number): void {
    const { steps, penalties, history } = this;
    this.store.rollback(mark);
    for (let i = 0; i < steps.length; i++) steps[i]!.forget();
    while (this.propagatedUpTo() > mark) {
      this.historyLength -= penalties.length + 1;
      for (let level = 0; level < penalties.length; level++) penalties[level] = history[this.historyLength + level]!;
    }
  }

  commit(): void {
    this.store.commit();
    this.historyLength = 0;
  }

  fromScratch(): Float64Array {
    return new IncrementalEngine(this.plan, this.records, false).penalties;
  }

  constraintPenalties(): number[] {
    return this.sinksByConstraint().map((sinks) => sinks.reduce((total, sink) => total + sink.penalty, 0));
  }

  matchCounts(): number[] {
    return this.sinksByConstraint().map((sinks) => sinks.reduce((total, sink) => total + sink.count, 0));
  }

  matches(): EngineMatch[][] {
    return this.sinksByConstraint().map((sinks) => sinks.flatMap((sink) => sink.matches()));
  }

  private propagatedUpTo(): number {
    return this.historyLength === 0 ? 0 : this.history[this.historyLength - 1]!;
  }

  private sinksByConstraint(): Sink[][] {
    this.network.flush();
    const grouped = this.plan.constraints.map((): Sink[] => []);
    for (const sink of this.network.sinks) grouped[sink.node.constraint]!.push(sink);
    return grouped;
  }

  private addUp(): void {
    const { penalties } = this;
    const { sinks } = this.network;
    for (let level = 0; level < penalties.length; level++) penalties[level] = 0;
    for (let i = 0; i < sinks.length; i++) {
      const { node, penalty, invalid } = sinks[i]!;
      if (invalid !== 0) throw nullWeightError(this.plan.constraints[node.constraint]!.name);
      penalties[node.level]! += penalty;
    }
  }
}
