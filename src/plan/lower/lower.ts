// Lowers the model's typed, nullable expressions to whole numbers.
import { PARAMETERS, type ExprNode, type ValueType } from '../../model/nodes.js';
import { tableOf } from '../../model/tree.js';
import { NONE } from '../../problem/dataset.js';
import {
  abs,
  and,
  binary,
  constant,
  eq,
  le,
  lt,
  max,
  mul,
  not,
  ONE,
  or,
  rem,
  select,
  selectTest,
  ZERO,
} from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { root } from '../ir/lookups.js';
import { precomputed } from '../optimize/precompute.js';
import { workingTime } from './breaks.js';
import { calendarPart } from './calendar.js';
import { readField, sizeOf, testSet, type Reader } from './fields.js';
import { folded } from './folds.js';
import { either, isCoded, nonZero, placesOf, quotient, rowValue, scaled, type Value } from './values.js';

export type Lower = (node: ExprNode) => Value;
type NodeOf<Kind> = ExprNode & { readonly kind: Kind };

/** A function that lowers expressions over the given items. It visits every operand, needed or not. */
export function lowerer(reader: Reader, itemAt: (index: number) => Value, members: readonly Value[] = []): Lower {
  const done = new Map<ExprNode, Value>();
  function lower(node: ExprNode): Value {
    let value = done.get(node);
    if (!value) done.set(node, (value = lowerOnce(node)));
    return value;
  }
  function lowerOnce(node: ExprNode): Value {
    if (node.kind === 'item') return itemAt(node.index);
    if (node.kind === 'member') return members[node.depth]!;
    if (node.kind !== 'fold') return lowerNode(reader, node, lower);
    const valueAt = (member: Value) =>
      lowerer(reader, itemAt, Object.assign([...members], { [node.depth]: member }))(node.value);
    const rows = lower(node.rows);
    return reader.fold?.(node, rows, valueAt) ?? folded(reader.context.facts, node, rows, valueAt);
  }
  return lower;
}

function lowerNode(reader: Reader, node: Exclude<ExprNode, { kind: 'item' | 'member' | 'fold' }>, lower: Lower): Value {
  const { type } = node;
  const { facts } = reader.context;
  switch (node.kind) {
    case 'constant':
      return {
        type,
        value: typeof node.value === 'string' ? facts.text(node.value) : constant(Number(node.value)),
        isNull: ZERO,
      };
    case 'parameters':
      return rowValue(PARAMETERS, ZERO);
    case 'field':
      return readField(reader, lower(node.of), node.name, type);
    case 'unary':
      return lowerUnary(reader, node, lower(node.operand));
    case 'binary':
      return lowerBinary(reader, node, lower(node.left), lower(node.right));
    case 'choose': {
      const test = lower(node.test);
      return nullWhen(test.isNull, choose(type, test.value, lower(node.then), lower(node.otherwise)));
    }
    case 'divide': {
      const [left, right] = [lower(node.left), lower(node.right)];
      const shift = placesOf(type) + placesOf(right.type) - placesOf(left.type);
      const value = quotient(left.value, nonZero(right.value), shift, node.rounding);
      return { type, value, isNull: or(left.isNull, right.isNull, eq(right.value, 0)) };
    }
    case 'sqrt': {
      const operand = lower(node.operand);
      const shift = 2 * placesOf(type) - placesOf(operand.type);
      const value = root(
        max(operand.value, 0),
        10 ** Math.max(shift, 0),
        constant(10 ** Math.max(-shift, 0)),
        node.rounding,
      );
      return { type, value, isNull: or(operand.isNull, lt(operand.value, 0)) };
    }
    case 'rescale': {
      const operand = lower(node.operand);
      return { type, value: scaled(operand, placesOf(type), node.rounding), isNull: operand.isNull };
    }
    case 'calendar': {
      const { value, isNull } = lower(node.operand);
      const zone = node.operand.type.kind === 'instant' ? node.operand.type.zone : undefined;
      return { type, value: calendarPart(node.part, value, zone), isNull };
    }
    case 'workingTime':
      return workingTime(facts, node, [lower(node.rows), lower(node.time), lower(node.work)]);
    case 'precompute':
      return precomputed(facts, node.compute, node.rows.map(lower), type);
  }
}

