// The stream operations that change the form of a tuple. Each runs inside the scope of its callback.
import { ModelError } from '../errors.js';
import { trace } from './callback.js';
import { at } from './checks.js';
import { itemsOf } from './compose.js';
import type { CollectorNode, ExprNode, StreamNode, ValueType } from './nodes.js';
import {
  compatible,
  describe,
  describeType,
  numberConstant,
  numberType,
  operand,
  refusePlainBoolean,
  scalar,
  tracedNode,
} from './operands.js';
import { binary, commonType, minutesBetween, widen } from './operations.js';
import { Gaps, wrap } from './proxy.js';
import { argument, collectorOf, collects, keep } from './scope.js';
import { alike, mapOperands, tableOf } from './tree.js';
import { argumentsOf, leavesLike, mapped, perTuple, spread, type Tuples } from './tuples.js';

function column(value: unknown): ExprNode {
  refusePlainBoolean(value);
  return scalar(value);
}

export function map(input: Tuples, tuple: unknown): Tuples {
  const { leaves, view } = spread(tuple);
  return {
    node: mapped(
      input.node,
      leaves.map((leaf) => perTuple(column(leaf))),
    ),
    view,
  };
}

export function groupBy(input: Tuples, tuple: unknown): Tuples {
  const { leaves, view } = spread(tuple);
  const columns = leaves.map((leaf) => {
    const node = tracedNode(leaf);
    return keep(node && collects(node) ? node : column(leaf));
  });
  const keys = columns.filter((node) => !collects(node));
  const collectors: CollectorNode[] = [];
  const rewritten = new Map<ExprNode, ExprNode>();

  function afterGrouping(node: ExprNode): ExprNode {
    if (!rewritten.has(node)) rewritten.set(node, rewrite(node));
    return rewritten.get(node)!;
  }

  function rewrite(node: ExprNode): ExprNode {
    const collector = collectorOf(node);
    if (collector) {
      if (collector.name === 'overload') at('The capacity of overload()', () => afterGrouping(collector.operands[3]!));
      const known = collectors.findIndex((other) => alike(other, collector));
      return {
        kind: 'item',
        index: keys.length + (known < 0 ? collectors.push(collector) - 1 : known),
        type: node.type,
      };
    }
    const key = keys.findIndex((other) => alike(other, node));
    if (key >= 0) return { kind: 'item', index: key, type: node.type };
    if (node.kind !== 'item') return mapOperands(node, afterGrouping);
    throw new ModelError(
      'A value next to a collector differs from row to row of the group. Use a key or a field of a key, ' +
        'as in [job.machine, sum(job.size).minus(job.machine.size)], or move the value inside the collector.',
    );
  }

  const values = columns.map(afterGrouping);
  const items = [...keys, ...collectors].map(({ type }) => type);
  const node: StreamNode = { kind: 'groupBy', input: input.node, keys, collectors, items };
  if (values.every((value) => value.kind === 'item')) {
    return { node, view: (grouped) => view(values.map(({ index }) => grouped[index]!)) };
  }
  return { node: mapped(node, values), view };
}

function appended(input: Tuples, node: StreamNode, element: (added: ExprNode[]) => unknown): Tuples {
  const width = input.node.items.length;
  return { node, view: (items) => [...input.view(items.slice(0, width)), element(items.slice(width))] };
}

function spanView(kind: 'runs' | 'ranges', [from, to, count, peak]: ExprNode[]): unknown {
  const difference = () => binary('minus', to!, from!);
  const parts =
    kind === 'runs'
      ? { first: from, last: to, length: binary('plus', difference(), numberConstant(1)), count }
      : {
          start: from,
          end: to,
          length: from!.type.kind === 'instant' ? minutesBetween(from!, to!) : difference(),
          count,
          peak,
        };
  return Object.fromEntries(Object.entries(parts).flatMap(([name, node]) => (node ? [[name, wrap(node)]] : [])));
}

