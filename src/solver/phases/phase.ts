// What each type of phase provides.
import type { KernelExports } from '../../codegen/kernel.generated.js';
import { ConfigError } from '../../errors.js';
import type { Proof } from '../../exact/tree/proof.js';
import type { Kernel } from '../../kernel/instance.js';
import type { Search, Slice, SliceEnd } from '../../kernel/search.js';
import type { Problem, Schema } from '../../model/index.js';
import type { ModelNode } from '../../model/nodes.js';
import { suggest } from '../../model/suggest.js';
import type { Threads } from '../../pool/protocol.js';
import type { Scoring } from '../../scoring/scoring.js';
import type { Fields } from '../config/shape.js';
import type { Counts } from '../counts.js';
import type { Outcome } from '../events.js';
import type { MonitorEvents } from '../monitor.js';
import type { SearchJob, Session } from '../search-job.js';
import type { Termination } from '../terminations/config.js';
import type { Horizon } from '../terminations/watch.js';

/** What is known when a job starts again after a problem change. */
export interface Rerun<S extends Schema = Schema> {
  /** How often this phase has started so far. */
  readonly runs: number;
  /** How many changes the job has taken in all. */
  readonly changes: number;
  /** How many required variables and list elements have no value now. */
  readonly unassigned: number;
  /** The changed problem, with the assignments that were carried over. */
  readonly problem: Problem<S>;
}

export interface PhaseBase<S extends Schema> {
  /** Whether it runs again after a problem change. 'always' by default. */
  readonly run?: 'always' | 'firstRunOnly' | ((rerun: Rerun<S>) => boolean) | undefined;
  /** Ends this phase alone. Its limits count from the start of the phase. */
  readonly termination?: Termination<S> | undefined;
}

/** Where a phase stands in the configuration, and what its names may refer to. */
export interface Setting {
  readonly model: ModelNode;
  readonly path: string;
  readonly registered: Readonly<Record<string, unknown>>;
}

/** A part of a problem, which is solved as a problem of its own. */
export interface PartSession extends Session {
  launch(job: SearchJob, events: MonitorEvents, threads: Threads): RunningPart;
}

export interface RunningPart {
  readonly outcome: Promise<Outcome>;
  stop(): void;
}

export interface Loaded extends Setting, Scoring {
  /** Loads another problem of the same model, with the same configuration but for these phases. */
  openPart(problem: unknown, phases: readonly PhaseBase<Schema>[] | undefined): Promise<PartSession>;
}

export interface PhaseContext {
  readonly job: SearchJob;
  readonly kernel: Kernel;
  /** What is left of the limits that the phase can pace itself on. */
  readonly horizon: Horizon;
  /** Whether the phase has been asked to end, for work that is not done in slices. */
  readonly isTerminated: () => boolean;
  readonly threads: Threads;
  /** Adds work that other threads have done to the solve's counters. */
  count(counts: Counts): void;
}

export interface PhaseSearch extends Omit<Search, 'run'> {
  run(slice: Slice): SliceEnd | Promise<SliceEnd>;
  /** Called once, however the phase ends. */
  end?(): void | Promise<void>;
  /** What a tree search has shown. Asked after `end`. */
  proof?(): Proof | undefined;
}

export interface PhaseType<Config, Options> {
  /**
   * 'build' and 'edit' end by themselves, and during 'build' only budgets can stop the solve.
   * 'explore' and 'improve' end by default on diminished returns, and 'improve' needs a complete solution.
   */
  readonly role: 'build' | 'edit' | 'explore' | 'improve';
  readonly fields: Fields<Omit<Config, 'type' | keyof PhaseBase<Schema>>>;
  readonly required?: readonly string[];
  /** The kernel's function to link for speed, if the default phases do not run it. */
  readonly loop?: keyof KernelExports;
  /** Finds the mistakes that need the model but no problem. */
  check?(config: Config, setting: Setting): void;
  /** Runs where the user's rows are. What it gives is plain data, unless the phase holds a function of the user's. */
  prepare(config: Config, loaded: Loaded): Options | Promise<Options>;
  start(options: Options, context: PhaseContext): PhaseSearch | Promise<PhaseSearch>;
}

/** What a name, or the last part of a Java class's name, stands for in `registered`. Anything else stands for itself. */
export function resolve<T>(given: T | string, { registered }: Setting, path: string): T {
  if (typeof given !== 'string') return given;
  const name = [given, given.slice(given.lastIndexOf('.') + 1)].find((each) => Object.hasOwn(registered, each));
  if (name !== undefined) return registered[name] as T;
  const hint = suggest(given, Object.keys(registered)) || ' Add it to the option "registered".';
  throw new ConfigError(`${path} is "${given}", but nothing is registered under that name.${hint}`);
}
