// Says when a test holds as alternatives of linear inequalities over the tasks' times.
import {
  add,
  and,
  binary,
  constant,
  div,
  isOperation,
  lt,
  mul,
  not,
  ONE,
  or,
  selectTest,
  sub,
  ZERO,
} from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { symbolsOf } from '../ir/graph.js';
import { difference, sumOf } from '../ir/linear.js';
import { mapOperands, rewriter } from '../ir/rewrite.js';

/** The sum of `rest` and of each time by its factor. A factor is NaN where the sum is not linear in that time. */
export interface TimeSum {
  readonly factors: readonly number[];
  readonly rest: Expr;
}

/** The guard, which reads no time, holds, and each sum is above 0. */
export interface Clause {
  readonly guard: Expr;
  readonly sums: readonly TimeSum[];
}

const MOST_CLAUSES = 64;
const MOST_STEPS = 2000;

export const readsAny = (expr: Expr, times: readonly Sym[]): boolean => times.some((time) => symbolsOf(expr).has(time));

/** Cancels like terms, as in `start < start + length`, and tests a choice between values in each of its arms. */
export const simplified = (root: Expr): Expr => {
  const simplify: (expr: Expr) => Expr = rewriter((part) => {
    const expr = mapOperands(part, simplify);
    if (expr.kind !== 'binary') return expr;
    const { operator, left, right } = expr;
    if ((operator === 'eq' || operator === 'ne') && left.kind === 'select' && right.kind === 'constant')
      return selectTest(left.test, binary(operator, left.then, right), binary(operator, left.otherwise, right));
    if (operator !== 'sub' && operator !== 'lt' && operator !== 'le') return expr;
    const { terms, offset } = difference(left, right);
    const gap = add(sumOf(terms), offset);
    if (symbolsOf(gap).size === symbolsOf(expr).size) return expr;
    return operator === 'sub' ? gap : binary(operator, gap, ZERO);
  });
  return simplify(root);
};

export function timeSumOf(expr: Expr, times: readonly Sym[]): TimeSum {
  const { terms, offset } = difference(expr, ZERO);
  const factors = times.map(() => 0);
  let rest = constant(offset);
  for (const [term, factor] of terms) {
    const part = readsAny(term, times) ? termSumOf(term, times) : { factors: [], rest: term };
    part.factors.forEach((each, at) => (factors[at]! += factor * each));
    rest = add(rest, mul(part.rest, factor));
  }
  return { factors, rest };
}

/** A division stays linear where the times move by whole multiples of the divisor, as instants with a step do. */
function termSumOf(term: Expr, times: readonly Sym[]): TimeSum {
  if (term.kind === 'symbol') return { factors: times.map((time) => Number(time === term)), rest: ZERO };
  if (isOperation(term, 'div') && term.right.kind === 'constant' && term.right.value > 0) {
    const { value } = term.right;
    const { factors, rest } = timeSumOf(term.left, times);
    if (factors.every((factor) => factor % value === 0))
      return { factors: factors.map((factor) => factor / value), rest: div(rest, value) };
  }
  return { factors: times.map((time) => (symbolsOf(term).has(time) ? NaN : 0)), rest: ZERO };
}

class TooManyClauses extends Error {}

const areSame = (one: TimeSum, other: TimeSum) =>
  one.rest === other.rest && one.factors.every((factor, at) => Object.is(factor, other.factors[at]));

/** Clauses with the same sums become one. */
function merged(clauses: readonly Clause[]): Clause[] {
  const kept: Clause[] = [];
  for (const { guard, sums } of clauses) {
    const at = kept.findIndex(
      (other) => other.sums.length === sums.length && sums.every((sum, at) => areSame(sum, other.sums[at]!)),
    );
    if (at < 0) kept.push({ guard, sums });
    else kept[at] = { guard: or(kept[at]!.guard, guard), sums };
  }
  if (kept.length > MOST_CLAUSES) throw new TooManyClauses();
  return kept;
}

class Clauses {
  private readonly known = new Map<Expr, Clause[]>();

  constructor(private readonly times: readonly Sym[]) {}

  of(test: Expr): Clause[] {
    return merged(this.split(test));
  }

  private positive(expr: Expr): Clause[] {
    if (this.known.size > MOST_STEPS) throw new TooManyClauses();
    if (!this.known.has(expr)) this.known.set(expr, merged(this.splitPositive(expr)));
    return this.known.get(expr)!;
  }