/** The input once for each value, which is appended to its tuples. */
function flattenValues(input: Tuples, [first, ...others]: readonly unknown[]): Tuples {
  const head = column(first);
  const values = [head, ...others.map((value) => operand(value, head.type))].map(perTuple);
  const type = values.map((value) => value.type).reduce(commonType);
  const items = [...input.node.items, type];
  const node = values
    .map((value): StreamNode => ({
      kind: 'map',
      input: input.node,
      values: [...itemsOf(input.node), widen(value, type)],
      items,
    }))
    .reduce((left, right) => ({ kind: 'concat', left, right, items }));
  return appended(input, node, ([value]) => wrap(value!));
}

export function flatten(input: Tuples, collection: unknown): Tuples {
  if (Array.isArray(collection) && collection.length > 0) return flattenValues(input, collection);
  const gaps = collection instanceof Gaps;
  const opened = gaps ? collection.of : tracedNode(collection);
  if (opened) perTuple(opened);
  if (opened?.type.kind === 'rows' || opened?.type.kind === 'numbers') {
    const element: ValueType = opened.type.kind === 'rows' ? { kind: 'row', table: tableOf(opened) } : numberType(0);
    const items = [...input.node.items, element];
    return appended(input, { kind: 'flatten', input: input.node, rows: opened, items }, ([row]) => wrap(row!));
  }
  if (opened?.kind === 'item' && 'of' in opened.type) {
    const { kind, of } = opened.type;
    const counts = Array<ValueType>(gaps ? 0 : kind === 'runs' ? 1 : 2).fill(numberType(0));
    const items = [...input.node.items, of, of, ...counts];
    const node: StreamNode = { kind: 'spans', input: input.node, index: opened.index, gaps, items };
    return appended(input, node, (added) => spanView(kind, added));
  }
  throw new ModelError(
    `Expected a refs, list or inverse field, collected runs or ranges, a.through(b) or an array of values, but got ${describe(collection)}.`,
  );
}

/** Brings a stream's own values and as many others to common types. */
function align(input: Tuples, own: readonly unknown[], others: readonly unknown[]) {
  const first = own.map((value) => scalar(value));
  const second = others.map((value, index) => perTuple(operand(value, first[index]!.type)));
  const items = first.map(({ type }, index) => commonType(type, second[index]!.type));
  const widened = (values: ExprNode[]) => values.map((value, index) => widen(value, items[index]!));
  return { node: mapped(input.node, widened(first)), others: widened(second), items };
}

export function concat(left: Tuples, right: Tuples): Tuples {
  const tuple = argumentsOf(left);
  const { leaves, view } = spread(tuple);
  const { node, others, items } = align(left, leaves, leavesLike(tuple, argumentsOf(right)));
  return { node: { kind: 'concat', left: node, right: mapped(right.node, others), items }, view };
}

function zero(value: unknown): number {
  if (tracedNode(value)?.type.kind === 'number') return 0;
  throw new ModelError(
    `Only numbers default to 0, and the tuple holds ${describe(value)}. Write .complement(table, (row) => [...]).`,
  );
}

export function complement(input: Tuples, table: string, defaults: unknown): Tuples {
  const type: ValueType = { kind: 'row', table };
  const tuple = argumentsOf(input);
  const first = tracedNode(tuple[0]);
  if (!first || !compatible(first.type, type)) {
    throw new ModelError(`The tuple must start with ${describeType(type)}, but starts with ${describe(tuple[0])}.`);
  }
  const { leaves, view } = spread(tuple);
  const row = wrap(argument(0, type));
  const given: unknown = typeof defaults === 'function' ? trace(defaults, [row]) : defaults;
  const rest = defaults === undefined ? leaves.slice(1).map(zero) : leavesLike(tuple.slice(1), given);
  const { node, others, items } = align(input, leaves, [row, ...rest]);
  return { node: { kind: 'complement', input: node, table, defaults: others.slice(1), items }, view };
}
