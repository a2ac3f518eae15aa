// The methods of each type of expression, as functions from the receiver and the arguments to a node.
import { ModelError } from '../errors.js';
import { calendar, plusDays, plusWorkingDays } from './calendar.js';
import { checkPlaces, show } from './checks.js';
import type { BinaryOperator, ExprNode, Rounding, ValueType } from './nodes.js';
import {
  BOOL,
  condition,
  describe,
  numberConstant,
  numberOperand,
  numberType,
  operand,
  placesOf,
  scalar,
  TEXT,
  tracedNode,
  whole,
  wholeOperand,
} from './operands.js';
import {
  binary,
  commonType,
  divide,
  elapsed,
  fieldsOf,
  isNull,
  millisecondsIn,
  MINUTE,
  minutesBetween,
  not,
  readField,
  round,
  sqrt,
  times,
} from './operations.js';
import { holdsLinks, idFieldOf, linkFieldsOf } from './schema.js';
import { currentSchema, make } from './scope.js';
import { tableOf } from './tree.js';

/** Its length tells how many arguments it takes, so it has no default or rest parameters. */
type Method = (self: ExprNode, ...parameters: unknown[]) => ExprNode;
type Methods = Readonly<Record<string, Method>>;

function each<Name extends string>(names: readonly Name[], method: (name: Name) => Method): Methods {
  return Object.fromEntries(names.map((name) => [name, method(name)]));
}

const combine =
  (operator: BinaryOperator): Method =>
  (self, other) =>
    binary(operator, self, operand(other, self.type));
const compare =
  (operator: BinaryOperator): Method =>
  (self, other) =>
    binary(operator, self, operand(other, self.type), BOOL);
const memberOf = (self: ExprNode, row: unknown) => operand(row, { kind: 'row', table: tableOf(self) });

const comparable: Methods = { ...each(['eq', 'ne'], compare), isNull, orElse: combine('orElse') };

/** Halved at each step, so that a long list does not nest deeply. */
function oneOf(self: ExprNode, values: unknown): ExprNode {
  if (!Array.isArray(values))
    throw new ModelError(`Expected an array, as in oneOf(['a', 'b']), but got ${describe(values)}.`);
  if (values.length < 2) return values.length === 0 ? operand(false, BOOL) : compare('eq')(self, values[0]);
  const half = values.length >> 1;
  return binary('or', oneOf(self, values.slice(0, half)), oneOf(self, values.slice(half)));
}

function rankOf(id: ExprNode | undefined): ExprNode & { kind: 'unary' } {
  if (id?.kind !== 'field' || fieldsOf(id.of).get(id.name)!.kind !== 'id') {
    throw new ModelError('Text has no order. Only the ids of two rows of one table can be compared so.');
  }
  return { kind: 'unary', operator: 'rank', operand: id.of, type: numberType(0) };
}

const text: Methods = {
  ...comparable,
  oneOf,
  in: oneOf,
  ...each(['lt', 'lte', 'gt', 'gte'], (operator) => (self, other) => {
    const [left, right] = [rankOf(self), rankOf(tracedNode(other))];
    const [ours, theirs] = [tableOf(left.operand), tableOf(right.operand)];
    if (ours !== theirs) throw new ModelError(`The ids of ${ours} and of ${theirs} have no order between them.`);
    return binary(operator, make(left), make(right), BOOL);
  }),
};

const ordered: Methods = {
  ...comparable,
  oneOf,
  in: oneOf,
  ...each(['lt', 'lte', 'gt', 'gte'], compare),
  ...each(['min', 'max'], combine),
};

const number: Methods = {
  ...ordered,
  ...each(['plus', 'minus', 'remainder'], combine),
  ...each<Rounding>(
    ['floor', 'ceil', 'round'],
    (rounding) => (self, places) => round(self, rounding, checkPlaces('Rounding', places === undefined ? 0 : places)),
  ),
  times: (self, other) => times(self, numberOperand(other)),
  dividedBy: (self, other) => divide(self, numberOperand(other)),
  abs: (self) => make({ kind: 'unary', operator: 'abs', operand: self, type: self.type }),
  negated: (self) => binary('minus', numberConstant(0), self),
  sqrt,
  through: (self, last) => binary('through', whole(self), wholeOperand(last), { kind: 'numbers' }),
};

