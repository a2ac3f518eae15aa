// Working time around a set of breaks.
import { ModelError } from '../errors.js';
import { at, refuseSurplus, show } from './checks.js';
import { fieldOf } from './compose.js';
import type { Instant, InstantLike, Members, Num, NumLike } from './expression-types.js';
import type { ExprNode, WorkQuery } from './nodes.js';
import { describe, operand, tracedNode, whole, wholeOperand } from './operands.js';
import { binary, fieldsOf, millisecondsIn, minutesBetween } from './operations.js';
import { wrap } from './proxy.js';
import { currentSchema, make } from './scope.js';
import { suggest } from './suggest.js';
import { tableOf } from './tree.js';

/** All time outside some breaks is working time. Among instants, work is in minutes. */
export interface Calendar<Time, Given = Time> {
  /** The first working time from `ready` on. With `work`, the first from which that much can be done with no break. */
  earliestStart(ready: Given, work?: NumLike): Time;
  /** When the work is done, if it pauses over each break. */
  end(start: Given, work: NumLike): Time;
  /** The working time from one time to another. Minutes are rounded down. */
  workBetween(from: Given, to: Given): Num;
}

type FieldsOf<Row, Value> = { [Name in keyof Row]: Row[Name] extends Value ? Name : never }[keyof Row];

/**
 * The calendar of a set of breaks, whose fields `from` and `to` are whole numbers or instants.
 *
 * @example end: (step) => calendar(step.machine.breaks, 'from', 'to').end(step.start, step.minutes)
 */
export function calendar<Row>(
  breaks: Members<Row>,
  from: FieldsOf<Row, Instant>,
  to: FieldsOf<Row, Instant>,
): Calendar<Instant, InstantLike>;
export function calendar<Row>(
  breaks: Members<Row>,
  from: FieldsOf<Row, Num>,
  to: FieldsOf<Row, Num>,
): Calendar<Num, NumLike>;
export function calendar(breaks: unknown, from: string, to: string, ...surplus: unknown[]): unknown {
  refuseSurplus('calendar(breaks, from, to)', surplus);
  const rows = tracedNode(breaks);
  if (rows?.type.kind !== 'rows')
    throw new ModelError(`calendar() takes a set of breaks, such as machine.breaks, but got ${describe(breaks)}.`);
  const bounds = at('calendar()', () => boundsOf(rows, [from, to]));
  const { type: timeType } = bounds[0]!;
  const isInstant = timeType.kind === 'instant';

  function ask(query: WorkQuery, given: unknown, amount: unknown): ExprNode {
    const time = whole(operand(given, timeType));
    const work = isInstant ? millisecondsIn(amount) : wholeOperand(amount);
    const type = time.type.kind === 'instant' && time.type.zone === undefined ? timeType : time.type;
    return make({ kind: 'workingTime', query, rows: rows!, bounds, time, work, type });
  }
  const method =
    (name: string, build: (first: unknown, second: unknown) => ExprNode) =>
    (first: unknown, second: unknown, ...more: unknown[]) => {
      refuseSurplus(`${name}(a, b)`, more);
      return wrap(at(`${name}()`, () => build(first, second)));
    };
  return {
    earliestStart: method('earliestStart', (ready, work = 0) => ask('start', ready, work)),
    end: method('end', (start, work) => ask('end', start, work)),
    workBetween: method('workBetween', (first, second) => {
      const [before, after] = [ask('worked', first, 0), ask('worked', second, 0)];
      return isInstant ? minutesBetween(before, after) : binary('minus', after, before);
    }),
  };
}

function boundsOf(rows: ExprNode, names: readonly string[]): (ExprNode & { kind: 'field' })[] {
  const table = tableOf(rows);
  const fields = currentSchema().get(table)!;
  const set = rows.kind === 'field' ? fieldsOf(rows.of).get(rows.name) : undefined;
  if (set?.kind !== 'refs' && !(set?.kind === 'inverse' && fields.get(set.variable)!.kind === 'ref'))
    throw new ModelError('The solver changes this set. Breaks are a refs() field, or the inverse of a ref().');
  const anyBreak: ExprNode = { kind: 'item', index: -1, type: { kind: 'row', table } };
  return names.map((name) => {
    const field = fields.get(name);
    if (!field) throw new ModelError(`${table} has no field ${show(name)}.${suggest(String(name), fields.keys())}`);
    const isTime = field.kind === 'instant' || (field.kind === 'number' && field.places === 0);
    if (isTime && !field.nullable && field.kind === fields.get(names[0]!)!.kind)
      return fieldOf(currentSchema(), anyBreak, name) as ExprNode & { kind: 'field' };
    throw new ModelError(
      `${table}.${name} cannot bound a break. Both fields must be int(), or both instant() or date().`,
    );
  });
}
