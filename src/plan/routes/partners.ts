// Pairs of elements of which one reads the other, as a delivery reads its pickup. An element has at most one partner.
import { NONE } from '../../problem/dataset.js';
import { enumerate, soleSymbolOf } from '../evaluate/enumerate.js';
import { constant, ONE, select } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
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
}
