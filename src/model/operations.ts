// Builds operator nodes and works out their types.
import { ModelError } from '../errors.js';
import { show } from './checks.js';
import type { BinaryOperator, ExprNode, FieldNode, Rounding, ValueType } from './nodes.js';
import { BOOL, numberConstant, numberOperand, numberType, placesOf, TEXT } from './operands.js';
import { currentSchema, make } from './scope.js';
import { suggest } from './suggest.js';
import { tableOf } from './tree.js';

export const INEXACT_PLACES = 4;
export const MINUTE = 60_000;
export const DAY = 86_400_000;
const MAX_PRODUCT_PLACES = 15;

/** Quotients and roots that the user has not rounded yet. Rounding one replaces its default rounding. */
const unrounded = new WeakSet<ExprNode>();

/** The type that holds the values of two compatible types. */
export function commonType(first: ValueType, second: ValueType): ValueType {
  if (first.kind === 'number' && second.kind === 'number') return first.places < second.places ? second : first;
  return first.kind === 'instant' && first.zone === undefined ? second : first;
}

export const binary = (
  operator: BinaryOperator,
  left: ExprNode,
  right: ExprNode,
  type = commonType(left.type, right.type),
) => make({ kind: 'binary', operator, left, right, type });

export const not = (operand: ExprNode) => make({ kind: 'unary', operator: 'not', operand, type: BOOL });
export const isNull = (operand: ExprNode) => make({ kind: 'unary', operator: 'isNull', operand, type: BOOL });

export function times(left: ExprNode, right: ExprNode): ExprNode {
  const places = placesOf(left) + placesOf(right);
  if (places <= MAX_PRODUCT_PLACES) return binary('times', left, right, numberType(places));
  throw new ModelError(
    `The product has ${places} decimal places, and the limit is ${MAX_PRODUCT_PLACES}. Round a factor first: x.round(2).`,
  );
}

function inexact(node: ExprNode): ExprNode {
  unrounded.add(node);
  return make(node);
}

const inexactType = (...operands: ExprNode[]) => numberType(Math.max(INEXACT_PLACES, ...operands.map(placesOf)));

export const divide = (left: ExprNode, right: ExprNode) =>
  inexact({ kind: 'divide', left, right, rounding: 'round', type: inexactType(left, right) });

export const sqrt = (operand: ExprNode) =>
  inexact({ kind: 'sqrt', operand, rounding: 'round', type: inexactType(operand) });

export function round(operand: ExprNode, rounding: Rounding, places: number): ExprNode {
  const type = numberType(places);
  if (unrounded.has(operand) && 'rounding' in operand) return make({ ...operand, rounding, type });
  return placesOf(operand) <= places ? operand : make({ kind: 'rescale', operand, rounding, type });
}

/** The same value, with as many places as `type` has. */
export function widen(operand: ExprNode, type: ValueType): ExprNode {
  if (type.kind !== 'number' || type.places === placesOf(operand)) return operand;
  return make({ kind: 'rescale', operand, rounding: 'round', type });
}

/** The time from one instant to another, in units of so many milliseconds. */
export const elapsed = (from: ExprNode, to: ExprNode, unit: number) =>
  divide(binary('minus', to, from, numberType(0)), numberConstant(unit));

export const millisecondsIn = (minutes: unknown) =>
  round(times(numberOperand(minutes), numberConstant(MINUTE)), 'round', 0);

export const minutesBetween = (from: ExprNode, to: ExprNode) => round(elapsed(from, to, MINUTE), 'floor', 0);

export function typeOfField(table: string, field: FieldNode): ValueType {
  switch (field.kind) {
    case 'id':
    case 'text':
      return TEXT;
    case 'shadow':
      return field.holds ? typeOfField(table, field.holds) : numberType(field.places);
    case 'number':
      return numberType(field.places);
    case 'pinnedPrefix':
    case 'index':
      return numberType(0);
    case 'bool':
    case 'pin':
      return BOOL;
    case 'instant':
      return { kind: 'instant', zone: field.zone };
    case 'ref':
    case 'owner':
      return { kind: 'row', table: field.table };
    case 'previous':
    case 'next':
      return { kind: 'row', table };
    case 'refs':
    case 'list':
    case 'inverse':
      return { kind: 'rows', table: field.table };
    case 'matrix':
      return { kind: 'matrix', table: field.table, places: field.places };
    case 'variable':
      if (field.domain.kind === 'table') return { kind: 'row', table: field.domain.table };
      if (field.domain.kind === 'bool') return BOOL;
      return field.domain.time ? { kind: 'instant', zone: field.domain.time.zone } : numberType(0);
  }
}

export const fieldsOf = (row: ExprNode) => currentSchema().get(tableOf(row))!;

export function readField(row: ExprNode, name: string): ExprNode {
  const fields = fieldsOf(row);
  const field = fields.get(name);
  if (field) return make({ kind: 'field', of: row, name, type: typeOfField(tableOf(row), field) });
  throw new ModelError(`${tableOf(row)} has no field ${show(name)}.${suggest(name, fields.keys())}`);
}
