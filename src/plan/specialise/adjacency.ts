// Adjacency arrays for the matches of a query: each stands in the lists of both the rows that it links.
import { symbol } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { factArray, read } from '../ir/lookups.js';
import { evaluatorFor } from './matches.js';
import type { Query } from './query.js';

/** Files each match under both its `ends`, which are indexes of sources. Undefined if one links a row to itself. */
export function adjacencyOf(query: Query, matches: readonly number[], ends: readonly number[]) {
  const width = query.sources.length;
  const starts = new Int32Array(query.sources[ends[0]!]!.row.max + 2);
  for (let at = 0; at < matches.length; at += width) {
    if (matches[at + ends[0]!] === matches[at + ends[1]!]) return undefined;
    for (const end of ends) starts[matches[at + end]!]!++;
  }
  for (let row = 1; row < starts.length; row++) starts[row]! += starts[row - 1]!;
  const size = starts.at(-1)!;
  const places = new Int32Array(size).map((_, half) => --starts[matches[(half >> 1) * width + ends[half & 1]!]!]!);
  const item = symbol('link', { min: 0, max: size - 1 });
  const column = (valueOf: (at: number, side: number) => number) => {
    const values = new Float64Array(size);
    for (let half = 0; half < size; half++) values[places[half]!] = valueOf((half >> 1) * width, half & 1) + 0;
    return read(factArray('link', 0, values), item);
  };
  const rows = new Float64Array(width);
  return {
    starts,
    item,
    sides: column((_, side) => side),
    partners: column((at, side) => matches[at + ends[1 - side]!]!),
    columnOf(expr: Expr): Expr {
      const evaluate = evaluatorFor(query, expr);
      return column((at) => {
        for (let source = 0; source < width; source++) rows[source] = matches[at + source]!;
        return evaluate(rows);
      });
    },
  };
}
