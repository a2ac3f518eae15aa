// Expressions as sums of products, sorted by what each term reads.
import { add, isOperation, mul, not, ONE, sub, ZERO } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { symbolsOf } from '../ir/graph.js';
import { difference, sumOf, type Terms } from '../ir/linear.js';

export const reads = (expr: Expr, ...symbols: Sym[]): boolean => symbols.some((each) => symbolsOf(expr).has(each));

export function readsOnly(expr: Expr, ...symbols: Sym[]): boolean {
  return [...symbolsOf(expr)].every((each) => symbols.includes(each));
}

/** The terms of `expr`, after multiplying out every factor and condition that reads nothing but `outer`. */
export function termsOf(expr: Expr, ...outer: Sym[]): Terms {
  const isOuter = (part: Expr) => readsOnly(part, ...outer);
  const spread = (part: Expr, factor: Expr): Expr => {
    if (isOperation(part, 'add')) return add(spread(part.left, factor), spread(part.right, factor));
    if (isOperation(part, 'sub')) return sub(spread(part.left, factor), spread(part.right, factor));
    if (isOperation(part, 'mul')) {
      if (part.right.kind === 'constant') return mul(spread(part.left, factor), part.right);
      if (isOuter(part.left)) return spread(part.right, mul(factor, part.left));
      if (isOuter(part.right)) return spread(part.left, mul(factor, part.right));
    }
    if (part.kind === 'select' && isOuter(part.test) && !isOuter(part)) {
      return add(spread(part.then, mul(factor, part.test)), spread(part.otherwise, mul(factor, not(part.test))));
    }
    return mul(factor, part);
  };
  const { terms, offset } = difference(spread(expr, ONE), ZERO);
  return offset === 0 ? terms : [...terms, [ONE, offset]];
}

/** `left + right`, with like terms gathered. */
export function gathered(left: Expr, right: Expr): Expr {
  const { terms, offset } = difference(add(left, right), ZERO);
  return add(sumOf(terms), offset);
}

/** The sum of the terms that pass. */
export function sumWhere(terms: Terms, passes: (term: Expr) => boolean = () => true): Expr {
  return sumOf(terms.filter(([term]) => passes(term)));
}

/** Splits a product into the factors that read nothing but `symbol`, and the others. */
export function factorise(term: Expr, symbol: Sym): [own: Expr, rest: Expr] {
  if (readsOnly(term, symbol)) return [term, ONE];
  if (!isOperation(term, 'mul')) return [ONE, term];
  const [left, right] = [factorise(term.left, symbol), factorise(term.right, symbol)];
  return [mul(left[0], right[0]), mul(left[1], right[1])];
}
