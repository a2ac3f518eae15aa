// A tree search in steps. It starts in this thread, and with `threads` hands the rest of the tree to workers.
import type { Threads } from '../../pool/protocol.js';
import type { Subject } from '../../wasm/exact/analysis.js';
import type { Allowance, TreeEnd } from '../../wasm/exact/search.js';
import type { TreeHooks, TreeSettings } from '../../wasm/exact/settings.js';
import type { Leaf, TreeCounts } from '../../wasm/exact/tree.js';
import type { Vector } from '../../wasm/exact/vectors.js';
import { SLICE_MILLISECONDS } from '../host.js';
import { openSearch } from './open.js';
import type { Split } from './split.js';

export interface Step {
  /** When the goal is to improve, each is better than all before it. */
  readonly leaves: readonly Leaf[];
  readonly end?: TreeEnd | undefined;
}

export interface Walk {
  /** Gives a solution to beat, before the first step. Returns whether it is feasible. */
  offer(penalties: Vector): boolean;
  /** Takes a few milliseconds. */
  step(allowance: Pick<Allowance, 'deadline' | 'nodes'>): Promise<Step>;
  /** Infinite unless the goal is to improve and there is a solution. */
  best(): Vector;
  /** Nothing that is still to be found lies below this. */
  bound(): Vector;
  counts(): TreeCounts;
  close(): void;
}

/** Subtrees differ widely in size, so each thread should get many. */
const SUBTREES_PER_THREAD = 32;

export async function openWalk(
  subject: Subject,
  settings: TreeSettings,
  hooks: TreeHooks,
  threads: Threads,
  mustStop: () => boolean,
): Promise<Walk> {
  const search = await openSearch(subject, settings, hooks, mustStop);
  const { threads: count = 1 } = settings;
  const waiting = count > 1 && Object.keys(hooks).length === 0 ? count * SUBTREES_PER_THREAD : Infinity;
  if (waiting < Infinity) search.prepareToSplit();
  let split: Split | undefined;
  return {
    offer: (penalties) => search.offer(penalties),
    async step(allowance) {
      if (split) return split.step(allowance.nodes ?? Infinity);
      const stop = search.advance({ sliceEnd: performance.now() + SLICE_MILLISECONDS, waiting, ...allowance });
      if (stop === 'solution') return { leaves: [search.tree.leaf(subject.plan.width)] };
      if (stop !== 'split') return { leaves: [], end: stop === 'paused' ? undefined : stop };
      split = new (await import('./split.js')).Split(search, settings);
      split.hire(subject, count, threads);
      return { leaves: [] };
    },
    best: () => (split ?? search).best,
    bound: () => (split ?? search).bound(),
    counts: () => (split ?? search.tree).counts(),
    close() {
      split?.close();
      search.close();
    },
  };
}
