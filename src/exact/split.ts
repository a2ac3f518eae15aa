// Hands the subtrees of a search out to threads, and keeps the bound and the limits of the whole.
import type { Turn, TurnReport } from '../solver/tree/share.js';
import type { TreeSearch } from '../wasm/exact/search.js';
import type { TreeSettings } from '../wasm/exact/settings.js';
import type { Leaf, Subtree, TreeCounts } from '../wasm/exact/tree.js';
import { compareVectors, gapBetween, type Vector } from '../wasm/exact/vectors.js';
import type { SearchEnd } from './result.js';
import type { Clock, Ending } from './walk.js';

/** Subtrees differ widely in size, so each thread should get many. */
export const SUBTREES_PER_THREAD = 32;
const MOST_LEAVES_OF_A_TURN = 256;

export type TakeTurn = (turn: Turn) => Promise<TurnReport>;

interface Thread {
  readonly takeTurn: TakeTurn;
  counts?: TreeCounts;
  /** On its subtree, as of the last report that was taken in whole. Undefined while it has none. */
  bound?: Vector | undefined;
  turn?: { readonly nodes: number; readonly report: Promise<[Thread, TurnReport]> } | undefined;
}

const lowest = (vectors: readonly Vector[]) =>
  vectors.reduce((least, each) => (compareVectors(each, least) < 0 ? each : least));

export class Split {
  private readonly threads: Thread[];
  /** Best last. */
  private readonly waiting: Subtree[];
  /** On what a limit has left unexplored. */
  private abandoned: Vector;
  private limitMet: SearchEnd = 'depth limit';
  private best: Vector;
  private solutions: number;

  /** `top` has searched the tree down to the subtrees that wait in it. */
  constructor(
    private readonly top: TreeSearch,
    private readonly settings: TreeSettings,
    takers: readonly TakeTurn[],
  ) {
    this.threads = takers.map((takeTurn) => ({ takeTurn }));
    this.waiting = top.tree
      .takeWaiting()
      .sort((a, b) => compareVectors(a.bound, b.bound))
      .reverse();
    this.abandoned = top.bound();
    this.best = top.best;
    this.solutions = top.tree.counts().solutions;
  }

  async *walk(clock: Clock): AsyncGenerator<Leaf, Ending> {
    for (;;) {
      const reason = clock.reasonToStop() ?? this.limitReached();
      if (!reason) for (const thread of this.threads) this.start(thread);
      const reports = this.threads.flatMap(({ turn }) => turn?.report ?? []);
      if (reason || reports.length === 0) return this.ending(reason ?? this.limitMet);
      yield* this.take(...(await Promise.race(reports)));
    }
  }

  private counts(): TreeCounts {
    const all = [this.top.tree.counts(), ...this.threads.flatMap(({ counts }) => counts ?? [])];
    const sum = (name: 'nodes' | 'backtracks') => all.reduce((total, counts) => total + counts[name], 0);
    return {
      nodes: sum('nodes'),
      backtracks: sum('backtracks'),
      solutions: this.solutions,
      depth: Math.max(...all.map(({ depth }) => depth)),
    };
  }

  private bound(): Vector {
    const open = [...this.threads, ...this.waiting.slice(-1)].flatMap(({ bound }) => (bound ? [bound] : []));
    return lowest([this.best, this.abandoned, ...open]);
  }

  private ending(reason: SearchEnd): Ending {
    const bound = this.bound();
    return { reason: compareVectors(bound, this.best) === 0 ? 'finished' : reason, bound, counts: this.counts() };
  }

  private limitReached(): SearchEnd | undefined {
    const { nodes = Infinity, solutions = Infinity, gap = 0 } = this.settings.limits ?? {};
    if (this.solutions >= solutions) return 'solution limit';
    if (this.counts().nodes >= nodes) return 'node limit';
    return this.best[0]! < Infinity && gapBetween(this.best, this.bound()) <= gap ? 'gap limit' : undefined;
  }

  private start(thread: Thread): void {
    const { threads, settings, best } = this;
    const { nodes: limit = Infinity, solutions = Infinity } = settings.limits ?? {};
    const promised = threads.reduce((sum, { turn }) => sum + (turn?.nodes ?? 0), this.counts().nodes);
    const nodes = limit < Infinity ? Math.ceil((limit - promised) / threads.length) : Infinity;
    if (thread.turn || nodes <= 0) return;
    const subtree = thread.bound ? undefined : this.waiting.pop();
    if (!(thread.bound ??= subtree?.bound)) return;
    const leaves = settings.goal === 'improve' ? 1 : Math.min(solutions - this.solutions, MOST_LEAVES_OF_A_TURN);
    const report = thread
      .takeTurn({ subtree, best, nodes, leaves })
      .then((given): [Thread, TurnReport] => [thread, given]);
    // A thread may fail after the search has ended, when nothing waits for it any more.
    report.catch(() => undefined);
    thread.turn = { nodes, report };
  }

  /** A report that passes the limit on solutions is taken only in part, and so leaves its thread's bound as it was. */
  private *take(thread: Thread, { leaves, counts, bound, end }: TurnReport): Generator<Leaf> {
    const { goal, limits: { solutions: limit = Infinity } = {} } = this.settings;
    const wanted = leaves.filter(({ penalties }) => compareVectors(penalties, this.best) < 0);
    const found = goal === 'count' ? counts.solutions - (thread.counts?.solutions ?? 0) : wanted.length;
    const taken = Math.min(found, limit - this.solutions);
    this.solutions += taken;
    thread.counts = counts;
    thread.turn = undefined;
    for (const leaf of wanted.slice(0, taken)) {
      if (goal === 'improve') this.best = leaf.penalties;
      yield leaf;
    }
    if (taken < found) return;
    thread.bound = end ? undefined : bound;
    if (!end || end === 'finished') return;
    this.abandoned = lowest([this.abandoned, bound]);
    this.limitMet = end;
  }
}
