// Reads the shadows of a queue as a longest path: each is the greatest of some terms, and a term is a constant, or an
// earlier shadow plus one.
import { NONE, type RowLists } from '../../problem/dataset.js';
import { add, and, constant, eq, isOperation, lt, max, not, ONE, select, sub, symbol, ZERO } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { symbolsOf } from '../ir/graph.js';
import { read, sizesOf } from '../ir/lookups.js';
import type { Formula, PlanList } from '../ir/plan.js';
import { rewriter } from '../ir/rewrite.js';
import { LINK } from '../records.js';
import { totalsIn } from '../shadows/folds.js';
import { formulaRead } from '../shadows/shapes.js';
import { flagsOf, unclamped, type Tasks, type TaskSymbols } from './tasks.js';

export interface Input {
  /** Which of the formulas that pass from row to row. */
  readonly stage: number;
  readonly row: Expr;
}

export interface Term {
  readonly input: Input | undefined;
  readonly offset: Expr;
  readonly when: Expr;
}

/** A symbol that takes each item in the list of a row. */
export interface Member {
  readonly lists: RowLists;
  readonly row: Expr;
}

export class Recurrence {
  readonly task: TaskSymbols;
  readonly previous: Sym;
  readonly members = new Map<Sym, Member>();
  private readonly inputs = new Map<Expr, Input>();

  constructor(
    private readonly tasks: Tasks,
    private readonly list: PlanList,
    private readonly stages: readonly Formula[],
  ) {
    this.task = tasks.anyTask();
    this.previous = symbol('previous', { min: NONE, max: list.elements.rows - 1 });
  }

  /** Undefined if the formula is no longest path. What cannot be told from the facts is left as a cell. */
  termsOf(formula: Formula): Term[] | undefined {
    return this.split(this.valueOf(formula, this.task.row));
  }

  private valueOf(formula: Formula, row: Expr): Expr {
    const totals = totalsIn(formula.folds);
    const resolve: (expr: Expr) => Expr = rewriter((part) => {
      if (part === formula.row) return row;
      if (part.kind === 'cell') {
        const isOfTask =
          part.entity.max >= formula.table.first && part.entity.max < formula.table.first + formula.table.rows;
        return isOfTask ? this.cellOf(part, resolve(add(part.entity, -formula.table.first))) : undefined;
      }
      const { total, fold } = (part.kind === 'symbol' && totals.get(part)) || {};
      if (!total || fold?.set.kind !== 'lists' || total.operator !== 'max') return undefined;
      const [when, value, owner] = [resolve(total.when), resolve(total.value), resolve(fold.row)];
      if (total.value === ONE && when.kind === 'constant')
        return and(when, lt(ZERO, read(sizesOf(fold.set.lists), owner)));
      if (when !== ONE || !this.readsInput(value)) return undefined;
      this.members.set(fold.member, { lists: fold.set.lists, row: owner });
      return value;
    });
    return resolve(unclamped(formula.outputs[0]!.value));
  }

  private cellOf(part: Expr & { kind: 'cell' }, row: Expr): Expr {
    const { task, previous, list, tasks } = this;
    const orBlank = (value: Expr) => select(eq(row, NONE), constant(list.elements.cells[part.cell]!.blank), value);
    if (part.cell === list.elementCell + LINK.previous) return row === task.row ? previous : part;
    if (part.cell === list.elementCell + LINK.owner) {
      const sharesOwner = row === task.row || row === previous || row === max(previous, 0);
      return sharesOwner ? orBlank(task.cell(part.cell)) : part;
    }
    const formula = formulaRead(tasks.formulas, part);
    if (!formula) return part;
    if (flagsOf(formula).includes(part.cell)) return orBlank(ZERO);
    if (formula.outputs[0]!.cell !== part.cell) return part;
    const stage = this.stages.indexOf(formula);
    if (stage >= 0) {
      const input = symbol(formula.field, part);
      this.inputs.set(input, { stage, row });
      return orBlank(input);
    }
    // Written out for another row, a shadow that itself passes from row to row would have no end.
    const goesOn = row !== task.row && formula.reads.some(({ hops }) => hops.length > 0) && !this.isOwn(formula);
    return goesOn ? part : orBlank(this.valueOf(formula, max(row, 0)));
  }

  private isOwn(formula: Formula): boolean {
    return !this.tasks.plan.shadows.some((step) => step.recursive && step.formulas.includes(formula));
  }

  private readsInput(expr: Expr): boolean {
    return [...symbolsOf(expr)].some((each) => this.inputs.has(each));
  }

  private split(expr: Expr): Term[] | undefined {
    if (!this.readsInput(expr) || expr.kind === 'symbol') {
      const input = this.inputs.get(expr);
      return [{ input, offset: input ? ZERO : expr, when: ONE }];
    }
    const changed = (operand: Expr, change: (term: Term) => Partial<Term>) =>
      this.split(operand)?.map((term) => ({ ...term, ...change(term) }));
    const either = (ones: Term[] | undefined, others: Term[] | undefined) => ones && others && [...ones, ...others];
    if (expr.kind === 'select' && !this.readsInput(expr.test)) {
      const arm = (value: Expr, test: Expr) => changed(value, ({ when }) => ({ when: and(when, test) }));
      return either(arm(expr.then, expr.test), arm(expr.otherwise, not(expr.test)))?.filter(
        ({ when }) => when !== ZERO,
      );
    }
    if (isOperation(expr, 'max')) return either(this.split(expr.left), this.split(expr.right));
    if (expr.kind !== 'binary' || (this.readsInput(expr.left) && this.readsInput(expr.right))) return undefined;
    const { operator, left, right } = expr;
    if (operator === 'sub' && this.readsInput(left))
      return changed(left, ({ offset }) => ({ offset: sub(offset, right) }));
    if (operator !== 'add') return undefined;
    const [moving, fixed] = this.readsInput(left) ? [left, right] : [right, left];
    return changed(moving, ({ offset }) => ({ offset: add(offset, fixed) }));
  }
}
