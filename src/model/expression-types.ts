// What a callback sees, once, when the model is built. A null operand makes a result null unless said otherwise.
import type { AnyField, Id, KindOf, Schema, TargetOf } from './data-types.js';

declare const holds: unique symbol;

/** Anything that stands for a value in a callback. */
export interface Expression<Holds = unknown> {
  readonly [holds]: Holds;
}

interface Comparable<Self, Operand> {
  eq(other: Operand): Bool;
  ne(other: Operand): Bool;
  isNull(): Bool;
  /** This value, or `fallback` where it is null: `visit.previous.end.orElse(0)`. */
  orElse(fallback: Operand): Self;
}

interface Listed<Operand> {
  /** Whether it equals any of these: `shift.start.weekday().oneOf([6, 7])`. */
  oneOf(values: readonly Operand[]): Bool;
  /** The same as `oneOf`. */
  in(values: readonly Operand[]): Bool;
}

interface Ranked<Operand> {
  lt(other: Operand): Bool;
  lte(other: Operand): Bool;
  gt(other: Operand): Bool;
  gte(other: Operand): Bool;
}

interface Ordered<Self, Operand> extends Comparable<Self, Operand>, Ranked<Operand>, Listed<Operand> {
  min(other: Operand): Self;
  max(other: Operand): Self;
}

export type NumLike = Num | number;

/** An exact number: `used.minus(computer.cpu).max(0)`. */
export interface Num extends Expression<'number'>, Ordered<Num, NumLike> {
  plus(other: NumLike): Num;
  minus(other: NumLike): Num;
  times(other: NumLike): Num;
  /** Rounded to 4 places, unless `floor`, `ceil` or `round` follows directly. Null for a divisor of 0. */
  dividedBy(other: NumLike): Num;
  remainder(other: NumLike): Num;
  abs(): Num;
  negated(): Num;
  /** Rounded like `dividedBy`. Null for a negative number. */
  sqrt(): Num;
  floor(places?: number): Num;
  ceil(places?: number): Num;
  /** Halves go up. */
  round(places?: number): Num;
  /** The whole numbers from this one to `last`, both included, for `flatten`: `stay.first.through(stay.last)`. */
  through(last: NumLike): Collection<Num>;
}

/** A condition: `a.slot.eq(b.slot).and(a.room.eq(b.room))`. */
export interface Bool extends Expression<'bool'>, Comparable<Bool, Bool | boolean> {
  and(other: Bool): Bool;
  or(other: Bool): Bool;
  not(): Bool;
  /** The conditional: `shift.night.choose(2, 1)`. */
  choose(then: NumLike, otherwise: NumLike): Num;
  choose(then: Bool | boolean, otherwise: Bool | boolean): Bool;
  choose(then: Text | string, otherwise: Text | string): Text;
  choose(then: Instant | Date, otherwise: Instant | Date): Instant;
  choose<R extends AnyRow>(then: R, otherwise: NoInfer<R>): R;
}

/** A text or an id: `room.id.eq('lab')`. Only the ids of one table have an order: numbers first, then strings. */
export interface Text extends Expression<'text'>, Comparable<Text, Text | Id>, Listed<Text | Id>, Ranked<Text> {}

/** An instant, a Date, or an ISO 8601 string with an offset. */
export type InstantLike = Instant | Date | string;

/** A moment in time: `first.end.hoursUntil(second.start).lt(11)`. */
export interface Instant extends Expression<'instant'>, Ordered<Instant, InstantLike> {
  plusMinutes(minutes: NumLike): Instant;
  /** The same time on the zone's clocks, so many days later. */
  plusDays(days: NumLike): Instant;
  /** As `plusDays`, but counts only Monday to Friday. 0 days from a weekend is the Monday after it. */
  plusWorkingDays(days: NumLike): Instant;
  /** Whole minutes, rounded down. */
  minutesUntil(later: InstantLike): Num;
  /** Hours to 4 places. */
  hoursUntil(later: InstantLike): Num;
  /** Days since 1970-01-01 in the field's zone. */
  day(): Num;
  /** 1 for Monday to 7 for Sunday. */
  weekday(): Num;
  hour(): Num;
  minute(): Num;
}

export type AnyRow = Expression<{ table: unknown }>;
export type TableOf<R> = R extends Expression<{ table: infer T }> ? T : never;

