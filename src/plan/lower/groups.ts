// Lowers groupBy and its collectors.
import { ModelError } from '../../errors.js';
import type { CollectorNode, ExprNode, SchemaNode, StreamNode } from '../../model/nodes.js';
import { isSolved } from '../../model/schema.js';
import { alike, operandsOf, tableOf } from '../../model/tree.js';
import { and, constant, eq, max, mul, not, ONE, select, sub, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { root } from '../ir/lookups.js';
import { cumulativeIn, group, selectionIn, sumIn } from './aggregates.js';
import type { Context } from './fields.js';
import type { LogicalGroup } from './logical-nodes.js';
import type { Stream } from './rows.js';
import { Scope } from './scope.js';
import { spansIn } from './spans.js';
import { coded, isCoded, placesOf, scaled, type Value } from './values.js';

/** In milliseconds: 140,000 years at a height of 1. Bounds alone would refuse tasks whose times are shadows. */
const MOST_AREA = 2 ** 52;

export function groupBy(
  context: Context,
  input: Stream,
  { keys, collectors }: StreamNode & { kind: 'groupBy' },
): Stream {
  const scope = new Scope(context, input);
  const values = keys.map(scope.lower);
  // A profile has one capacity for as long as it lasts, so one that the solver can change is a key as well.
  const capacities = collectors
    .flatMap(({ name, operands }) => (name === 'overload' ? [operands[3]!] : []))
    .filter((capacity) => changesUnder(keys, capacity, context.facts.data.schema));
  const collected = collectors.map((collector) => {
    const operands = collector.operands.map(scope.lower);
    const when = and(
      collector.where ? scope.lower(collector.where).value : ONE,
      ...operands.map(({ isNull }) => not(isNull)),
    );
    return { collector, operands, when };
  });
  const codes = [...values, ...capacities.map(scope.lower)].map(encodeKey);
  const node = group(
    scope.streams[0].node,
    [...new Set(codes)].filter((code) => code.kind !== 'constant'),
  );
  const keyFor = (code: Expr) => node.keys.find((key) => key.value === code)?.symbol ?? code;
  return grouped(node, [
    ...values.map((value, at) => decodeKey(value, keyFor(codes[at]!))),
    ...collected.map(({ collector, operands, when }) => collect(node, collector, operands, when)),
  ]);
}

export function grouped(node: LogicalGroup, items: readonly Value[]): Stream {
  return { node, items, captures: [], termKeys: [{ parts: node.keys.map((key) => key.symbol), isGroup: true }] };
}

/** Whether a value that is made of keys can change while they stay the same. */
function changesUnder(keys: readonly ExprNode[], value: ExprNode, schema: SchemaNode): boolean {
  if (keys.some((key) => alike(key, value))) return false;
  if (value.kind === 'field' && isSolved(schema.get(tableOf(value.of))!.get(value.name)!)) return true;
  return operandsOf(value).some((operand) => changesUnder(keys, operand, schema));
}

/** A null is one below the value's range. */
function encodeKey({ type, value, isNull, spans }: Value): Expr {
  if (spans) throw new ModelError('Runs and ranges cannot be the key of a group. Open them with flatten first.');
  return isCoded(type) ? value : select(isNull, constant(value.min - 1), value);
}

function decodeKey(before: Value, key: Expr): Value {
  const { type, value, isNull } = before;
  if (isCoded(type)) return { ...before, ...coded(type, key) };
  if (isNull === ZERO) return { type, value: key, isNull };
  const isMissing = eq(key, value.min - 1);
  return { type, value: type.kind === 'bool' ? and(not(isMissing), eq(key, 1)) : key, isNull: isMissing };
}

function collect(node: LogicalGroup, { name, type }: CollectorNode, operands: readonly Value[], when: Expr): Value {
  const operand = operands[0]!;
  const sum = (value: Expr) => sumIn(node, value === ONE ? when : select(when, value, ZERO));
  switch (name) {
    case 'count':
      return { type, value: sum(ONE), isNull: ZERO };
    case 'sum':
      return { type, value: sum(scaled(operand, placesOf(type))), isNull: ZERO };
    case 'countDistinct':
      return { type, value: selectionIn(node, 'distinct', operand.value, when), isNull: ZERO };
    case 'min':
    case 'max': {
      const value = selectionIn(node, name, scaled(operand, placesOf(type)), when);
      return { type, value, isNull: when === ONE ? ZERO : eq(value, value.min) };
    }
    case 'loadBalance': {
      const [count, total, squares] = [sum(ONE), sum(operand.value), sum(mul(operand.value, operand.value))];
      const shift = 2 * (placesOf(type) - placesOf(operand.type));
      const spread = max(sub(mul(count, squares), mul(total, total)), 0);
      return {
        type,
        value: root(spread, 10 ** Math.max(shift, 0), mul(max(count, 1), 10 ** Math.max(-shift, 0)), 'round'),
        isNull: ZERO,
      };
    }
    case 'peakLoad':
    case 'overload': {
      const [start, end, height, capacity = ZERO] = operands.map(({ value }) => value) as [Expr, Expr, Expr, Expr?];
      const profile = { kind: name, start, end, height: select(when, height, ZERO), capacity: max(capacity, 0) };
      const most = operand.type.kind === 'instant' ? MOST_AREA : Infinity;
      return { type, value: cumulativeIn(node, profile, most), isNull: ZERO };
    }
    case 'consecutive':
    case 'connectedRanges': {
      const places = type.kind === 'runs' || type.kind === 'ranges' ? placesOf(type.of) : 0;
      const spans = spansIn(
        node,
        operands.map((position) => scaled(position, places)),
        when,
      );
      return { type, value: ZERO, isNull: ZERO, spans: { node: spans, keys: node.keys.map((key) => key.symbol) } };
    }
  }
}