function lowerUnary(reader: Reader, { type, operator }: NodeOf<'unary'>, operand: Value): Value {
  const { isNull } = operand;
  switch (operator) {
    case 'abs':
      return { type, value: abs(operand.value), isNull };
    case 'not':
      return { type, value: isFalse(operand), isNull };
    case 'isNull':
      return { type, value: isNull, isNull: ZERO };
    case 'rank':
      return { type, value: reader.context.facts.rank(tableOf(operand), operand.value), isNull };
    case 'code':
      return { type, value: select(isNull, ZERO, operand.value), isNull: ZERO };
    case 'size':
      return { type, value: sizeOf(reader, operand), isNull };
  }
}

function lowerBinary(reader: Reader, { type, operator }: NodeOf<'binary'>, left: Value, right: Value): Value {
  const isNull = or(left.isNull, right.isNull);
  const places = Math.max(placesOf(left.type), placesOf(right.type));
  const [first, second] = [scaled(left, places), scaled(right, places)];
  const number = (value: Expr, given = places) => ({
    type,
    value: quotient(value, ONE, placesOf(type) - given, 'round'),
    isNull,
  });
  const test = (holds: Expr) => ({ type, value: and(not(isNull), holds), isNull });
  switch (operator) {
    case 'plus':
      return number(binary('add', first, second));
    case 'minus':
      return number(binary('sub', first, second));
    case 'min':
    case 'max':
      return number(binary(operator, first, second));
    case 'times':
      return number(mul(left.value, right.value), placesOf(left.type) + placesOf(right.type));
    case 'remainder':
      return { ...number(rem(first, nonZero(second))), isNull: or(isNull, eq(second, 0)) };
    case 'eq':
    case 'ne':
    case 'lt':
      return test(binary(operator, first, second));
    case 'lte':
      return test(le(first, second));
    case 'gt':
      return test(lt(second, first));
    case 'gte':
      return test(le(second, first));
    case 'and':
      return { type, value: and(first, second), isNull: and(isNull, not(isFalse(left)), not(isFalse(right))) };
    case 'or':
      return { type, value: or(first, second), isNull: and(isNull, not(or(first, second))) };
    case 'orElse': {
      const chosen = choose(type, left.isNull, right, left);
      return isCoded(type) ? chosen : { ...chosen, isNull: and(left.isNull, right.isNull) };
    }
    case 'contains':
    case 'containsAll':
    case 'intersects':
    case 'countIn':
      return { type, value: testSet(reader, operator, left, right), isNull };
    case 'at': {
      if (type.kind === 'row') return reader.context.linkTo!(reader.context.facts, left, right);
      const cell = reader.context.facts.matrix(left.field!.table, left.field!.name, first, second);
      return { type, value: cell.value, isNull: or(isNull, cell.isNull) };
    }
    case 'through':
      throw new Error('Only flatten lowers a range of numbers.');
  }
}

function isFalse(test: Value): Expr {
  return and(not(test.isNull), not(test.value));
}

function choose(type: ValueType, test: Expr, then: Value, otherwise: Value): Value {
  return either(
    type,
    [then, otherwise],
    (first, second) => select(test, first, second),
    (first, second) => selectTest(test, first, second),
  );
}

function nullWhen(test: Expr, item: Value): Value {
  const isNull = or(test, item.isNull);
  if (isCoded(item.type)) return { ...item, value: select(test, constant(NONE), item.value), isNull };
  return { ...item, value: item.type.kind === 'bool' ? and(not(test), item.value) : item.value, isNull };
}
