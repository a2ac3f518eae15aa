// The formulas of shadows that read each other, lowered before anything is known of their values.
import type { ShadowNode } from '../../model/nodes.js';
import { or, symbol } from '../ir/algebra.js';
import type { Expr, Range, Sym } from '../ir/expr.js';
import { symbolsOf } from '../ir/graph.js';
import { FLAG } from '../ir/intervals.js';
import { shadowKey } from '../layout.js';
import type { Context } from '../lower/fields.js';
import { totalsIn } from './folds.js';
import { FormulaReader, type Nullable } from './formula-reader.js';

/** One read of a shadow of the group. */
export interface Unknown {
  readonly shadow: number;
  /** The symbols that decide which row it reads. */
  readonly through: ReadonlySet<Sym>;
}

export class Recurrence {
  readonly results: readonly Nullable[];
  readonly unknowns = new Map<Sym, Unknown>();
  readonly totals: ReturnType<typeof totalsIn>;

  constructor(context: Context, shadows: readonly ShadowNode[], range: Range, nullable: readonly boolean[]) {
    const keys = shadows.map(({ table, field }) => shadowKey(table, field));
    const guess = (key: string, row: Nullable): Nullable | undefined => {
      const shadow = keys.indexOf(key);
      if (shadow < 0) return undefined;
      const value = symbol('unknown', range);
      this.unknowns.set(value, { shadow, through: symbolsOf(row.value) });
      return { value, isNull: nullable[shadow] ? or(row.isNull, symbol('unknown', FLAG)) : row.isNull };
    };
    const readers = shadows.map((shadow) => new FormulaReader(context, shadow, { guess }));
    this.results = readers.map(({ result }) => result);
    this.totals = totalsIn(readers.flatMap(({ folds }) => folds));
  }

  /** Those inside its folds too. */
  unknownsIn(expr: Expr): Unknown[] {
    return [...symbolsOf(expr)].flatMap((part) => {
      const total = this.totals.get(part)?.total;
      return total ? this.unknownsIn(total.value) : (this.unknowns.get(part) ?? []);
    });
  }
}
