import type { Schema } from '../../model/index.js';
import { openTreeSearch, type TreeSearch } from '../../wasm/exact/search.js';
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
} from '../exact/control.js';
import { steeringOf, type Steering } from '../exact/hooks.js';
import { proofOf } from '../exact/proof.js';
import type { PhaseBase, PhaseContext, PhaseSearch, PhaseType } from './phase.js';

/** Branch and bound, with the best solution so far as the one to beat. Its `proof` is in the phase's statistics. */
export interface ExactPhase<S extends Schema = Schema> extends PhaseBase<S>, SearchControl<S>, OptimizingControl {
  readonly type: 'exact';
  readonly limits?: TreeLimits | undefined;
}

export const SLICE_MILLISECONDS = 4;

/** The search has a kernel of its own, and copies its solutions to the solver's. */
function start({ settings, hooks }: Steering, { job, kernel, horizon }: PhaseContext): PhaseSearch {
  const { plan, seed, backend, maxMemoryBytes } = job;
  const deadline = performance.now() + horizon.time;
  let search: TreeSearch | undefined;

  async function open(): Promise<TreeSearch> {
    const subject = { ...job, records: kernel.bestRecords() };
    const opened = await openTreeSearch(
      subject,
      { ...settings, goal: 'improve', seed, backend, maxMemoryBytes },
      hooks,
    );
    if (kernel.bestUnassigned() === 0) opened.offer([...kernel.bestPenalties()]);
    return opened;
  }

  function advance(opened: TreeSearch, slice: Slice): SliceEnd {
    const { moves, calculations } = kernel.counters();
    const before = opened.tree.counts().nodes;
    const nodes = before + Math.min(slice.moves - moves, slice.calculations - calculations);
    const stop = opened.advance({ sliceEnd: performance.now() + SLICE_MILLISECONDS, deadline, nodes });
    kernel.exports.countTreeEffort(opened.tree.counts().nodes - before, Number(stop === 'solution'));
    if (stop !== 'solution') return stop === 'paused' ? stop : 'done';
    kernel.load(opened.tree.records(plan.width));
    kernel.offerBest(true);
    return 'paused';
  }

  return {
    async run(slice) {
      search ??= await open();
      try {
        return advance(search, slice);
      } catch (error) {
        search.close();
        throw error;
      }
    },
    proof: () => search && proofOf(plan, search.best, search.bound(), search.tree.counts()),
    end: () => search?.close(),
  };
}

export const exact: PhaseType<ExactPhase, Steering> = {
  role: 'edit',
  fields: { ...controlFields, strategy, limits: object(limitFields) },
  check: (config, { model, path }) => checkSchemes(config, model, `${path}.`),
  prepare: (config, loaded) => steeringOf(config, loaded),
  start,
};
