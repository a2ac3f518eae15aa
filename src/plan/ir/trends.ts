// Which way the value of an expression can move in one tuple, as its symbols move.
import { enumerate, soleSymbolOf } from '../evaluate/enumerate.js';
import type { Expr, Range, Sym } from './expr.js';
import { operandsOf } from './graph.js';
import { spanOf } from './intervals.js';

/** Bits: a value that may do both is erratic. */
export const STEADY = 0;
export const RISES = 1;
export const FALLS = 2;
export const ERRATIC = RISES | FALLS;

const MOST_TRIED = 1 << 16;

/** Those that are not here are steady. `least` is the lowest value that a present tuple can have. */
export type Trends = ReadonlyMap<Sym, { readonly trend: number; readonly least: number }>;

const flipped = (trend: number) => ((trend & RISES) << 1) | (trend >> 1);

/** The trend of a product with a steady factor in this range. */
function scaled(trend: number, factor: Range): number {
  return (factor.max > 0 ? trend : STEADY) | (factor.min < 0 ? flipped(trend) : STEADY);
}

export function trendOf(root: Expr, trends: Trends): number {
  const known = new Map<Expr, number>();
  const of = (expr: Expr): number => {
    if (!known.has(expr)) {
      const trend = expr.kind === 'symbol' ? (trends.get(expr)?.trend ?? STEADY) : fromOperands(expr, of);
      known.set(expr, trend === ERRATIC ? byTrial(expr, trends) : trend);
    }
    return known.get(expr)!;
  };
  return of(root);
}

function fromOperands(expr: Expr, of: (operand: Expr) => number): number {
  if (operandsOf(expr).every((operand) => of(operand) === STEADY)) return STEADY;
  switch (expr.kind) {
    case 'not':
      return flipped(of(expr.operand));
    case 'abs':
      return scaled(of(expr.operand), expr.operand);
    case 'root':
      return of(expr.radicand) | flipped(of(expr.divisor));
    case 'select': {
      const { test, then, otherwise } = expr;
      return (
        of(then) | of(otherwise) | scaled(of(test), { min: then.min - otherwise.max, max: then.max - otherwise.min })
      );
    }
    case 'binary': {
      const { operator, left, right } = expr;
      if (operator === 'mul') return scaled(of(left), right) | scaled(of(right), left);
      if (operator === 'div') return of(right) === STEADY ? scaled(of(left), right) : ERRATIC;
      if (operator === 'sub') return of(left) | flipped(of(right));
      if (operator === 'lt' || operator === 'le') return flipped(of(left)) | of(right);
      return operator === 'eq' || operator === 'ne' || operator === 'rem' ? ERRATIC : of(left) | of(right);
    }
    default:
      return ERRATIC;
  }
}

/** A function of one symbol, such as the pairs among n rows, can be tried on all its values. */
function byTrial(expr: Expr, trends: Trends): number {
  const symbol = soleSymbolOf(expr);
  if (!symbol || spanOf(symbol) > MOST_TRIED) return ERRATIC;
  const { trend, least } = trends.get(symbol)!;
  const values = enumerate(expr, [symbol]);
  let slope = STEADY;
  for (let at = Math.max(least - symbol.min, 0) + 1; at < values.length; at++) {
    if (values[at] !== values[at - 1]) slope |= values[at]! > values[at - 1]! ? trend : flipped(trend);
  }
  return slope;
}
