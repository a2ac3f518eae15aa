// One thread's share of a tree that is split. It works a turn at a time, so it never runs ahead of its reader.
import type { Subject } from '../../wasm/exact/analysis.js';
import type { TreeEnd } from '../../wasm/exact/search.js';
import type { TreeSettings } from '../../wasm/exact/settings.js';
import type { Leaf, Subtree, TreeCounts } from '../../wasm/exact/tree.js';
import type { Vector } from '../../wasm/exact/vectors.js';
import { openSearch } from './open.js';

export interface Turn {
  /** To start on. Without it, the thread goes on with the one that it has. */
  readonly subtree: Subtree | undefined;
  /** The best that any thread has found. */
  readonly best: Vector;
  /** The most nodes to visit, and the most solutions to bring back. */
  readonly nodes: number;
  readonly leaves: number;
}

export interface TurnReport {
  readonly leaves: readonly Leaf[];
  /** Over all its turns. */
  readonly counts: TreeCounts;
  /** On what is left of its subtree. */
  readonly bound: Vector;
  readonly end: TreeEnd | undefined;
}

const TURN_MILLISECONDS = 20;

export async function openShare(subject: Subject, settings: TreeSettings): Promise<(turn: Turn) => TurnReport> {
  const search = await openSearch(subject, settings);
  const { tree } = search;
  return (turn) => {
    if (settings.goal === 'improve') search.offer(turn.best);
    if (turn.subtree) search.explore(turn.subtree);
    const allowance = { sliceEnd: performance.now() + TURN_MILLISECONDS, nodes: tree.counts().nodes + turn.nodes };
    const leaves: Leaf[] = [];
    let stop = search.advance(allowance);
    for (; stop === 'solution'; stop = search.advance(allowance)) {
      if (leaves.push(tree.leaf(subject.plan.width)) >= turn.leaves || performance.now() >= allowance.sliceEnd) break;
    }
    const end = stop === 'solution' || stop === 'paused' || stop === 'split' ? undefined : stop;
    return { leaves, counts: tree.counts(), bound: search.bound(), end };
  };
}
