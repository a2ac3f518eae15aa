// Lowers the streams that put tuples together: joins, existence tests and flatten.
import type { ExprNode } from '../../model/nodes.js';
import { tableOf } from '../../model/tree.js';
import { NONE } from '../../problem/dataset.js';
import { and, eq, ne } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { rowSetOf, type Context } from './fields.js';
import { expand, join } from './joins.js';
import type { LogicalJoin } from './logical-nodes.js';
import { flattenNumbers } from './number-ranges.js';
import { allRows, renamed, type Stream } from './rows.js';
import { Scope } from './scope.js';
import { rowValue } from './values.js';

export function match(
  context: Context,
  kind: LogicalJoin['kind'],
  left: Stream,
  right: Stream,
  tests: readonly ExprNode[],
): Stream {
  const scope = new Scope(context, left, renamed(right, left.node));
  return joined(kind, scope, and(...tests.map((test) => scope.lower(test).value)));
}

export function joined(
  kind: LogicalJoin['kind'],
  scope: Scope<[Stream, Stream]>,
  condition: Expr,
  tieBreak?: Expr,
): Stream {
  const [left, right] = scope.streams;
  const node = join(kind, left.node, right.node, condition, tieBreak);
  const [key] = node.sides[0].keys;
  const termKeys = [
    ...left.termKeys.filter(({ isGroup }) => isGroup),
    ...(key?.kind === 'symbol' ? [{ parts: [key], isGroup: false }] : []),
    ...left.termKeys.filter(({ isGroup }) => !isGroup),
  ];
  if (kind !== 'join') return { ...left, node: scope.context.asFilter?.(node) ?? node, termKeys };
  return { node, items: [...left.items, ...right.items], captures: [...left.captures, ...right.captures], termKeys };
}

export function flatten(context: Context, input: Stream, node: ExprNode): Stream {
  if (node.kind === 'binary' && node.operator === 'through') return flattenNumbers(context, input, node);
  const scope = new Scope(context, input);
  const rows = scope.lower(node);
  const [stream] = scope.streams;
  const set = rowSetOf(context, rows);
  if (set.lists) {
    const expanded = expand(stream.node, set.lists, rows.value);
    const item = rowValue(tableOf(node), expanded.item);
    return { ...stream, node: expanded, items: [...stream.items, item] };
  }
  const members = renamed(allRows(context, set.table.name), stream.node);
  const holder = members.captures[0]!.cell(set.cell);
  return joined('join', new Scope(context, stream, members), and(ne(holder, NONE), eq(rows.value, holder)));
}
