// Links and starts the kernel that the phases of a job need.
import { defaultSearches } from '../codegen/program.js';
import { createKernel } from '../kernel/create.js';
import type { Kernel } from '../kernel/instance.js';
import type { Scorer } from '../plan/scorer.js';
import { phaseType } from './phases/index.js';
import type { SearchJob } from './search-job.js';
import { Slicer } from './slicer.js';

/** `calculator` scores a model that has a calculator of the user's. */
export async function kernelFor(job: SearchJob, calculator?: Scorer, slicer = new Slicer()): Promise<Kernel> {
  const { plan, space, records, backend, assertions, seed, maxMemoryBytes } = job;
  const scorer =
    calculator ?? (backend === 'js' ? (await import('../js/engine.js')).createEngine(plan, records) : undefined);
  const searches = [...defaultSearches(plan), ...job.phases.flatMap(({ type }) => phaseType(type).loop ?? [])];
  const isGuided = job.phases.some(({ type }) => type === 'localSearch');
  const options = { scorer, assertions, seed, maxMemoryBytes, searches, isGuided };
  await slicer.pause();
  const kernel = await createKernel(plan, space, records, options, (steps) => slicer.run(steps));
  for (const [list, neighbours] of job.neighbours) kernel.listPart!.useNeighbours(kernel, list, neighbours);
  await slicer.pause();
  return kernel;
}
