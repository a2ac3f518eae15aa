// A schedule: the part of a plan that the default search can follow in flat arrays. Times are small whole numbers here.
import type { SinkNode } from '../ir/plan.js';
import type { Modes } from './tasks.js';

/** Later than any time of a schedule. */
export const HORIZON = 2 ** 29;

/** A constraint that takes `weight * makespan + offset` off a level. */
export interface Makespan {
  readonly sink: SinkNode;
  readonly weight: number;
  readonly offset: number;
  /** By mode: what the makespan adds to the task's time, from 0 up. -1 where it does not count the task. */
  readonly finishes: Float64Array;
}

interface Common {
  readonly modes: Modes;
  readonly makespan: Makespan | undefined;
  /** The sinks that the schedule keeps or prices by itself, and the others that a move can change. */
  readonly known: readonly SinkNode[];
  readonly side: readonly SinkNode[];
}

/** The time of an operation is `max(earliest, ready + afterReady, that of the one before it + afterPrevious)`. */
export interface Timings {
  /** Those three numbers: by mode, then by the class of the operation before it, then by stage. */
  readonly table: Int32Array;
  readonly stages: number;
  readonly classes: number;
  /** By row, from -1 on, which is the front of the queue and has class 0. */
  readonly setupClasses: Int32Array;
  readonly hasSetups: boolean;
}

export interface Precedence {
  readonly first: number;
  readonly second: number;
  readonly lag: number;
}

/** Machine queues. In a job shop an operation is ready after its predecessors, and in a flow shop after its last stage. */
export interface Queues extends Common {
  readonly kind: 'jobShop' | 'flowShop';
  /** Into `Plan.lists`. */
  readonly list: number;
  readonly timings: Timings;
  readonly precedences: readonly Precedence[];
  /** By row: the least time from its start to the end of all that waits for it. */
  readonly workToCome: Int32Array;
}

/** A demand on each of up to four resources that share a profile. */
export interface Use {
  readonly profile: number;
  readonly offset: number;
  readonly length: number;
  readonly demands: readonly number[];
}

/** The task starts at least `before` sooner than the other, or `after` later. With no other, those count from time 0. */
export type Disjunction = readonly [other: number, otherMode: number, before: number, after: number];

export interface ProjectMode {
  earliest: number;
  latest: number;
  /** To each task that must start at least so much later. */
  readonly lags: Map<number, number>;
  readonly disjunctions: Disjunction[];
  readonly uses: Use[];
}

/** Tasks with start variables. */
export interface Project extends Common {
  readonly kind: 'project';
  /** Into `Plan.variables`. */
  readonly variable: number;
  readonly byMode: readonly ProjectMode[];
  readonly lengths: Int32Array;
  /** The capacities of each profile, and the uses that belong to no task. */
  readonly profiles: readonly (readonly number[])[];
  readonly fixedUses: readonly Use[];
  /** By task: those that follow it in every order. */
  readonly successors: readonly (readonly number[])[];
  /** A first order: the task with most work to come goes first. */
  readonly order: Int32Array;
  /** Required tasks of which each must start later than the one before, and the first than the last. Usually none. */
  readonly cycle: readonly number[];
  /** Whether a hard side constraint reads the starts. */
  readonly needsConfirming: boolean;
  /** Whether soft constraints read the starts and none gains by a later one, so that some order gives a best schedule. */
  readonly isRegular: boolean;
  /** Whether there are greatest lags or optional tasks, for which decoding may miss the best. */
  readonly isIncomplete: boolean;
}

export type Schedule = Queues | Project;