interface RowMethods<S extends Schema, T extends keyof S>
  extends Expression<{ table: T }>, Comparable<Row<S, T>, Expression<{ table: T }>> {
  eq(other: Expression<{ table: T }> | Id): Bool;
  ne(other: Expression<{ table: T }> | Id): Bool;
}

/** A row of table `T`, with an expression for each of its fields. */
export type Row<S extends Schema, T extends keyof S> = RowMethods<S, T> & {
  readonly [F in keyof S[T]]: Traced<S, T, S[T][F]>;
};

type Traced<S extends Schema, T extends keyof S, F extends AnyField> = {
  number: Num;
  shadow: Num;
  bool: Bool;
  boolShadow: Bool;
  instantShadow: Instant;
  rowShadow: Row<S, TargetOf<F> & keyof S>;
  text: Text;
  instant: Instant;
  sibling: Row<S, T>;
  row: Row<S, TargetOf<F> & keyof S>;
  refs: Refs<Row<S, TargetOf<F> & keyof S>> & FieldsOfEach<S[TargetOf<F> & keyof S]>;
  members: Members<Row<S, TargetOf<F> & keyof S>> & FieldsOfEach<S[TargetOf<F> & keyof S]>;
  matrix: Matrix<Row<S, TargetOf<F> & keyof S>>;
}[KindOf<F> & FieldKind];

/** A field of each member of a set, for `max`, `min` and `sum` in the formula of a shadow: `max(job.after.end)`. */
export type Each<Value> = Expression<{ each: Value }>;

type FieldsOfEach<Table extends Schema[string]> = {
  readonly [F in keyof Table as string extends F ? never : Exclude<F, keyof Refs<unknown>>]: Each<
    KindOf<Table[F]> extends 'number' | 'shadow'
      ? Num
      : KindOf<Table[F]> extends 'instant' | 'instantShadow'
        ? Instant
        : unknown
  >;
};

export type ShadowKind = 'shadow' | 'boolShadow' | 'instantShadow' | 'rowShadow';
type FieldKind =
  ShadowKind | 'number' | 'bool' | 'text' | 'instant' | 'sibling' | 'row' | 'refs' | 'members' | 'matrix';

/** What `flatten` can open into one `Element` after another. */
export type Collection<Element> = Expression<{ element: Element }>;

/** The rows in a list variable or an inverse: `van.route.size()`. */
export interface Members<R> extends Collection<R> {
  contains(row: R): Bool;
  size(): Num;
  /** The member whose `ref` leads to this row, or null, in the inverse of a `ref`: `from.roads.at(to).minutes`. */
  at(row: AnyRow): R;
  /** The greatest value that is not null, or else null: `job.after.max((earlier) => earlier.end)`. */
  max<V extends Num | Instant>(value: (member: R) => V): V;
  min<V extends Num | Instant>(value: (member: R) => V): V;
  sum(value: (member: R) => NumLike): Num;
}

/** A set of rows from the data: `employee.skills.containsAll(shift.needs)`. */
export interface Refs<R> extends Members<R> {
  containsAll(other: Refs<R>): Bool;
  intersects(other: Refs<R>): Bool;
  /** The size of the intersection: `shift.wishes.countIn(nurse.skills)`. */
  countIn(other: Refs<R>): Num;
  /** The size of the difference: `shift.needs.countNotIn(nurse.skills)`. */
  countNotIn(other: Refs<R>): Num;
}

/** One row of a matrix: `from.minutesTo.at(to)`. */
export interface Matrix<R> extends Expression<'matrix'> {
  at(row: R): Num;
}

/** A value gathered over a group. */
export type Collector<Value> = Value & {
  /** Collects only the rows that pass: `count().where(shift.night)`. */
  where(test: Bool): Collector<Value>;
};

/** Whole numbers in a row with none missing, or the missing ones between two runs. Both ends are included. */
export interface RunGap {
  readonly first: Num;
  readonly last: Num;
  readonly length: Num;
}

export interface Run extends RunGap {
  /** How many rows are in the run, duplicates included. */
  readonly count: Num;
}

/** A stretch from `start` up to, but without, `end`. The length of instants is in minutes. */
export interface RangeGap<Point> {
  readonly start: Point;
  readonly end: Point;
  readonly length: Num;
}

export interface ConnectedRange<Point> extends RangeGap<Point> {
  readonly count: Num;
  /** The most intervals that overlap at one point. */
  readonly peak: Num;
}

/** Runs or ranges, to be opened by `flatten`. */
export interface Spans<Span, Gap> extends Collection<Span> {
  gaps(): Collection<Gap>;
}
