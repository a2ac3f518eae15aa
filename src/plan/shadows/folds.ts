// The folds of a formula: loops over sets of any size, and over those that the solver changes.
import type { FoldOperator } from '../../model/nodes.js';
import { constant, not, ONE, or, select, symbol, ZERO } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { symbolsOf } from '../ir/graph.js';
import { sizesOf } from '../ir/lookups.js';
import type { Fold, FoldTotal, SetHop } from '../ir/plan.js';
import type { Context } from '../lower/fields.js';
import type { Value } from '../lower/values.js';

type Nullable = Pick<Value, 'value' | 'isNull'>;

/** The formula itself, or the body of one of its folds. */
interface Block {
  readonly member: Sym | undefined;
  readonly folds: Fold[];
  /** 1 if a shadow that it reads is looped. */
  looped: Expr;
}

/** Gathers the folds of a formula while that is lowered. */
export class FoldBuilder {
  readonly formula: Block = { member: undefined, folds: [], looped: ZERO };
  private readonly open = [this.formula];

  constructor(private readonly context: Context) {}

  /** The flag goes to the outermost block that can work it out, so that it counts where a set is empty. */
  noteLooped(flag: Expr): void {
    const symbols = symbolsOf(flag);
    const binds = ({ member, folds }: Block) =>
      (member !== undefined && symbols.has(member)) ||
      folds.some(({ totals }) => totals.some((total) => symbols.has(total.symbol)));
    const block = this.open.findLast(binds) ?? this.formula;
    block.looped = or(block.looped, flag);
  }

  /** With no member that has a value, a sum is 0 and the others are null. */
  fold(operator: FoldOperator, set: SetHop, table: string, row: Expr, valueAt: (member: Sym) => Nullable): Nullable {
    const { length } = this.context.facts.table(table).rows;
    const member = symbol(table, { min: 0, max: Math.max(0, length - 1) });
    const body: Block = { member, folds: [], looped: ZERO };
    this.open.push(body);
    const { value, isNull } = valueAt(member);
    this.open.pop();

    const most = set.kind === 'lists' ? sizesOf(set.lists).max : length;
    const totals: FoldTotal[] = [];
    this.open.at(-1)!.folds.push({ set, row, most, member, folds: body.folds, totals });
    const total = (kind: FoldOperator, term: Expr, when: Expr, range = { min: term.min, max: term.max }) => {
      totals.push({ symbol: symbol(kind, range), operator: kind, value: term, when });
      return totals.at(-1)!.symbol;
    };
    const any = (test: Expr) => (test === ZERO ? ZERO : total('max', ONE, test, { min: 0, max: 1 }));
    this.noteLooped(any(body.looped));
    if (operator === 'sum') {
      const range = { min: Math.min(0, most * value.min), max: Math.max(0, most * value.max) };
      return { value: total('sum', value, not(isNull), range), isNull: ZERO };
    }
    // A null holds the value nearest to 0. The end of a range would leave a recursive shadow with no bounds.
    const blank = constant(Math.min(Math.max(0, value.min), value.max));
    const isFound = any(not(isNull));
    return { value: select(isFound, total(operator, value, not(isNull)), blank), isNull: not(isFound) };
  }
}

/** Those inside others too. */
export function allFolds(folds: readonly Fold[]): Fold[] {
  return folds.flatMap((fold) => [fold, ...allFolds(fold.folds)]);
}

export function totalsIn(folds: readonly Fold[]): Map<Sym, { total: FoldTotal; fold: Fold }> {
  return new Map(allFolds(folds).flatMap((fold) => fold.totals.map((total) => [total.symbol, { total, fold }])));
}

export function expressionsIn(folds: readonly Fold[]): Expr[] {
  return allFolds(folds).flatMap(({ row, totals }) => [row, ...totals.flatMap(({ value, when }) => [value, when])]);
}

export function mapFolds(folds: readonly Fold[], change: (expr: Expr) => Expr): Fold[] {
  return folds.map((fold) => ({
    ...fold,
    folds: mapFolds(fold.folds, change),
    totals: fold.totals.map((total) => ({ ...total, value: change(total.value), when: change(total.when) })),
  }));
}

/** What a total is before the first member. */
export function startOf({ operator, symbol: { min, max } }: FoldTotal): number {
  return operator === 'sum' ? 0 : operator === 'max' ? min : max;
}
