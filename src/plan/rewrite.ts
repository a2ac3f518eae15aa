// Taking expressions apart and putting them together again.
import { abs, binary, not, select } from './algebra.js';
import { compileExpr } from './evaluate.js';
import type { Expr, Sym } from './expr.js';
import { operandsOf, partsOf, symbolsOf } from './graph.js';
import { isSafe, spanOf } from './intervals.js';
import { cellAt, combinationsOf, lazy, member, read, root, shared } from './lookups.js';

/** The most values of one symbol that are worth going through at load. */
export const MOST_ENUMERATED = 1 << 20;

/** `expr` with each operand changed. */
export function mapOperands(expr: Expr, change: (operand: Expr) => Expr): Expr {
  const before = operandsOf(expr);
  const operands = before.map((operand) => change(operand));
  if (operands.every((operand, at) => operand === before[at])) return expr;
  const [first, second, third] = operands as [Expr, Expr, Expr];
  switch (expr.kind) {
    case 'symbol':
    case 'constant':
      return expr;
    case 'read':
      return read(expr.array, first);
    case 'cell':
      return cellAt(first, expr.cell, expr);
    case 'binary':
      return binary(expr.operator, first, second);
    case 'abs':
      return abs(first);
    case 'not':
      return not(first);
    case 'select':
      return select(first, second, third);
    case 'root':
      return root(first, expr.scale, second, expr.rounding);
    case 'member':
      return member(expr.lists, first, second);
    case 'shared':
      return shared(expr.lists, first, expr.otherLists, second);
    case 'lazy':
      return lazy(expr.table, first);
  }
}

/** A function that replaces the outermost parts for which `replace` has an answer. No answer may widen a range. */
export function rewriter(replace: (part: Expr) => Expr | undefined): (expr: Expr) => Expr {
  const done = new Map<Expr, Expr>();
  return function rewrite(expr): Expr {
    let result = done.get(expr);
    if (!result) done.set(expr, (result = replace(expr) ?? mapOperands(expr, rewrite)));
    return result;
  };
}

export function substitution(replacements: ReadonlyMap<Expr, Expr>): (expr: Expr) => Expr {
  return rewriter((part) => replacements.get(part));
}

/** Applies `visit` to each row that a row value chooses between, and makes the same choice between the results. */
export function overArms(row: Expr, visit: (arm: Expr) => Expr): Expr {
  if (row.kind === 'select') return select(row.test, overArms(row.then, visit), overArms(row.otherwise, visit));
  if (row.kind === 'read') return overArms(row.index, (arm) => visit(read(row.array, arm)));
  return visit(row);
}

/** The one symbol that `expr` depends on, if its values can all be tried at load. */
export function soleSymbolOf(expr: Expr): Sym | undefined {
  const [only, another] = symbolsOf(expr);
  if (!only || another || spanOf(only) > MOST_ENUMERATED) return undefined;
  return [...partsOf([expr])].every((part) => part.kind !== 'lazy' && part.kind !== 'cell' && isSafe(part))
    ? only
    : undefined;
}

/** The value of `expr` for each combination of one or two symbols, in the order that `pack` numbers them. */
export function enumerate(expr: Expr, symbols: readonly Sym[]): Float64Array {
  const evaluate = compileExpr(expr, (symbol) => symbols.indexOf(symbol));
  const [outer, inner = { min: 0, max: 0 }] = symbols as [Sym, Sym?];
  const values = new Float64Array(combinationsOf(symbols));
  const slots = new Float64Array(2);
  let at = 0;
  for (let first = outer.min; first <= outer.max; first++) {
    slots[0] = first;
    for (let second = inner.min; second <= inner.max; second++) {
      slots[1] = second;
      values[at++] = evaluate(slots) + 0;
    }
  }
  return values;
}
