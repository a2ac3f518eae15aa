// What the calls of exact search report.
import type { Schema, Solution } from '../model/index.js';
import type { Score } from '../score/score.js';
import type { Proof } from '../solver/tree/proof.js';
import type { TreeEnd } from '../wasm/exact/search.js';
import type { TreeCounts } from '../wasm/exact/tree.js';

/** 'finished' means that the whole tree is accounted for. Anything else names what cut the search short. */
export type SearchEnd = TreeEnd | 'time limit' | 'aborted';

export interface SearchStats extends TreeCounts {
  readonly seconds: number;
}

export interface SearchSummary extends Pick<Proof, 'status' | 'bound' | 'gap'> {
  readonly reason: SearchEnd;
  readonly stats: SearchStats;
}

export interface SearchResult<S extends Schema> extends SearchSummary {
  /** Undefined when the status is 'infeasible' or 'unknown'. */
  readonly solution: Solution<S> | undefined;
  readonly score: Score | undefined;
}

/**
 * The outcome and the statistics of a search, as a table of text.
 * @example console.log(formatSearch(await optimize(model, problem)));
 */
export function formatSearch({
  status,
  reason,
  score,
  bound,
  gap,
  stats,
}: SearchSummary & { readonly score?: Score | undefined }): string {
  const whole = (count: number) => count.toLocaleString('en-US');
  const rows = Object.entries({
    Status: `${status} (${reason})`,
    Score: score?.toString(),
    Bound: bound?.toString(),
    Gap: gap === undefined ? undefined : `${(100 * gap).toFixed(2)}%`,
    Solutions: whole(stats.solutions),
    Nodes: whole(stats.nodes),
    Backtracks: whole(stats.backtracks),
    Depth: whole(stats.depth),
    Time: `${stats.seconds.toFixed(3)} s`,
  });
  return rows.flatMap(([name, value]) => (value === undefined ? [] : [name.padEnd(12) + value])).join('\n');
}
