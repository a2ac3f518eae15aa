import { ModelError } from '../errors.js';
import { at, refuseSurplus } from './checks.js';
import type {
  AnyRow,
  Bool,
  Collector,
  ConnectedRange,
  Each,
  Instant,
  Num,
  NumLike,
  RangeGap,
  Run,
  RunGap,
  Spans,
  Text,
} from './expression-types.js';
import { foldOfField } from './folds.js';
import type { CollectorName, ExprNode, ValueType } from './nodes.js';
import {
  condition,
  numberConstant,
  numberOperand,
  numberType,
  operand,
  placesOf,
  pointOperand,
  refusePlainBoolean,
  scalar,
  tracedNode,
} from './operands.js';
import { binary, commonType, divide, INEXACT_PLACES, isNull, MINUTE, not, round, times, widen } from './operations.js';
import { wrap } from './proxy.js';
import { placeholder } from './scope.js';

type Where = ExprNode | undefined;

const both = (where: Where, test: ExprNode) => (where ? binary('and', where, test) : test);

// Each public function below states the type of the stand-in.
function collector(build: (where: Where) => ExprNode, where?: ExprNode): never {
  const narrow = (test: unknown, ...surplus: unknown[]) => {
    refuseSurplus('where(a.and(b))', surplus);
    const node = at('where()', () => condition(test));
    return collector(build, both(where, node));
  };
  return wrap(build(where), { where: narrow }) as never;
}

const simple = (name: CollectorName, type: ValueType, ...operands: ExprNode[]) =>
  collector((where) => placeholder({ name, type, operands, where }));

function widened(first: ExprNode, second: ExprNode): [ExprNode, ExprNode] {
  const type = commonType(first.type, second.type);
  return [widen(first, type), widen(second, type)];
}

function interval(start: unknown, end: unknown): [ExprNode, ExprNode] {
  const from = pointOperand(start);
  return widened(from, operand(end, from.type));
}

function extreme(name: 'min' | 'max', values: readonly unknown[]): never {
  if (values.length > 1)
    throw new ModelError(`${name}() collects one value over a group. For two, write a.${name}(b).`);
  const folded = at(`${name}()`, () => foldOfField(name, values[0], wrap));
  if (folded) return folded as never;
  const node = at(`${name}()`, () => pointOperand(values[0]));
  return simple(name, node.type, node);
}

/** How many rows the group has: `groupBy((shift) => [shift.employee, count()])`. */
export function count(...none: []): Collector<Num> {
  if (none.length > 0)
    throw new ModelError('count() takes no argument. Write count().where(test) or countDistinct(value).');
  return simple('count', numberType(0));
}

/** The total over the group: `sum(process.cpu)`. */
export function sum(value: NumLike | Each<Num>, ...surplus: []): Collector<Num> {
  refuseSurplus('sum(value)', surplus);
  const folded = at('sum()', () => foldOfField('sum', value, wrap));
  if (folded) return folded as never;
  const node = at('sum()', () => numberOperand(value));
  return simple('sum', node.type, node);
}

/** How many different values the group has: `countDistinct(lecture.room)`. */
export function countDistinct(value: Num | Bool | Text | Instant | AnyRow, ...surplus: []): Collector<Num> {
  refuseSurplus('countDistinct(value)', surplus);
  const node = at('countDistinct()', () => (refusePlainBoolean(value), scalar(value)));
  return simple('countDistinct', numberType(0), node);
}

/** The least value in the group: `min(task.start)`. */
export function min(value: NumLike | Each<Num>): Collector<Num>;
export function min(value: Instant | Each<Instant>): Collector<Instant>;
export function min(...values: unknown[]): unknown {
  return extreme('min', values);
}

/** The greatest value in the group: `max(task.end)`. */
export function max(value: NumLike | Each<Num>): Collector<Num>;
export function max(value: Instant | Each<Instant>): Collector<Instant>;
export function max(...values: unknown[]): unknown {
  return extreme('max', values);
}

/** The mean over the group, rounded like `dividedBy`: `average(player.rating)`. */
export function average(value: NumLike, ...surplus: []): Collector<Num> {
  refuseSurplus('average(value)', surplus);
  const node = at('average()', () => numberOperand(value));
  return collector((where) =>
    divide(
      placeholder({ name: 'sum', type: node.type, operands: [node], where }),
      placeholder({ name: 'count', type: numberType(0), operands: [], where: both(where, not(isNull(node))) }),
    ),
  );
}

