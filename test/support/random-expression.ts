// Random expressions over the arguments of one callback.
import type { Random } from './random.js';
import { BOOL, number, rowOf, TEXTS, type RandomProblem, type Type } from './random-problem.js';
import { argument, built, exported, get, invoke, nested, PARAMETERS, term, type Term } from './term.js';

export type Typed<Kind = Type['kind']> = Term & { readonly type: Type & { kind: Kind } };
export type Num = Typed<'number'>;

export const typed = <T extends Type>(inner: Term, type: T) => ({ code: inner.code, run: inner.run, type });

/** No number gets larger, so that it is still a safe integer with four decimal places. */
const LARGEST = 1e11;
const COMPARISONS = ['eq', 'ne', 'lt', 'lte', 'gt', 'gte'];

const hashOf = (...rows: { id: unknown }[]) =>
  [...rows.map((row) => row.id).join()].reduce((sum, letter, index) => sum + letter.charCodeAt(0) * (index + 1), 0);
const wholeOf = (...rows: { id: unknown }[]) => (hashOf(...rows) % 7) - 2;
const quartersOf = (...rows: { id: unknown }[]) => (hashOf(...rows) % 9) / 4;
const squareOf = (value: number) => value * value;
const isEven = (...rows: { id: unknown }[]) => hashOf(...rows) % 2 === 0;

export class Expressions {
  readonly #random: Random;
  readonly #tables: RandomProblem['tables'];
  readonly #arity: number;
  /** Every path from an argument, with how likely it is to be drawn. */
  readonly #paths: [number, Typed][] = [];

  /** `columns` are the types of the callback's arguments from number `first` on. */
  constructor(random: Random, tables: RandomProblem['tables'], columns: readonly Type[], first = 0) {
    this.#random = random;
    this.#tables = tables;
    // A join's two sides are drawn apart, so a member's number stays clear of those of any tuple.
    this.#arity = Math.max(first + columns.length, 10);
    columns.forEach((type, index) => this.#addPaths(argument(first + index), type, type.kind === 'row' ? 6 : 20, 0));
    for (const [name, { type }] of Object.entries(tables.parameters!))
      this.#addPaths(get(PARAMETERS, name), type, 0.2, 0);
  }

  #addPaths(path: Term, type: Type, weight: number, depth: number): void {
    if (type.kind === 'record') {
      for (const [name, inner] of Object.entries(type.fields)) this.#addPaths(get(path, name), inner, weight, depth);
      return;
    }
    this.#paths.push([weight, typed(path, type)]);
    if (type.kind !== 'row' || weight < 0.7) return;
    for (const [name, field] of Object.entries(this.#tables[type.table]!)) {
      this.#addPaths(
        get(path, name),
        field.type,
        weight * (field.changes ? 0.9 : 0.2) * (depth > 0 ? 0.17 : 1),
        depth + 1,
      );
    }
  }

  path<Kind extends Type['kind']>(kinds: Kind | Kind[], table?: string): Typed<Kind> | undefined {
    const wanted: string[] = [kinds].flat();
    const options = this.#paths.filter(
      ([, { type }]) => wanted.includes(type.kind) && (!table || (type as any).table === table),
    );
    return options.length > 0 ? (this.#random.weighted(options) as Typed<Kind>) : undefined;
  }

