// Answers at load an ifExists or ifNotExists whose other side is made of facts alone, which leaves a filter.
import { enumerate, isKnownAtLoad, MOST_ENUMERATED } from '../evaluate/enumerate.js';
import { and, max, min, ONE } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { symbolsOfAll } from '../ir/graph.js';
import { spanOf } from '../ir/intervals.js';
import { intern } from '../ir/intern.js';
import { factArray, read } from '../ir/lookups.js';
import { substitution } from '../ir/rewrite.js';
import { filter, type LogicalJoin, type LogicalNode } from './logical-nodes.js';

/** Undefined unless the test is on one key, and the other side is rows of one table that facts have filtered. */
export function asFilter(node: LogicalJoin): LogicalNode | undefined {
  const [{ probes }, { keys }] = node.sides;
  const [probe] = probes;
  if (node.kind === 'join' || node.test !== ONE || keys.length !== 1 || probes.length !== 1) return undefined;
  const wanted = probe!.keys[0]!;
  if (probe!.upTo || probe!.among || spanOf(wanted) > MOST_ENUMERATED) return undefined;
  const found = intern('found', [node], () => {
    const [filed, passes] = columnsOf(node.inputs[1]!, keys[0]!, ONE) ?? [];
    const values = new Float64Array(spanOf(wanted)).fill(Number(node.kind === 'absent'));
    filed?.forEach((key, row) => passes![row] && (values[key - wanted.min] = Number(node.kind === 'exists')));
    return filed && factArray(node.kind === 'exists' ? 'exists' : 'notExists', wanted.min, values);
  });
  return found && filter(node.inputs[0]!, read(found, wanted));
}

/** For each row of the node's source: the key, and whether the row passes. */
function columnsOf(node: LogicalNode, key: Expr, test: Expr): Float64Array[] | undefined {
  if (node.kind === 'filter') return columnsOf(node.inputs[0]!, key, and(node.test, test));
  if (node.kind === 'map') {
    const bound = node.bindings.map(({ symbol, value }): [Sym, Expr] => [
      symbol,
      min(max(value, symbol.min), symbol.max),
    ]);
    const resolve = substitution(new Map(bound));
    return columnsOf(node.inputs[0]!, resolve(key), resolve(test));
  }
  if (node.kind !== 'source' || node.bound === 0) return undefined;
  const isOfFacts =
    [...symbolsOfAll([key, test])].every((each) => each === node.row) && [key, test].every(isKnownAtLoad);
  return isOfFacts ? [key, test].map((expr) => enumerate(expr, [node.row])) : undefined;
}
