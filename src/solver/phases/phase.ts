// What each type of phase provides.
import type { Schema } from '../../model/index.js';
import type { ModelNode } from '../../model/nodes.js';
import type { Plan } from '../../plan/plan.js';
import type { Dataset } from '../../problem/dataset.js';
import type { Kernel } from '../../wasm/kernel.js';
import type { Search, Slice, SliceEnd } from '../../wasm/search.js';
import type { Fields } from '../config/shape.js';
import type { Job } from '../run.js';
import type { Termination } from '../terminations/config.js';
import type { Horizon } from '../terminations/watch.js';

export interface PhaseBase<S extends Schema> {
  /** Ends this phase alone. Its limits count from the start of the phase. */
  readonly termination?: Termination<S> | undefined;
}

/** Where a phase stands in the configuration, and what its names may refer to. */
export interface Setting {
  readonly model: ModelNode;
  readonly path: string;
  readonly registered: Readonly<Record<string, unknown>>;
}

export interface Loaded extends Setting {
  readonly data: Dataset;
  readonly plan: Plan;
}

export interface PhaseContext {
  readonly job: Job;
  readonly kernel: Kernel;
  /** What is left of the limits that the phase can pace itself on. */
  readonly horizon: Horizon;
  /** Whether the phase has been asked to end, for work that is not done in slices. */
  isTerminated(): boolean;
}

export interface PhaseSearch extends Omit<Search, 'run'> {
  run(slice: Slice): SliceEnd | Promise<SliceEnd>;
  /** Called once when the phase ends, unless it failed. */
  end?(): void;
}

export interface PhaseType<Config, Options> {
  /**
   * 'build' and 'edit' end by themselves, and during 'build' only budgets can stop the solve.
   * 'improve' needs a complete solution and something to move, and by default it ends on diminished returns.
   */
  readonly role: 'build' | 'edit' | 'improve';
  readonly fields: Fields<Omit<Config, 'type' | 'termination'>>;
  readonly required?: readonly string[];
  /** Finds the mistakes that need the model but no problem. */
  check?(config: Config, setting: Setting): void;
  /** Runs where the user's rows are. What it gives is plain data, unless the phase holds a function of the user's. */
  prepare(config: Config, loaded: Loaded): Options;
  start(options: Options, context: PhaseContext): PhaseSearch;
}

/** A phase that is ready to run. */
export interface PreparedPhase {
  readonly type: string;
  readonly termination?: Termination | undefined;
  readonly options: unknown;
}
