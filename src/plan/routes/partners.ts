// Pairs of elements of which one reads the other, as a delivery reads its pickup. An element has at most one partner.
import { NONE } from '../../problem/dataset.js';
import { enumerate, soleSymbolOf } from '../evaluate/enumerate.js';
import { constant, ONE, select, ZERO } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { rangeOfValues } from '../ir/intervals.js';
import { rewriter } from '../ir/rewrite.js';
import { Unfit } from './plan.js';

export class Partners {
  /** For each element, its partner or NONE. */
  readonly rows: Int32Array;

  constructor(private readonly element: Sym) {
    this.rows = new Int32Array(element.max + 1).fill(NONE);
  }

  /**
   * Pairs each element for which `applies` holds with the row that its facts lead to, unless that is null. Says whether
   * that row is always the element itself. Throws, with nothing changed, if the pairs do not agree with those so far.
   */
  pairWith(row: Expr, applies: Expr = ONE): 'itself' | 'partner' {
    const { element } = this;
    if (soleSymbolOf(row) !== element) throw new Unfit();
    const others = enumerate(select(applies, row, constant(NONE)), [element]);
    if (others.every((other, own) => other === own || other === NONE)) return 'itself';
    const rows = this.rows.slice();
    others.forEach((other, own) => {
      if (other === NONE || rows[own] === other) return;
      if (other === own || rows[own] !== NONE || rows[other] !== NONE) throw new Unfit();
      [rows[own], rows[other]] = [other, own];
    });
    this.rows.set(rows);
    return 'partner';
  }

  /** Puts a constant for each part that is the same for all elements with no partner. */
  forSingles(expr: Expr): Expr {
    const { element, rows } = this;
    if (!rows.includes(NONE)) return ZERO;
    return rewriter((part) => {
      if (soleSymbolOf(part) !== element) return undefined;
      const { min, max } = rangeOfValues(enumerate(part, [element]).filter((_, row) => rows[row] === NONE));
      return min === max ? constant(min) : part;
    })(expr);
  }
}
