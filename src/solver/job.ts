// All that a search needs, without the model or the user's rows.
import type { Plan } from '../plan/plan.js';
import type { Neighbours } from '../plan/routes/neighbours.js';
import type { Scorer } from '../plan/scorer.js';
import type { Space } from '../plan/space.js';
import { createKernel, type Kernel } from '../wasm/kernel.js';
import { defaultSearches } from '../wasm/program.js';
import type { SolverConfig } from './config/config.js';
import { phaseType } from './phases/index.js';
import type { PreparedPhase } from './phases/phase.js';

/** Plain data, unless a phase or a termination holds a function of the user's. */
export interface Job extends Pick<
  SolverConfig,
  'termination' | 'seed' | 'backend' | 'assertions' | 'maxMemoryBytes' | 'bestInterval' | 'threads'
> {
  readonly plan: Plan;
  readonly space: Space;
  readonly records: Int32Array;
  /** By index into `Plan.lists`: the nearest others of each element, where the user has said what is near. */
  readonly neighbours: ReadonlyMap<number, Neighbours>;
  readonly phases: readonly PreparedPhase[];
  /** What time limits count from, by `now`. */
  readonly startedAt: number;
  /** The records hold a good solution already. */
  readonly warm?: boolean | undefined;
}

/** `calculator` scores a model that has a calculator of the user's. */
export async function kernelFor(job: Job, calculator?: Scorer): Promise<Kernel> {
  const { plan, space, records, backend, assertions, seed, maxMemoryBytes } = job;
  const scorer =
    calculator ?? (backend === 'js' ? (await import('../js/engine.js')).createEngine(plan, records) : undefined);
  const searches = [...defaultSearches(plan), ...job.phases.flatMap(({ type }) => phaseType(type).loop ?? [])];
  const kernel = await createKernel(plan, space, records, { scorer, assertions, seed, maxMemoryBytes, searches });
  for (const [list, neighbours] of job.neighbours) kernel.listPart!.useNeighbours(kernel, list, neighbours);
  return kernel;
}
