// The naive evaluator's expressions, read straight from a plain solution.
import type { ExprNode, FieldNode, ModelNode, ValueType } from '../../src/model/nodes.js';
import { divide, greatest, least, rescale, root, tenTo, total, toUnits } from './exact.js';
import { workingTime } from './naive-calendar.js';

export type Row = Record<string, any>;

/** null, a BigInt (numbers and instants), a boolean, a string, a row, or an array of rows or of numbers. */
export type Value = any;

export const placesOf = (type: ValueType) => ('places' in type ? type.places : 0);

const LOOPED = Symbol('looped');

export class World {
  readonly #model: ModelNode;
  readonly #solution: Row;
  readonly #shadows = new Map<Row, Map<string, Value>>();
  readonly #byId = new Map<string, Map<unknown, Row>>();
  #metLoop = false;

  constructor(model: ModelNode, solution: Row) {
    this.#model = model;
    this.#solution = solution;
  }

  rows(table: string): Row[] {
    return table === 'parameters' ? [this.#solution.parameters] : this.#solution[table];
  }

  /** The variables and lists that leave this row unassigned. */
  vacancies(table: string, row: Row): { allowUnassigned: boolean }[] {
    const vacancies = [];
    for (const [owners, fields] of this.#model.schema) {
      for (const [name, field] of fields) {
        if (field.kind === 'variable' && owners === table && (row[name] ?? null) === null) vacancies.push(field);
        if (field.kind === 'list' && field.table === table && !this.#place(table, row, owners, name))
          vacancies.push(field);
      }
    }
    return vacancies;
  }

  isLooped(table: string, row: Row): boolean {
    return this.#model.shadows.some(
      (shadow) => shadow.table === table && this.#shadow(table, row, shadow.field) === LOOPED,
    );
  }

  /** Never short-circuits, so a shadow depends on every shadow that its formula mentions. */
  evaluate(node: ExprNode, items: Value[], members: Record<number, Row | null> = {}): Value {
    const value = (child: ExprNode) => this.evaluate(child, items, members);
    const places = placesOf(node.type);
    switch (node.kind) {
      case 'item':
        return items[node.index];
      case 'constant':
        return typeof node.value === 'number' ? BigInt(node.value) : node.value;
      case 'member':
        return members[node.depth];
      case 'fold': {
        const rows: Row[] | null = value(node.rows);
        // What the formula reads beside the member counts as read even where there is none.
        if (!rows?.length) this.evaluate(node.value, items, { ...members, [node.depth]: null });
        const values = (rows ?? [])
          .map((member) => this.evaluate(node.value, items, { ...members, [node.depth]: member }))
          .filter((each) => each !== null);
        if (node.operator === 'sum') return rows && total(values);
        return values.length === 0 ? null : (node.operator === 'min' ? least : greatest)(values);
      }
      case 'parameters':
        return this.#solution.parameters;
      case 'field': {
        const row = value(node.of);
        return row === null ? null : this.read((node.of.type as { table: string }).table, row, node.name);
      }
      case 'unary': {
        const operand = value(node.operand);
        if (node.operator === 'isNull') return operand === null;
        if (node.operator === 'code') return this.#code(node.operand.type, operand);
        if (operand === null) return null;
        if (node.operator === 'rank') return this.#rank((node.operand.type as { table: string }).table, operand);
        if (node.operator === 'abs') return operand < 0n ? -operand : operand;
        return node.operator === 'not' ? !operand : BigInt(operand.length);
      }
      case 'binary':
        return this.#binary(node, value(node.left), value(node.right));
      case 'choose': {
        const [test, then, otherwise] = [value(node.test), value(node.then), value(node.otherwise)];
        if (test === null) return null;
        return test ? convert(then, node.then, places) : convert(otherwise, node.otherwise, places);
      }
      case 'divide': {
        const [left, right] = [value(node.left), value(node.right)];
        if (left === null || right === null || right === 0n) return null;
        const dividend = left * tenTo(places + placesOf(node.right.type));
        return divide(dividend, right * tenTo(placesOf(node.left.type)), node.rounding);
      }
      case 'sqrt':
      case 'rescale': {
        const operand = value(node.operand);
        const from = placesOf(node.operand.type);
        if (operand === null) return null;
        if (node.kind === 'rescale') return rescale(operand, from, places, node.rounding);
        return operand < 0n ? null : root(operand * tenTo(2 * places), tenTo(from), node.rounding);
      }
      case 'calendar': {
        const instant = value(node.operand);
        const { zone } = node.operand.type as { zone?: string };
        if (instant === null) return null;
        return BigInt(
          node.part === 'fromClock'
            ? instantShowing(Number(instant), zone)
            : calendarOf(Number(instant), zone)[node.part],
        );
      }
      case 'workingTime': {
        const [rows, time, work] = [value(node.rows), value(node.time), value(node.work)];
        if (rows === null || time === null || work === null) return null;
        const { table } = node.rows.type as { table: string };
        const breaks = rows.map((row: Row) => node.bounds.map(({ name }) => this.read(table, row, name)));
        return workingTime(node.query, breaks, time, work);
      }
      case 'precompute': {
        const rows = node.rows.map(value).map((each) => (typeof each === 'bigint' ? Number(each) : each));
        const result = rows.includes(null) ? null : node.compute(...(rows as never[]));
        return typeof result === 'number' ? toUnits(result, places) : result;
      }
    }
  }

  read(table: string, row: Row, name: string): Value {
    const field = this.#model.schema.get(table)!.get(name)!;
    switch (field.kind) {
      case 'shadow': {
        const value = this.#shadow(table, row, name);
        if (value === LOOPED) this.#metLoop = true;
        return value === LOOPED ? null : value;
      }
      case 'owner':
      case 'previous':
      case 'next':
      case 'index':
        return this.#place(table, row, field.table, field.list)?.[field.kind] ?? null;
      case 'inverse':
        return this.rows(field.table).filter((holder) =>
          [holder[field.variable]].flat().includes(this.#idOf(table, row)),
        );
      case 'list':
      case 'refs':
        return [...new Set(row[name] ?? [])].map((id) => this.#find(field.table, id));
      case 'pin':
        return row[name] ?? false;
      case 'pinnedPrefix':
        return BigInt(row[name] ?? 0);
      default:
        return (row[name] ?? null) === null ? null : this.#plain(field, row[name]);
    }
  }

  #plain(field: FieldNode, given: any): Value {
    switch (field.kind) {
      case 'id':
        return String(given);
      case 'number':
        return toUnits(given, field.places);
      case 'instant':
        if (typeof given === 'string' && !field.isDate && !/(Z|[+-]\d\d:\d\d)$/.test(given))
          throw new Error(`${given} needs an offset`);
        return BigInt(new Date(given).getTime());
      case 'ref':
        return this.#find(field.table, given);
      case 'matrix':
        return this.rows(field.table).map((column, index) => {
          const cell = given[Array.isArray(given) ? index : this.#idOf(field.table, column)];
          return Number.isFinite(cell) ? toUnits(cell, field.places) : null;
        });
      case 'variable':
        if (field.domain.kind === 'table') return this.#find(field.domain.table, given);
        return field.domain.kind === 'range' ? BigInt(field.domain.time ? new Date(given).getTime() : given) : given;
      default:
        return given;
    }
  }

  #binary(node: Extract<ExprNode, { kind: 'binary' }>, left: Value, right: Value): Value {
    const { operator } = node;
    const places = placesOf(node.type);
    if (operator === 'orElse')
      return left === null ? convert(right, node.right, places) : convert(left, node.left, places);
    if (operator === 'and' && (left === false || right === false)) return false;
    if (operator === 'or' && (left === true || right === true)) return true;
    if (left === null || right === null) return null;
    const common = Math.max(placesOf(node.left.type), placesOf(node.right.type));
    const [a, b] = [convert(left, node.left, common), convert(right, node.right, common)];
    const number = (units: bigint) => rescale(units, common, places);

    switch (operator) {
      case 'plus':
        return number(a + b);
      case 'minus':
        return number(a - b);
      case 'times':
        return rescale(a * b, 2 * common, places);
      case 'remainder':
        return b === 0n ? null : number(a % b);
      case 'min':
        return number(least([a, b]));
      case 'max':
        return number(greatest([a, b]));
      case 'eq':
        return a === b;
      case 'ne':
        return a !== b;
      case 'lt':
        return a < b;
      case 'lte':
        return a <= b;
      case 'gt':
        return a > b;
      case 'gte':
        return a >= b;
      case 'and':
        return true;
      case 'or':
        return false;
      case 'contains':
        return a.includes(b);
      case 'containsAll':
        return b.every((row: Row) => a.includes(row));
      case 'intersects':
        return b.some((row: Row) => a.includes(row));
      case 'countIn':
        return BigInt(a.filter((row: Row) => b.includes(row)).length);
      case 'through':
        return Array.from({ length: Math.max(0, Number(b - a) + 1) }, (_, step) => a + BigInt(step));
      case 'at':
        return a[this.rows((node.right.type as { table: string }).table).indexOf(b)];
    }
  }

  #shadow(table: string, row: Row, name: string): Value {
    if (!this.#shadows.has(row)) this.#shadows.set(row, new Map());
    const known = this.#shadows.get(row)!;
    if (known.has(name)) return known.get(name);
    // Whoever comes back here before the formula is done has gone round a cycle.
    known.set(name, LOOPED);
    const { formula } = this.#model.shadows.find((shadow) => shadow.table === table && shadow.field === name)!;
    const { places } = this.#model.schema.get(table)!.get(name) as { places: number };
    const outer = this.#metLoop;
    this.#metLoop = false;
    const value = this.evaluate(formula, [row]);
    if (!this.#metLoop) known.set(name, convert(value, formula, places));
    this.#metLoop = outer;
    return known.get(name);
  }

  #place(table: string, row: Row, owners: string, list: string) {
    const id = this.#idOf(table, row);
    const owner = this.rows(owners).find((candidate) => candidate[list]?.includes(id));
    if (!owner) return undefined;
    const index = owner[list].indexOf(id);
    const at = (position: number) => this.#find(table, owner[list][position]);
    return { owner, index: BigInt(index), previous: at(index - 1), next: at(index + 1) };
  }

  /** Texts have another order than the plan gives them, which shows only in a weight that differs between the two orders. */
  #code(type: ValueType, value: Value): bigint {
    if (value === null) return 0n;
    if (type.kind === 'row') return BigInt(this.rows(type.table).indexOf(value));
    return type.kind === 'text' ? BigInt(`0x1${Buffer.from(value).toString('hex')}`) : BigInt(value);
  }

  #rank(table: string, row: Row): bigint {
    return BigInt(this.rows(table).filter((other) => this.#idOf(table, other) < this.#idOf(table, row)).length);
  }

  /** A value that is no number, as a solution has it. */
  plainOf(type: ValueType, value: Value): unknown {
    if (type.kind === 'instant') return new Date(Number(value)).toISOString();
    return type.kind === 'row' ? this.#idOf(type.table, value) : value;
  }

  #idOf(table: string, row: Row) {
    for (const [name, field] of this.#model.schema.get(table)!) if (field.kind === 'id') return row[name];
  }

  #find(table: string, id: unknown): Row | undefined {
    if (!this.#byId.has(table))
      this.#byId.set(table, new Map(this.rows(table).map((row) => [this.#idOf(table, row), row])));
    return this.#byId.get(table)!.get(id);
  }
}

/** The value of `node` in other decimal places, if it is a number. */
export function convert(value: Value, node: ExprNode, places: number): Value {
  return typeof value === 'bigint' ? rescale(value, placesOf(node.type), places) : value;
}

const calendars = new Map<string, Record<'day' | 'weekday' | 'hour' | 'minute' | 'toClock', number>>();

function calendarOf(epochMs: number, timeZone = 'UTC') {
  const key = `${epochMs} ${timeZone}`;
  if (!calendars.has(key)) {
    // Swedish dates are written the ISO way.
    const clock = new Date(`${new Date(epochMs).toLocaleString('sv', { timeZone }).replace(' ', 'T')}Z`);
    calendars.set(key, {
      day: Math.floor(clock.getTime() / 86_400_000),
      weekday: clock.getUTCDay() || 7,
      hour: clock.getUTCHours(),
      minute: clock.getUTCMinutes(),
      toClock: clock.getTime() + new Date(epochMs).getUTCMilliseconds(),
    });
  }
  return calendars.get(key)!;
}

/** The earlier instant if the clocks show this time twice. If they skip it, that by the offset of the day before. */
function instantShowing(clock: number, zone: string | undefined): number {
  const candidates = [clock - 86_400_000, clock + 86_400_000].map(
    (near) => clock - (calendarOf(near, zone).toClock - near),
  );
  return candidates.find((instant) => calendarOf(instant, zone).toClock === clock) ?? candidates[0]!;
}