  /** Anything that can be a key. */
  value(depth: number): Typed {
    return this.#random.attempt<Typed>([
      [8, () => this.like({ kind: 'row' } as Type, depth)],
      [6, () => this.number(depth)],
      [1, () => this.like(BOOL, depth)],
      [1, () => this.like({ kind: 'text' }, depth)],
      [1, () => this.instant(depth)],
    ]);
  }

  /** A value that can be compared with one of `type`. */
  like(type: Type, depth: number): Typed | undefined {
    if (type.kind === 'number') return this.number(depth);
    if (type.kind === 'instant') return this.instant(depth);
    if (type.kind === 'bool') return this.bool(depth);
    const first = this.path(type.kind, (type as { table?: string }).table);
    if (!first || depth <= 0 || this.#random.chance(0.7)) return first;
    const second = this.like(first.type, depth - 1)!;
    const either = this.#random.chance(0.6)
      ? invoke(first, 'orElse', second)
      : invoke(this.bool(0), 'choose', first, second);
    return typed(either, first.type);
  }

  /** Brings a number within `size`. */
  within(value: Num, size: number): Num {
    if (value.type.size <= size) return value;
    const limit = Math.max(2, Math.min(Math.floor(size), this.#random.pick([7, 997, 1e10])));
    const cut = this.#random.chance(0.6)
      ? invoke(value, 'remainder', limit)
      : invoke(invoke(value, 'min', limit), 'max', -limit);
    return typed(cut, number(limit, value.type.places));
  }

  whole(depth: number): Num {
    const value = this.number(depth);
    if (value.type.places === 0) return value;
    return typed(invoke(value, this.#random.pick(['floor', 'ceil', 'round'])), number(value.type.size + 1));
  }

  number(depth: number): Num {
    const random = this.#random;
    if (depth <= 0) return this.path('number')!;
    const inner = () => this.number(depth - random.int(1, 2));
    const operand = (): Num => {
      const literal = random.pick([0, 1, 1, 2, 3, -1, -2, 0.5, 1.25]);
      return random.chance(0.4) ? typed(term(literal), number(3, String(literal).split('.')[1]?.length)) : inner();
    };
    const binary = (names: string[], sizeOf: (a: number, b: number) => number) => () => {
      const [a, b] = [inner(), operand()];
      const type = number(sizeOf(a.type.size, b.type.size), Math.max(a.type.places, b.type.places));
      return typed(invoke(a, random.pick(names), b), type);
    };
    const rounded = (value: Num) => {
      const places = random.pick([0, 0, 1, 2]);
      const name = random.pick(['floor', 'ceil', 'round']);
      return typed(invoke(value, name, ...(places ? [places] : [])), number(value.type.size + 1, places));
    };
    const perhapsRounded = (value: Num) => (random.chance(0.5) ? rounded(value) : value);
    const between = (name: string, type: Num['type']) => () => {
      const from = this.instant(depth - 1);
      return from && typed(invoke(from, name, this.instant(depth - 1)), type);
    };

    const value = random.attempt<Num>([
      [5, () => this.path('number')],
      [5, binary(['plus', 'minus'], (a, b) => a + b)],
      [3, binary(['min', 'max'], Math.max)],
      [1.5, binary(['orElse'], Math.max)],
      [1, binary(['remainder'], (a) => a)],
      [
        2,
        () => {
          const a = inner();
          const b = operand();
          if (a.type.places + b.type.places > 4) return undefined;
          const type = number(a.type.size * b.type.size, a.type.places + b.type.places);
          return type.size > LARGEST ? undefined : typed(invoke(a, 'times', b), type);
        },
      ],
      [
        1.5,
        () => {
          const b = operand();
          const a = this.within(inner(), LARGEST / 10 ** b.type.places);
          if (b.code === '0') return undefined;
          return perhapsRounded(typed(invoke(a, 'dividedBy', b), number(a.type.size * 10 ** b.type.places, 4)));
        },
      ],
      [
        0.8,
        () => {
          const a = inner();
          return perhapsRounded(typed(invoke(a, 'sqrt'), number(Math.sqrt(a.type.size) + 1, 4)));
        },
      ],
      [0.8, () => rounded(inner())],
      [
        1.5,
        () => {
          const a = inner();
          return typed(invoke(a, random.pick(['abs', 'negated'])), a.type);
        },
      ],
      [
        1.5,
        () => {
          const [a, b] = [operand(), operand()];
          const type = number(Math.max(a.type.size, b.type.size), Math.max(a.type.places, b.type.places));
          return typed(invoke(this.bool(depth - 1), 'choose', a, b), type);
        },
      ],
      [
        1,
        () => {
          const rows = this.path(['refs', 'members']);
          return rows && typed(invoke(rows, 'size'), number(20));
        },
      ],
      [
        1,
        () => {
          const matrix = this.path('matrix');
          const column = matrix && this.path('row', matrix.type.table);
          return column && typed(invoke(matrix, 'at', column), number(matrix.type.size, matrix.type.places));
        },
      ],
      [
        2.5,
        () => {
          const instant = this.instant(depth - 1);
          const [part, size] = random.pick([
            ['day', 2e4],
            ['weekday', 7],
            ['hour', 23],
            ['minute', 59],
          ] as const);
          return instant && typed(invoke(instant, part), number(size));
        },
      ],
      [
        0.6,
        () => {
          const ours = this.path('refs');
          const theirs = ours && this.path('refs', ours.type.table);
          return theirs && typed(invoke(ours, random.pick(['countIn', 'countNotIn']), theirs), number(20));
        },
      ],
      [0.8, () => this.#folded(depth)],
      [2, () => this.#workingTime(depth)],
      [0.4, () => typed(built('precompute', [invoke(this.whole(0), 'remainder', 5)], squareOf), number(16))],
      [0.5, between('minutesUntil', number(1e5))],
      [0.5, between('hoursUntil', number(2000, 4))],
      [0.7, () => this.#precomputed(number(4), wholeOf)],
      [0.3, () => this.#precomputed(number(2, 2), quartersOf, exported('decimal', 2))],
    ]);
    return this.within(value, LARGEST);
  }

  /** The slots that a worker is away for are breaks, as whole numbers and as instants. */
  #workingTime(depth: number): Num | undefined {
    const random = this.#random;
    const breaks = this.path('refs', 'slots');
    const method = random.pick(['earliestStart', 'end', 'workBetween']);
    const instant = random.chance(0.4) ? this.instant(0) : undefined;
    if (!breaks) return undefined;
    if (instant) {
      const minutes = invoke(this.within(this.number(0), 7), 'times', 120);
      const second = method === 'workBetween' ? this.instant(0) : minutes;
      const result = invoke(exported('calendar', breaks, 'opens', 'closes'), method, instant, second);
      return typed(method === 'workBetween' ? result : invoke(instant, 'minutesUntil', result), number(1e5));
    }
    const [time, other] = [this.whole(depth - 1), this.whole(0)];
    const size = time.type.size + other.type.size + (this.#tables.slots!.hour!.type as Num['type']).size + 3;
    return typed(invoke(exported('calendar', breaks, 'day', 'hour'), method, time, other), number(size));
  }

  instant(depth: number): Typed<'instant'> | undefined {
    const first = this.path('instant');
    if (!first || depth <= 0 || this.#random.chance(0.5)) return first;
    if (this.#random.chance(0.3)) {
      const days = this.#random.chance(0.5) ? this.#random.int(-6, 6) : this.within(this.whole(0), 7);
      return typed(invoke(first, this.#random.pick(['plusDays', 'plusWorkingDays']), days), first.type);
    }
    const name = this.#random.pick(['min', 'max', 'orElse', 'plusMinutes', 'plusMinutes']);
    const minutes = () => (this.#random.chance(0.5) ? 240 : this.within(this.whole(depth - 1), 1000));
    return typed(invoke(first, name, name === 'plusMinutes' ? minutes() : this.instant(depth - 1)), first.type);
  }

  bool(depth: number): Typed<'bool'> {
    const random = this.#random;
    const inner = () => this.bool(depth - 1);
    const deep = depth > 0 ? 1 : 0;

    const test = random.attempt<Term>([
      [2, () => this.path('bool')],
      [3, () => invoke(this.number(depth - 1), random.pick(COMPARISONS), random.pick([0, 1, 2, 2, 1.5]))],
      [3, () => this.comparison(this, random.chance(0.6) ? COMPARISONS : ['eq'], depth - 1)],
      [
        0.5,
        () => {
          const text = this.path('text');
          return text && invoke(text, random.pick(['eq', 'ne']), random.pick([...TEXTS, 'unheard of']));
        },
      ],
      [1, () => invoke(this.path(['number', 'row', 'text', 'instant', 'bool'])!, 'isNull')],
      [0.5 * deep, () => invoke(this.value(depth - 1), 'isNull')],
      [0.4, () => invoke(this.number(depth - 1), 'oneOf', random.subset([0, 1, 2, 3, 1.5]))],
      [
        0.4,
        () => {
          const row = this.path('row');
          return (
            row &&
            invoke(get(row, 'id'), random.pick(COMPARISONS.slice(2)), get(this.path('row', row.type.table)!, 'id'))
          );
        },
      ],
      [1.5, () => this.setTest(this)],
      [0.3, () => this.#precomputed(BOOL, isEven, exported('bool'))],
      [3 * deep, () => invoke(inner(), random.pick(['and', 'or']), inner())],
      [1.5 * deep, () => invoke(inner(), 'not')],
      [
        0.5 * deep,
        () => invoke(inner(), random.pick(['eq', 'orElse']), random.chance(0.5) ? inner() : random.chance(0.5)),
      ],
    ]);
    return typed(test, BOOL);
  }

  /** Compares a value of ours with one of `other`'s, by one of `operators` that suits their type. */
  comparison(other: Expressions, operators: readonly string[], depth: number): Term | undefined {
    const operator = this.#random.pick(operators);
    const ordered = () => (this.#random.chance(0.2) ? this.instant(depth) : this.number(depth));
    const left = operator === 'eq' || operator === 'ne' ? this.value(depth) : ordered();
    const right = left && (other.twin(left) ?? other.like(left.type, depth));
    if (!right || right.code === left.code || (left.type.kind === 'bool' && operator === 'ne')) return undefined;
    return invoke(left, operator, right);
  }

  /** Often, the same path as `value` from another argument: `b.slot.day` for `a.slot.day`. */
  twin<T extends Typed>(value: T): T | undefined {
    const isTwin = ([, { code, type }]: [number, Typed]) =>
      code !== value.code &&
      code.slice(1) === value.code.slice(1) &&
      type.kind === value.type.kind &&
      (type as any).table === (value.type as any).table &&
      (type as any).places === (value.type as any).places;
    const twins = this.#paths.filter(isTwin);
    return twins.length > 0 && this.#random.chance(0.7) ? (this.#random.pick(twins)[1] as T) : undefined;
  }

  /** Tests a set of ours against a row or a set of `other`'s. */
  setTest(other: Expressions): Term | undefined {
    const rows = this.path(['refs', 'members']);
    if (!rows) return undefined;
    const name = rows.type.kind === 'refs' ? this.#random.pick(['contains', 'containsAll', 'intersects']) : 'contains';
    const operand = other.path(name === 'contains' ? 'row' : 'refs', rows.type.table);
    return operand && invoke(rows, name, operand);
  }

  /** The member is the argument after ours. */
  #folded(depth: number): Num | undefined {
    const rows = this.path('refs');
    if (!rows || this.#arity > 10) return undefined;
    const inner = new Expressions(this.#random, this.#tables, [rowOf(rows.type.table)], this.#arity);
    const value = inner.within(inner.number(Math.min(depth - 1, 1)), LARGEST / 100);
    const offset = this.within(this.whole(0), 7);
    const body = this.#random.chance(0.3) ? invoke(value, 'plus', offset) : value;
    const type = number(20 * (value.type.size + 7), value.type.places);
    return typed(invoke(rows, this.#random.pick(['min', 'max', 'sum']), nested(this.#arity, body)), type);
  }

  #precomputed<T extends Type>(type: T, compute: unknown, ...declaration: Term[]) {
    const rows = this.#random.times(1, 2, () => this.path('row'));
    return rows[0] && typed(built('precompute', rows, compute, ...declaration), type);
  }
}
