// Links and starts the kernel that the phases of a job need.
import { defaultSearches } from '../codegen/program.js';
import { createKernel } from '../kernel/create.js';
import type { Kernel } from '../kernel/instance.js';
import { mayBeSchedule } from '../plan/schedules/candidates.js';
import type { Scorer } from '../plan/scorer.js';
import { phaseType } from './phases/index.js';
import type { SearchJob } from './search-job.js';
import { Slicer } from './slicer.js';

/** `calculator` scores a model that has a calculator of the user's. */
export async function kernelFor(job: SearchJob, calculator?: Scorer, slicer = new Slicer()): Promise<Kernel> {
  const { plan, space, records, backend, assertions, seed, maxMemoryBytes } = job;
  const scorer =
    calculator ?? (backend === 'js' ? (await import('../js/engine.js')).createEngine(plan, records) : undefined);
  const isGuided = job.phases.some(({ type }) => type === 'localSearch');
  await slicer.pause();
  const schedule =
    mayBeSchedule(plan, space) && (isGuided || job.phases.some(({ type }) => type === 'construction'))
      ? (await import('../kernel/schedules/index.js')).scheduleSupportFor(plan, space)
      : undefined;
  const defaults = defaultSearches(plan).map((search) => (search === 'anneal' && schedule ? schedule.loop : search));
  const searches = [...defaults, ...job.phases.flatMap(({ type }) => phaseType(type).loop ?? [])];
  const packs = schedule && [schedule.pack];
  const options = { scorer, assertions, seed, maxMemoryBytes, searches, isGuided, schedule, packs };
  const kernel = await createKernel(plan, space, records, options, (steps) => slicer.run(steps));
  for (const [list, neighbours] of job.neighbours) kernel.listPart!.useNeighbours(kernel, list, neighbours);
  await slicer.pause();
  return kernel;
}
