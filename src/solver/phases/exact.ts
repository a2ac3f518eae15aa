import type { Schema } from '../../model/index.js';
import type { TreeLimits } from '../../wasm/exact/settings.js';
import type { Slice, SliceEnd } from '../../wasm/search.js';
import { object } from '../config/shape.js';
import {
  checkSchemes,
  controlFields,
  limitFields,
  strategy,
  type OptimizingControl,
  type SearchControl,
} from '../tree/control.js';
import { steeringOf, type Steering } from '../tree/hooks.js';
import { proofOf } from '../tree/proof.js';
import type { PhaseBase, PhaseContext, PhaseSearch, PhaseType } from './phase.js';

/** Branch and bound, with the best solution so far as the one to beat. Its `proof` is in the phase's statistics. */
export interface ExactPhase<S extends Schema = Schema> extends PhaseBase<S>, SearchControl<S>, OptimizingControl {
  readonly type: 'exact';
  readonly limits?: TreeLimits | undefined;
}

/** The search has a kernel of its own, and copies its solutions to the solver's. */
async function start(
  { settings, hooks }: Steering,
  { job, kernel, horizon, threads }: PhaseContext,
): Promise<PhaseSearch> {
  const { plan, space, seed, backend, maxMemoryBytes } = job;
  const deadline = performance.now() + horizon.time;
  const { openWalk } = await import('../tree/walk.js');
  const subject = { plan, space, records: kernel.bestRecords() };
  const walk = await openWalk(
    subject,
    { ...settings, goal: 'improve', seed, backend, maxMemoryBytes, threads: job.threads },
    hooks,
    threads,
  );
  if (kernel.bestUnassigned() === 0) walk.offer([...kernel.bestPenalties()]);

  async function run(slice: Slice): Promise<SliceEnd> {
    const { moves, calculations } = kernel.counters();
    const before = walk.counts().nodes;
    const nodes = before + Math.min(slice.moves - moves, slice.calculations - calculations);
    const { leaves, end } = await walk.step({ deadline, nodes });
    kernel.exports.countTreeEffort(walk.counts().nodes - before, leaves.length);
    for (const { records } of leaves) {
      kernel.load(records);
      kernel.offerBest(true);
    }
    return end ? 'done' : 'paused';
  }

  return {
    run,
    proof: () => proofOf(plan, walk.best(), walk.bound(), walk.counts()),
    end: () => walk.close(),
  };
}

export const exact: PhaseType<ExactPhase, Steering> = {
  role: 'edit',
  fields: { ...controlFields, strategy, limits: object(limitFields) },
  check: (config, { model, path }) => checkSchemes(config, model, `${path}.`),
  prepare: (config, loaded) => steeringOf(config, loaded),
  start,
};
