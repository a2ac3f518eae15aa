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
import { SLICE_MILLISECONDS } from '../host.js';
import type { PhaseBase, PhaseContext, PhaseSearch, PhaseType } from './phase.js';

/** Branch and bound, with the best solution so far as the one to beat. Its `proof` is in the phase's statistics. */
export interface ExactPhase<S extends Schema = Schema> extends PhaseBase<S>, SearchControl<S>, OptimizingControl {
  readonly type: 'exact';
  readonly limits?: TreeLimits | undefined;
}

/** The search has a kernel of its own, and copies its solutions to the solver's. */
async function start({ settings, hooks }: Steering, { job, kernel, horizon }: PhaseContext): Promise<PhaseSearch> {
  const { plan, space, seed, backend, maxMemoryBytes } = job;
  const deadline = performance.now() + horizon.time;
  const { openSearch } = await import('../tree/open.js');
  const subject = { plan, space, records: kernel.bestRecords() };
  const search = await openSearch(subject, { ...settings, goal: 'improve', seed, backend, maxMemoryBytes }, hooks);
  const { tree } = search;
  if (kernel.bestUnassigned() === 0) search.offer([...kernel.bestPenalties()]);

  function advance(slice: Slice): SliceEnd {
    const { moves, calculations } = kernel.counters();
    const before = tree.counts().nodes;
    const nodes = before + Math.min(slice.moves - moves, slice.calculations - calculations);
    const stop = search.advance({ sliceEnd: performance.now() + SLICE_MILLISECONDS, deadline, nodes });
    kernel.exports.countTreeEffort(tree.counts().nodes - before, Number(stop === 'solution'));
    if (stop !== 'solution') return stop === 'paused' ? stop : 'done';
    kernel.load(tree.records(plan.width));
    kernel.offerBest(true);
    return 'paused';
  }

  return {
    run(slice) {
      try {
        return advance(slice);
      } catch (error) {
        search.close();
        throw error;
      }
    },
    proof: () => proofOf(plan, search.best, search.bound(), tree.counts()),
    end: () => search.close(),
  };
}

export const exact: PhaseType<ExactPhase, Steering> = {
  role: 'edit',
  fields: { ...controlFields, strategy, limits: object(limitFields) },
  check: (config, { model, path }) => checkSchemes(config, model, `${path}.`),
  prepare: (config, loaded) => steeringOf(config, loaded),
  start,
};
