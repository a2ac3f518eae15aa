import { compileExpr, type Evaluator } from '../plan/evaluate/evaluate.js';
import type { Expr } from '../plan/ir/expr.js';
import type { Fold, Formula } from '../plan/ir/plan.js';
import { allFolds, startOf } from '../plan/shadows/folds.js';
import { NONE } from '../problem/dataset.js';
import type { Hops } from './hops.js';
import type { Store } from './store.js';

const COMBINE = { min: Math.min, max: Math.max, sum: (first: number, second: number) => first + second };

/** Works one formula out on a row, and writes its cells. */
export class FormulaRunner {
  private readonly slots: Float64Array;
  private readonly runFolds: () => void;
  private readonly values: Evaluator[];
  private readonly readsLooped: Evaluator | undefined;

  constructor(
    private readonly formula: Formula,
    private readonly store: Store,
    hops: Hops,
  ) {
    const bound = allFolds(formula.folds).flatMap(({ member, totals }) => [
      member,
      ...totals.map(({ symbol }) => symbol),
    ]);
    const symbols = [formula.row, ...bound];
    const slots = (this.slots = new Float64Array(symbols.length));
    const compile = (expr: Expr) => compileExpr(expr, (symbol) => symbols.indexOf(symbol), store);
    const compileFolds = (folds: readonly Fold[]): (() => void) => {
      const loops = folds.map(compileFold);
      return () => {
        for (const loop of loops) loop();
      };
    };
    const compileFold = (fold: Fold): (() => void) => {
      const [rowOf, member, runInner] = [compile(fold.row), symbols.indexOf(fold.member), compileFolds(fold.folds)];
      const totals = fold.totals.map((total) => ({
        slot: symbols.indexOf(total.symbol),
        start: startOf(total),
        combine: COMBINE[total.operator],
        value: compile(total.value),
        when: compile(total.when),
      }));
      const addMembers = hops.follow([fold.set], (row) => {
        slots[member] = row;
        runInner();
        for (const { slot, combine, value, when } of totals)
          if (when(slots)) slots[slot] = combine(slots[slot]!, value(slots));
      });
      return () => {
        for (const { slot, start } of totals) slots[slot] = start;
        const row = rowOf(slots);
        if (row !== NONE) addMembers(row);
      };
    };
    this.runFolds = compileFolds(formula.folds);
    this.values = formula.outputs.map(({ value }) => compile(value));
    this.readsLooped = formula.loop && compile(formula.loop.inherited);
  }

  /** Returns whether any cell changed. */
  update(row: number, onCycle: boolean): boolean {
    const { slots, store, values } = this;
    const { table, outputs, loop } = this.formula;
    const entity = table.first + row;
    slots[0] = row;
    if (!onCycle) this.runFolds();
    const looped = onCycle || (this.readsLooped !== undefined && this.readsLooped(slots) !== 0);
    let changed = loop !== undefined && store.write(entity, loop.cell, looped ? 1 : 0);
    for (let i = 0; i < outputs.length; i++) {
      const { cell } = outputs[i]!;
      if (store.write(entity, cell, looped ? table.cells[cell]!.blank : values[i]!(slots))) changed = true;
    }
    return changed;
  }
}
