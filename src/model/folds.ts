// The least, the greatest and the total of a value over a set of rows.
import { ModelError } from '../errors.js';
import { trace } from './callback.js';
import type { ExprNode, FoldOperator } from './nodes.js';
import { describe, numberOperand, pointOperand } from './operands.js';
import { collects, make } from './scope.js';
import { tableOf } from './tree.js';

/** How many folds are being traced, one inside the other. */
let open = 0;

const fieldsOfEach = new WeakMap<object, { readonly rows: ExprNode; readonly name: string }>();
const misuse = (name: string) =>
  new ModelError(
    `A set has a ${name} for each member. Write set.max((member) => member.${name}), or in a shadow max(set.${name}).`,
  );

/** The stand-in for `job.after.end`. Only `max`, `min` and `sum` take it. */
export function fieldOfEach(rows: ExprNode, name: string): object {
  const each = { rows, name };
  const refuse = () => {
    throw misuse(name);
  };
  // A plain object would be taken for a part of a tuple.
  const standIn = new Proxy(Object.create(each) as object, { get: refuse });
  fieldsOfEach.set(standIn, each);
  return standIn;
}

let isInFormula = false;

export function inFormula<T>(work: () => T): T {
  const outer = isInFormula;
  isInFormula = true;
  try {
    return work();
  } finally {
    isInFormula = outer;
  }
}

/** The stand-in for `max(job.after.end)`, if that is the call. In a constraint it would look like a collector. */
export function foldOfField(operator: FoldOperator, value: unknown, wrap: (node: ExprNode) => unknown): unknown {
  const each = fieldsOfEach.get(value as object);
  if (each && !isInFormula) throw misuse(each.name);
  return each && wrap(fold(operator, each.rows, (member: Record<string, unknown>) => member[each.name], wrap));
}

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
