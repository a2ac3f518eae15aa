// The least, the greatest and the total of a value over a set of rows.
import { ModelError } from '../errors.js';
import { trace } from './callback.js';
import type { ExprNode, FoldOperator } from './nodes.js';
import { describe, numberOperand, pointOperand } from './operands.js';
import { collects, make } from './scope.js';
import { tableOf } from './tree.js';

/** How many folds are being traced, one inside the other. */
let open = 0;

/** `wrap` gives the stand-in for a node. */
export function fold(
  operator: FoldOperator,
  rows: ExprNode,
  valueOf: unknown,
  wrap: (node: ExprNode) => unknown,
): ExprNode {
  if (typeof valueOf !== 'function') {
    throw new ModelError(`Expected a function, as in (member) => member.end, but got ${describe(valueOf)}.`);
  }
  const depth = open++;
  try {
    const member = make({ kind: 'member', of: rows, depth, type: { kind: 'row', table: tableOf(rows) } });
    const value = (operator === 'sum' ? numberOperand : pointOperand)(trace(valueOf, [wrap(member)]));
    if (collects(value)) throw new ModelError('It holds a collector. Collect that in an earlier groupBy().');
    return make({ kind: 'fold', operator, rows, depth, value, type: value.type });
  } finally {
    open--;
  }
}