const bool: Methods = {
  ...comparable,
  ...each(['and', 'or'], (operator) => (self, other) => binary(operator, self, condition(other))),
  not,
  choose(test, first, second) {
    const then = scalar(first, tracedNode(second)?.type);
    const otherwise = operand(second, then.type);
    return make({ kind: 'choose', test, then, otherwise, type: commonType(then.type, otherwise.type) });
  },
};

const instant: Methods = {
  ...ordered,
  ...each(['day', 'weekday', 'hour', 'minute'] as const, (part) => (self) => calendar(part, self)),
  plusDays: (self, days) => plusDays(self, wholeOperand(days)),
  plusWorkingDays: (self, days) => plusWorkingDays(self, wholeOperand(days)),
  plusMinutes: (self, minutes) => binary('plus', self, millisecondsIn(minutes), self.type),
  minutesUntil: (self, later) => minutesBetween(self, operand(later, self.type)),
  hoursUntil: (self, later) => elapsed(self, operand(later, self.type), 60 * MINUTE),
};

const row: Methods = {
  ...comparable,
  ...each(['eq', 'ne'], (operator) => (self, other) => {
    if (typeof other !== 'string' && typeof other !== 'number') return compare(operator)(self, other);
    const id = idFieldOf(fieldsOf(self));
    if (id === undefined) throw new ModelError(`${tableOf(self)} has no id to compare with ${show(other)}.`);
    return binary(operator, readField(self, id), operand(other, TEXT), BOOL);
  }),
};

function factSet(set: ExprNode): ExprNode {
  if (set.kind !== 'field' || fieldsOf(set.of).get(set.name)?.kind === 'refs') return set;
  throw new ModelError(`It takes refs() fields, but the solver changes ${set.name}. Use flatten() and contains().`);
}

const countIn: Method = (self, other) =>
  binary('countIn', factSet(self), factSet(operand(other, self.type)), numberType(0));
const size: Method = (self) => make({ kind: 'unary', operator: 'size', operand: self, type: numberType(0) });

function linkTo(self: ExprNode, other: unknown): ExprNode {
  const row = tracedNode(other);
  if (row?.type.kind !== 'row' || self.kind !== 'field')
    throw new ModelError(`Expected a row, but got ${describe(other)}.`);
  if (!holdsLinks(currentSchema(), fieldsOf(self.of).get(self.name)!))
    throw new ModelError(
      `It takes the inverseOf() a ref, as in inverseOf('roads', 'from'), which ${self.name} is not.`,
    );
  const fields = linkFieldsOf(currentSchema(), tableOf(self.of), self.name, tableOf(row));
  if (fields.length === 1) return binary('at', self, row, { kind: 'row', table: tableOf(self) });
  throw new ModelError(
    `${tableOf(self)} needs one ref() that leads on to ${tableOf(row)}, but has ${fields.join(' and ') || 'none'}.`,
  );
}

const rows: Methods = {
  at: linkTo,
  ...each(
    ['containsAll', 'intersects'],
    (operator) => (self, other) => binary(operator, factSet(self), factSet(operand(other, self.type)), BOOL),
  ),
  contains: (self, member) => binary('contains', self, memberOf(self, member), BOOL),
  size,
  countIn,
  countNotIn: (self, other) => binary('minus', size(self), countIn(self, other)),
};

const matrix: Methods = {
  at: (self, column) => binary('at', self, memberOf(self, column), numberType(placesOf(self))),
};

export const METHODS: Readonly<Record<ValueType['kind'], Methods>> = {
  number,
  bool,
  text,
  instant,
  row,
  rows,
  matrix,
  numbers: {},
  runs: {},
  ranges: {},
};