  private split(test: Expr): Clause[] {
    if (!readsAny(test, this.times)) return test === ZERO ? [] : [{ guard: test, sums: [] }];
    if (test.kind === 'select') return this.choice(test.test, this.of(test.then), this.of(test.otherwise));
    if (test.kind === 'not') {
      const { operand } = test;
      if (isOperation(operand, 'and')) return [...this.of(not(operand.left)), ...this.of(not(operand.right))];
      return this.positive(sub(ONE, operand));
    }
    if (test.kind !== 'binary') return this.positive(test);
    const { operator, left, right } = test;
    const atMost = (low: Expr, high: Expr) => this.positive(add(sub(high, low), 1));
    if (operator === 'and') return this.both(this.of(left), this.of(right));
    if (operator === 'or') return [...this.of(left), ...this.of(right)];
    if (operator === 'lt') return this.positive(sub(right, left));
    if (operator === 'le') return atMost(left, right);
    if (operator === 'eq') return this.both(atMost(left, right), atMost(right, left));
    if (operator === 'ne') return [...this.positive(sub(left, right)), ...this.positive(sub(right, left))];
    return this.positive(test);
  }

  private both(ones: readonly Clause[], others: readonly Clause[]): Clause[] {
    if (ones.length * others.length > MOST_CLAUSES) throw new TooManyClauses();
    return ones
      .flatMap((one) =>
        others.map((other) => ({ guard: and(one.guard, other.guard), sums: [...one.sums, ...other.sums] })),
      )
      .filter(({ guard }) => guard !== ZERO);
  }

  private choice(test: Expr, then: readonly Clause[], otherwise: readonly Clause[]): Clause[] {
    const arm = (when: Expr, clauses: readonly Clause[]) =>
      clauses.length > 0 ? this.both(this.of(when), clauses) : [];
    return [...arm(test, then), ...arm(not(test), otherwise)];
  }

  private splitPositive(expr: Expr): Clause[] {
    if (expr.min > 0 || expr.max <= 0 || !readsAny(expr, this.times)) return this.of(lt(ZERO, expr));
    const { terms, offset } = difference(expr, ZERO);
    for (const [term, factor] of terms) {
      if (!readsAny(term, this.times)) continue;
      const others = add(sumOf(terms.filter(([other]) => other !== term)), offset);
      const cases = this.casesOf(term, factor, others);
      if (cases) return cases;
    }
    const sum = timeSumOf(expr, this.times);
    return sum.factors.every((factor) => factor === 0) ? this.of(lt(ZERO, sum.rest)) : [{ guard: ONE, sums: [sum] }];
  }

  /** Of `factor * term + others > 0`, for a term that is not linear but is so in pieces. */
  private casesOf(term: Expr, factor: number, others: Expr): Clause[] | undefined {
    const withArm = (arm: Expr) => this.positive(add(mul(arm, factor), others));
    const ofExtreme = (isMax: boolean, one: Expr, other: Expr) =>
      isMax === factor > 0 ? [...withArm(one), ...withArm(other)] : this.both(withArm(one), withArm(other));
    if (term.kind === 'select') return this.choice(term.test, withArm(term.then), withArm(term.otherwise));
    if (term.kind === 'abs') return ofExtreme(true, term.operand, sub(ZERO, term.operand));
    if (term.kind !== 'binary') return undefined;
    const { operator, left, right } = term;
    if (operator === 'max' || operator === 'min') return ofExtreme(operator === 'max', left, right);
    if (['lt', 'le', 'eq', 'ne', 'and', 'or'].includes(operator)) return this.choice(term, withArm(ONE), withArm(ZERO));
    if (operator === 'div' && right.kind === 'constant' && right.value > 0 && Math.abs(factor) === 1) {
      const scaled = mul(factor > 0 ? add(others, -1) : others, right.value);
      if (!readsAny(others, this.times))
        return this.positive(factor > 0 ? add(add(left, scaled), 1) : sub(scaled, left));
    }
    const isProduct = operator === 'mul' && others === ZERO && factor > 0 && Math.max(left.min, right.min) >= 0;
    return isProduct ? this.both(this.positive(left), this.positive(right)) : undefined;
  }
}

/** The test holds where any of the clauses does. Undefined if they would be too many. */
export function clausesOf(test: Expr, times: readonly Sym[]): Clause[] | undefined {
  try {
    return new Clauses(times).of(test);
  } catch (error) {
    if (error instanceof TooManyClauses) return undefined;
    throw error;
  }
}
