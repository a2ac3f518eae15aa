import type { Schema, Solution } from '../../model/index.js';
import { anything, callback, nameOrCallback, threadCount } from '../config/shape.js';
import type { Phase } from './index.js';
import { resolve, type Loaded, type PhaseBase, type PhaseType, type Setting } from './phase.js';

/**
 * Splits a copy of the best solution into smaller problems. What the solver may change goes in one of them at most.
 * Each is checked when it is loaded: `Problem<S>` here would stop a bare `SolverConfig` from suiting every model.
 * @example (plan) => ['north', 'south'].map((area) => ({ vans: plan.vans.filter(isIn(area)), visits: plan.visits.filter(isIn(area)) }))
 */
export type Partitioner<S extends Schema = Schema> = (solution: Solution<S>) => readonly object[];

/** Solves parts of the problem side by side, and puts their solutions together by id. */
export interface PartitionedPhase<S extends Schema = Schema> extends PhaseBase<S> {
  readonly type: 'partitioned';
  /** A function, or the name of one in `registered`. */
  readonly partitioner: Partitioner<S> | string;
  /** What each part runs. By default, construction and then local search. */
  readonly phases?: readonly Phase<S>[] | undefined;
  /** How many parts are solved at once. By default the solve's `threads` if it has any, or else one for each core. */
  readonly threads?: number | undefined;
}

export interface Partitioning extends Pick<PartitionedPhase, 'phases' | 'threads'> {
  readonly partitioner: Partitioner;
  readonly loaded: Loaded;
}

function partitionerOf({ partitioner }: PartitionedPhase, setting: Setting): Partitioner {
  const path = `${setting.path}.partitioner`;
  return callback.check(resolve(partitioner, setting, path), path) as Partitioner;
}

export const partitioned: PhaseType<PartitionedPhase, Partitioning> = {
  role: 'edit',
  // The configuration's shape, which knows all types of phase, fills in `phases`.
  fields: { partitioner: nameOrCallback, phases: anything, threads: threadCount },
  required: ['partitioner'],
  check: partitionerOf,
  prepare: (config, loaded) => ({ ...config, partitioner: partitionerOf(config, loaded), loaded }),
  start: async (options, context) => (await import('../threads/partitions.js')).startPartitions(options, context),
};
