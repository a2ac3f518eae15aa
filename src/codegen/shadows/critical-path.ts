// Derives from the shadow formulas which input decides each value, so that moves can follow a critical path.
import type { Expr } from '../../plan/ir/expr.js';
import { operandsOf } from '../../plan/ir/graph.js';
import type { Formula } from '../../plan/ir/plan.js';
import { totalsIn } from '../../plan/shadows/folds.js';
import { formulaRead, precedenceOf } from '../../plan/shadows/shapes.js';
import { NONE } from '../../problem/dataset.js';
import type { Env } from '../expression.js';
import { add, both, compare, convert, either, int, select, subtract, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import { whenInTable } from '../network/stages.js';
import type { Formulas } from './formulas.js';

const NO_SHADOW = int(NONE);

function shadowOn(out: FunctionWriter, { table, outputs }: Formula, row: Code): Code {
  return out.result('shadowAt', [add(row, int(table.first)), int(outputs[0]!.cell)]);
}

export function writeCriticalEnd(out: FunctionWriter, formulas: Formulas, list: Code): Code {
  const end = out.variable(NO_SHADOW);
  formulas.plan.lists.forEach((candidate, index) => {
    const precedence = precedenceOf(formulas.plan, candidate);
    if (!precedence) return;
    const { formula, quarters } = precedence;
    const shadowOfRow = (_: FunctionWriter, row: Code) =>
      convert(formulas.code(formula, formula.result.value, row), 'f64');
    out.when(compare('eq', list, int(index)), () => {
      const row = out.result('lateRow', [int(formula.table.rows), int(quarters)], { shadowOfRow });
      out.set(end, shadowOn(out, formula, row));
    });
  });
  return end;
}

export function writeDecidingShadow(
  out: FunctionWriter,
  formulas: Formulas,
  entity: Code,
  cell: Code,
  tie: Code,
): Code {
  const { plan } = formulas;
  const deciding = out.variable(NO_SHADOW);
  if (!plan.lists.some((list) => precedenceOf(plan, list))) return deciding;
  for (const formula of plan.shadows.flatMap((step) => step.formulas)) {
    whenInTable(out, plan, formula.table, entity, (row) =>
      out.when(compare('eq', cell, int(formula.outputs[0]!.cell)), () =>
        out.set(
          deciding,
          decider(out, formulas, formula, formulas.envOf(out, formula, row), tie)(formula.outputs[0]!.value),
        ),
      ),
    );
  }
  return deciding;
}

/** A max, min or select is decided by the side or member that it takes, and anything else by its first operand that has a shadow. */
function decider(out: FunctionWriter, formulas: Formulas, formula: Formula, env: Env, tie: Code): (expr: Expr) => Code {
  const all = formulas.plan.shadows.flatMap((step) => step.formulas);
  const code = (expr: Expr) => formulas.expressions.code(expr, env);
  const totals = totalsIn(formula.folds);
  const known = new Map<Expr, Code>();
  const decide = (expr: Expr): Code => {
    if (!known.has(expr)) known.set(expr, out.hold(derive(expr)));
    return known.get(expr)!;
  };
  const derive = (expr: Expr): Code => {
    if (expr.kind === 'symbol' && totals.has(expr)) {
      const { total, fold } = totals.get(expr)!;
      const deciding = out.variable(NO_SHADOW);
      formulas.eachMember(out, fold, env, (inner) => {
        const [value, when] = [total.value, total.when].map((part) => formulas.expressions.code(part, inner));
        const decides = total.operator === 'sum' ? when! : both(when!, compare('eq', value!, code(expr)));
        const isOpen = either(compare('eq', deciding, NO_SHADOW), tie);
        out.when(both(decides, isOpen), () =>
          out.set(deciding, decider(out, formulas, formula, inner, tie)(total.value)),
        );
      });
      return deciding;
    }
    if (expr.kind === 'cell') {
      const input = formulaRead(all, expr);
      if (!input) return NO_SHADOW;
      const read = out.hold(subtract(code(expr.entity), int(input.table.first)));
      return select(compare('eq', read, int(NONE)), NO_SHADOW, shadowOn(out, input, read));
    }
    if (expr.kind === 'select') return select(code(expr.test), decide(expr.then), decide(expr.otherwise));
    if (expr.kind === 'binary' && (expr.operator === 'max' || expr.operator === 'min')) {
      const [low, high] = expr.operator === 'max' ? [expr.right, expr.left] : [expr.left, expr.right];
      const takesLeft = compare('lt_s', code(low), add(convert(code(high), 'i64'), tie));
      return select(takesLeft, decide(expr.left), decide(expr.right));
    }
    // A shadow that is itself a recurrence leads further back than one that only adds a length.
    const operands = operandsOf(expr).toSorted((left, right) => right.max - left.max);
    return operands
      .map(decide)
      .reduce((first, next) => select(compare('eq', first, NO_SHADOW), next, first), NO_SHADOW);
  };
  return decide;
}
