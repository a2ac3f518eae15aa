// Walking and comparing expression nodes.
import type { ExprNode, ValueType } from './nodes.js';

/** The table of a row, a set of rows or a matrix. */
export const tableOf = ({ type }: { readonly type: ValueType }): string => (type as { table: string }).table;

/** A copy of `node` with each operand replaced. */
export function mapOperands(node: ExprNode, replace: (operand: ExprNode) => ExprNode): ExprNode {
  switch (node.kind) {
    case 'item':
    case 'constant':
    case 'parameters':
      return node;
    case 'fold':
      return { ...node, rows: replace(node.rows), value: replace(node.value) };
    case 'field':
    case 'member':
      return { ...node, of: replace(node.of) };
    case 'unary':
    case 'sqrt':
    case 'rescale':
    case 'calendar':
      return { ...node, operand: replace(node.operand) };
    case 'binary':
    case 'divide':
      return { ...node, left: replace(node.left), right: replace(node.right) };
    case 'choose':
      return { ...node, test: replace(node.test), then: replace(node.then), otherwise: replace(node.otherwise) };
    case 'workingTime':
      return { ...node, rows: replace(node.rows), time: replace(node.time), work: replace(node.work) };
    case 'precompute':
      return { ...node, rows: node.rows.map(replace) };
  }
}

/** The expression over items that have moved to `places`. */
export function relocated(expression: ExprNode, places: readonly number[]): ExprNode {
  const done = new Map<ExprNode, ExprNode>();
  const move = (node: ExprNode): ExprNode => {
    if (!done.has(node))
      done.set(node, node.kind === 'item' ? { ...node, index: places[node.index]! } : mapOperands(node, move));
    return done.get(node)!;
  };
  return move(expression);
}

export function operandsOf(node: ExprNode): ExprNode[] {
  const operands: ExprNode[] = [];
  mapOperands(node, (operand) => (operands.push(operand), operand));
  return operands;
}

/** Whether two nodes, or lists of them, are written alike. Functions are alike only to themselves. */
export function alike(first: unknown, second: unknown, matched = new Map<unknown, unknown>()): boolean {
  if (first === second) return true;
  if (typeof first !== 'object' || typeof second !== 'object' || !first || !second) return false;
  // Shared operands would otherwise be compared once for each path to them.
  if (matched.get(first) === second) return true;
  const entries = Object.entries(first);
  const same =
    entries.length === Object.keys(second).length &&
    entries.every(([key, value]) => alike(value, Reflect.get(second, key), matched));
  if (same) matched.set(first, second);
  return same;
}

/** Freezes a node with the lists and types in it. */
export function frozen<T extends object>(node: T): T {
  Object.freeze(node);
  for (const part of Object.values(node) as unknown[]) {
    if (typeof part === 'object' && part !== null && !Object.isFrozen(part)) frozen(part);
  }
  return node;
}