/**
 * How uneven the loads are: the root of their summed squared distances from the mean, to 4 places.
 *
 * @example shiftsPerEmployee.complement('employees').groupBy((_, shifts) => [loadBalance(shifts)])
 */
export function loadBalance(load: NumLike, ...surplus: []): Collector<Num> {
  refuseSurplus('loadBalance(load)', surplus);
  return simple(
    'loadBalance',
    numberType(INEXACT_PLACES),
    at('loadBalance()', () => numberOperand(load)),
  );
}

/**
 * The runs of consecutive whole numbers in the group.
 *
 * @example forEach('shifts').groupBy((shift) => [shift.employee, consecutive(shift.day)]).flatten((_, runs) => runs)
 */
export function consecutive(position: Num, ...surplus: []): Collector<Spans<Run, RunGap>> {
  refuseSurplus('consecutive(position)', surplus);
  if (tracedNode(position)?.type.kind === 'instant') {
    throw new ModelError('consecutive() takes whole numbers. For an instant, write consecutive(start.day()).');
  }
  const node = at('consecutive()', () => numberOperand(position));
  if (placesOf(node) > 0)
    throw new ModelError('consecutive() takes whole numbers. Write consecutive(position.floor()).');
  return simple('consecutive', { kind: 'runs', of: node.type }, node);
}

/**
 * The stretches that the group's intervals cover, where those that overlap or touch are joined.
 *
 * @example forEach('jobs').groupBy((job) => [job.crane, connectedRanges(job.start, job.end)]).flatten((_, all) => all)
 */
export function connectedRanges(start: NumLike, end: NumLike): Collector<Spans<ConnectedRange<Num>, RangeGap<Num>>>;
export function connectedRanges(
  start: Instant,
  end: Instant,
): Collector<Spans<ConnectedRange<Instant>, RangeGap<Instant>>>;
export function connectedRanges(start: unknown, end: unknown, ...surplus: unknown[]): unknown {
  refuseSurplus(
    'connectedRanges(start, end), whose peak counts each interval once, or peakLoad(start, end, height)',
    surplus,
  );
  const [from, to] = at('connectedRanges()', () => interval(start, end));
  return simple('connectedRanges', { kind: 'ranges', of: commonType(from.type, to.type) }, from, to);
}

/**
 * The highest that the group's intervals pile up, each with its height, or 1.
 *
 * @example forEach('tasks').groupBy((task) => [peakLoad(task.start, task.end, task.workers)])
 */
export function peakLoad(start: NumLike, end: NumLike, height?: NumLike): Collector<Num>;
export function peakLoad(start: Instant, end: Instant, height?: NumLike): Collector<Num>;
export function peakLoad(start: unknown, end: unknown, ...rest: unknown[]): unknown {
  refuseSurplus('peakLoad(start, end, height)', rest.slice(1));
  const height = at('peakLoad()', () => numberOperand(rest.length > 0 ? rest[0] : 1));
  return simple('peakLoad', height.type, ...at('peakLoad()', () => interval(start, end)), height);
}

/**
 * By how much the group's intervals pile up above a capacity, times for how long. Without a height and a capacity, no two
 * may overlap. The capacity is a number or follows from the keys. Instants count in minutes, and the result is rounded up.
 *
 * @example uses.groupBy(({ crane, start, end, tonnes }) => [crane, overload(start, end, tonnes, crane.tonnes)])
 */
export function overload(
  start: NumLike,
  end: NumLike,
  ...load: [] | [height: NumLike, capacity: NumLike]
): Collector<Num>;
export function overload(
  start: Instant,
  end: Instant,
  ...load: [] | [height: NumLike, capacity: NumLike]
): Collector<Num>;
export function overload(start: unknown, end: unknown, ...load: unknown[]): unknown {
  refuseSurplus('overload(start, end, height, capacity)', load.slice(2));
  if (load.length === 1) throw new ModelError('overload() needs a capacity after the height.');
  const [from, to] = at('overload()', () => interval(start, end));
  const [height, capacity] = load.length > 0 ? load : [1, 1];
  const amounts = at('overload()', () => widened(numberOperand(height), numberOperand(capacity)));
  const operands = [from, to, ...amounts];
  if (from.type.kind !== 'instant') return simple('overload', times(from, amounts[0]).type, ...operands);
  return collector((where) => {
    const area = placeholder({ name: 'overload', type: amounts[0].type, operands, where });
    return round(divide(area, numberConstant(MINUTE)), 'ceil', placesOf(area));
  });
}
