// Lists at load which rows of a join can ever meet, as far as facts decide it: talks that share a speaker, say.
import { rowListsOf, type RowLists } from '../problem/dataset.js';
import { and } from './algebra.js';
import { canChange, type Draft } from './drafts.js';
import { enumerate, isKnownAtLoad } from './enumerate.js';
import type { Expr, Sym } from './expr.js';
import { symbolsOf } from './graph.js';
import { spanOf } from './intervals.js';
import { MOST_TABULATED } from './tabulate.js';

const SAMPLED_ROWS = 16;

type Rows = readonly [Sym, Sym];

/** The row that tells apart the tuples of each input, if both change and all pairs of rows can be tried. */
export function rowsToPair(inputs: readonly [Draft, Draft]): Rows | undefined {
  const [left, right] = inputs.map((input) => (input.identity?.length === 1 ? input.identity[0] : undefined));
  if (!left || !right || left.min < 0 || right.min < 0 || !inputs.every(canChange)) return undefined;
  return (left.max + 1) * (right.max + 1) <= MOST_TABULATED ? [left, right] : undefined;
}

export function isDecidedBy(rows: Rows, test: Expr): boolean {
  return [...symbolsOf(test)].every((symbol) => rows.includes(symbol)) && isKnownAtLoad(test);
}

/** For each row of each side, the rows of the other that pass the tests; nothing if a row has over `most` on average. */
export function partnersOf(rows: Rows, tests: readonly Expr[], most: number): [RowLists, RowLists] | undefined {
  const [left, right] = rows;
  const test = and(...tests);
  const count = spanOf(right);
  let sampled = 0;
  for (let at = 0.5; at < SAMPLED_ROWS; at++) {
    const start = count * Math.floor((at * spanOf(left)) / SAMPLED_ROWS);
    sampled += enumerate(test, rows, { start, count }).reduce((sum, passes) => sum + passes);
  }
  if (sampled > most * SAMPLED_ROWS) return undefined;

  const [ofLeft, ofRight] = rows.map(({ max }) => Array.from({ length: max + 1 }, (): number[] => []));
  const passes = enumerate(test, rows);
  for (let at = passes.indexOf(1); at >= 0; at = passes.indexOf(1, at + 1)) {
    const [row, other] = [left.min + Math.floor(at / count), right.min + (at % count)];
    ofLeft![row]!.push(other);
    ofRight![other]!.push(row);
  }
  return [rowListsOf(ofLeft!), rowListsOf(ofRight!)];
}
