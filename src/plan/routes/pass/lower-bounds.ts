// The least that an expression can come to, whatever values the pass carries.
import { add, conjunctsOf, constant, div, isOperation, max, min, mul, not, select, sub } from '../../ir/algebra.js';
import type { Expr, Sym } from '../../ir/expr.js';
import { partsOf } from '../../ir/graph.js';
import { covers, FLAG } from '../../ir/intervals.js';
import { substitution } from '../../ir/rewrite.js';
import { gathered, readsOnly } from '../terms.js';

/** Each choice within the index of a table doubles the bound's size. */
const MOST_CHOICES = 3;

/** An expression over the known symbols alone that is never more than `expr`. */
export function lowerBoundOf(expr: Expr, known: readonly Sym[], choices = MOST_CHOICES): Expr {
  const isKnown = (part: Expr) => readsOnly(part, ...known);
  const of = (part: Expr) => lowerBoundOf(part, known, choices);
  if (isKnown(expr)) return expr;
  if (expr.kind === 'select') {
    const [then, otherwise] = [of(expr.then), of(expr.otherwise)];
    return isKnown(expr.test) ? select(expr.test, then, otherwise) : min(then, otherwise);
  }
  if (expr.kind === 'binary') {
    const { operator, left, right } = expr;
    if (operator === 'add') return add(of(left), of(right));
    if (operator === 'sub' && isKnown(right)) return sub(of(left), right);
    if (operator === 'div' && isKnown(right) && right.min > 0) return div(of(left), right);
    if (operator === 'mul' && isKnown(right) && right.min >= 0) return mul(of(left), right);
    if (operator === 'mul' && isKnown(left) && left.min >= 0) return mul(left, of(right));
  } else if (choices > 0) {
    // A leg may be known except after a stop that has no place of its own.
    const choice = [...partsOf([expr])].find((part) => part.kind === 'select' && isKnown(part.test) && !isKnown(part));
    if (choice?.kind === 'select') {
      const given = (arm: Expr) =>
        lowerBoundOf(substitution(new Map([[choice, max(arm, choice.min)]]))(expr), known, choices - 1);
      return select(choice.test, given(choice.then), given(choice.otherwise));
    }
  }
  return constant(expr.min);
}

/** Sees more than the range does: that `start - due` is positive behind a filter for `start > due`. */
export function isNeverNegative(expr: Expr, holding: readonly Expr[] = []): boolean {
  if (expr.min >= 0) return true;
  const given = (test: Expr, part: Expr) =>
    isNeverNegative(part, covers(FLAG, test) ? [...holding, ...conjunctsOf(test)] : holding);
  const follows = (test: Expr) =>
    (isOperation(test, 'lt') || isOperation(test, 'le')) && gathered(expr, sub(test.left, test.right)).min >= 0;
  if (holding.some(follows)) return true;
  if (expr.kind === 'select') return given(expr.test, expr.then) && given(not(expr.test), expr.otherwise);
  if (isOperation(expr, 'mul')) return given(expr.left, expr.right) && given(expr.right, expr.left);
  return isOperation(expr, 'add') && isNeverNegative(expr.left, holding) && isNeverNegative(expr.right, holding);
}
