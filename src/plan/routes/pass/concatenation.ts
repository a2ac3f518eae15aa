// Where a step only adds amounts and takes extremes, it is a matrix in the (max, +) algebra, and any run of steps is the
// product of theirs. For a time, a busy time and a latest departure that product is Vidal's duration segment.
import { add, constant, isOperation, max, mul, sub, symbol, ZERO } from '../../ir/algebra.js';
import type { Expr, Sym } from '../../ir/expr.js';
import { magnitudeOf } from '../../ir/intervals.js';
import { attempt, Unfit, type Concatenation, type Pass } from '../plan.js';
import type { Subject } from '../reader.js';
import { readsOnly } from '../terms.js';

/** The greatest of each input plus its amount. Input `i` is carried value `i` times its sign, and the one after those is 0. */
type Row = ReadonlyMap<number, Expr>;

/** Every choice of signs is tried. */
const MOST_VALUES = 5;
/** Minus infinity, with room to add a route's worth of amounts to it. */
const LOWEST = -(2 ** 50);
const GREATEST_VALUE = 2 ** 46;

function greatest(rows: readonly Row[]): Row {
  const result = new Map<number, Expr>();
  for (const [input, amount] of rows.flatMap((row) => [...row]))
    result.set(input, max(result.get(input) ?? amount, amount));
  return result;
}

function shifted(row: Row, by: Expr): Row {
  return new Map([...row].map(([input, amount]) => [input, add(amount, by)]));
}

/** Undefined unless the pass charges nothing between the first stop and the last, and its step is such a matrix. */
export function concatenationOf(
  subject: Subject,
  { values, terms }: Pick<Pass, 'values' | 'terms'>,
): Concatenation | undefined {
  const fits =
    values.length <= MOST_VALUES &&
    values.every(({ source, symbol }) => source === 'previous' && magnitudeOf(symbol) < GREATEST_VALUE) &&
    terms.every(({ penalty }) => penalty.middle === ZERO);
  const carried = values.map(({ symbol }) => symbol);
  for (let negated = 0; fits && values.length > 0 && negated < 2 ** values.length; negated++) {
    const signs = values.map((_, at) => ((negated >> at) & 1 ? -1 : 1));
    const step = attempt(() =>
      values.map(({ value }, at) => rowOf(value.middle, signs[at]!, { subject, carried, signs })),
    );
    if (step) return productOf(step, carried, signs);
  }
  return undefined;
}

/** `expr` times `sign`. */
function rowOf(
  expr: Expr,
  sign: number,
  inputs: { subject: Subject; carried: readonly Expr[]; signs: readonly number[] },
): Row {
  const { subject, carried, signs } = inputs;
  const isAmount = (part: Expr) => readsOnly(part, subject.owner, subject.from, subject.to);
  if (isAmount(expr)) return new Map([[carried.length, mul(expr, sign)]]);
  if (signs[carried.indexOf(expr)] === sign) return new Map([[carried.indexOf(expr), ZERO]]);
  if (isOperation(expr, sign > 0 ? 'max' : 'min'))
    return greatest([expr.left, expr.right].map((part) => rowOf(part, sign, inputs)));
  if (isOperation(expr, 'add') || isOperation(expr, 'sub')) {
    const rightSign = isOperation(expr, 'add') ? sign : -sign;
    const { left, right } = expr as Expr & { kind: 'binary' };
    if (isAmount(right)) return shifted(rowOf(left, sign, inputs), mul(right, rightSign));
    if (isAmount(left)) return shifted(rowOf(right, rightSign, inputs), mul(left, sign));
  }
  throw new Unfit();
}

function productOf(step: readonly Row[], carried: readonly Sym[], signs: readonly number[]): Concatenation {
  const stepOf = (input: number): Row => step[input] ?? new Map([[input, ZERO]]);
  const signed = (input: number) => (input < carried.length ? mul(carried[input]!, signs[input]!) : ZERO);
  const rows = carried.map((_, output) => {
    const reached = new Set([output]);
    for (const input of reached) for (const earlier of stepOf(input).keys()) reached.add(earlier);
    const entries = [...reached].map((input) => ({
      input,
      symbol: symbol('entry', { min: 2 * LOWEST, max: -LOWEST }),
    }));
    const longer = greatest(entries.map(({ input, symbol }) => shifted(stepOf(input), symbol)));
    const result = entries.map(({ input, symbol }) => add(symbol, signed(input))).reduce(max);
    return {
      entries: entries.map(({ input, symbol }) => ({
        symbol,
        empty: input === output ? 0 : LOWEST,
        longer: longer.get(input) ?? constant(LOWEST),
      })),
      result: signs[output]! > 0 ? result : sub(ZERO, result),
    };
  });
  return { entries: rows.flatMap(({ entries }) => entries), results: rows.map(({ result }) => result) };
}
