// Writes the code that works formulas out on one row, and stores their cells.
import { add as plus, isOperation, symbol } from '../../plan/ir/algebra.js';
import type { Expr, Range, Sym } from '../../plan/ir/expr.js';
import { operandsOf, partsOf, symbolsOf } from '../../plan/ir/graph.js';
import { INT32 } from '../../plan/ir/intervals.js';
import type { Formula, Plan } from '../../plan/ir/plan.js';
import { mapOperands, rewriter } from '../../plan/ir/rewrite.js';
import { NONE } from '../../problem/dataset.js';
import { clamp } from '../expression.js';
import { add, binary, compare, convert, either, int, load, not, select, store, ZERO, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import type { Formulas } from './formulas.js';

interface Options {
  /** Where it is known: true on a cycle, and false if no shadow at all is looped. */
  readonly isLooped?: boolean | undefined;
  /** Forces each value into the range of its cell. */
  readonly clamps?: boolean;
  /** The row is not among the changes from this number on. */
  readonly listed?: Code | undefined;
}

/** Of more cells than this, the last is compared first, and the others only if it has stayed the same. */
const MOST_COMPARED = 3;

/**
 * The formulas are of one table, each after those that it reads in its own row. Gives 1 if a cell has changed, and mostly 0 if not. A value
 * goes from one formula to the next in a local, and what several read is read once.
 */
export function writeRowUpdate(
  out: FunctionWriter,
  formulas: Formulas,
  unit: readonly Formula[],
  row: Code,
  { isLooped, clamps = false, listed = int(INT32.max) }: Options = {},
): Code {
  const { expressions, plan } = formulas;
  const { table, row: rowSymbol } = unit[0]!;
  const entity = out.hold(add(row, int(table.first)));
  const record = out.hold(out.result('recordOf', [entity]));
  const env = new Map<Sym, Code>([[rowSymbol, row]]);
  const bind = (range: Range, code: Code): Sym => {
    const bound = symbol('held', range);
    env.set(bound, out.hold(code));
    return bound;
  };
  const written = new Map<number, Sym>();
  const shared = sharedParts(unit);
  const rewrite: (expr: Expr) => Expr = rewriter((part) => {
    if (part.kind === 'cell' && part.entity === plus(rowSymbol, table.first) && written.has(part.cell))
      return written.get(part.cell);
    if (readsBlankAnyway(plan, part)) return rewrite(part.otherwise);
    return shared.has(part) ? bind(part, expressions.code(mapOperands(part, rewrite), env)) : undefined;
  });

  const cellAt = (cell: number) => load('i32', record, 4 * cell);
  const differences = out.variable(ZERO);
  const cells = unit.flatMap(({ outputs }) => outputs.map(({ cell }) => cell));
  const comparedLater = cells.length > MOST_COMPARED ? cells.slice(0, -1) : [];
  const put = (cell: number, code: Code): Code => {
    written.set(cell, bind(table.cells[cell]!, convert(code, 'i32')));
    return env.get(written.get(cell)!)!;
  };
  for (const { outputs, loop, folds } of unit) {
    if (!isLooped) formulas.runFolds(out, folds, env);
    let looped = ZERO;
    if (loop && isLooped !== false) {
      looped = put(loop.cell, isLooped ? int(1) : expressions.code(rewrite(loop.inherited), env));
      out.when(compare('ne', cellAt(loop.cell), looped), () => {
        store(record, 4 * loop.cell, looped).write(out);
        out.set(differences, int(1));
        out.run('noteLoopChange', [looped]);
      });
    }
    for (const { cell, value } of outputs) {
      const range = table.cells[cell]!;
      const code = isLooped ? ZERO : expressions.code(rewrite(value), env);
      const fresh = put(cell, select(looped, int(range.blank), clamps ? clamp(code, value, range) : code));
      if (!comparedLater.includes(cell)) out.set(differences, either(differences, binary('xor', cellAt(cell), fresh)));
      store(record, 4 * cell, fresh).write(out);
    }
  }
  // Until a row is touched, the cells that the score last saw are its old values.
  out.when(comparedLater.length > 0 ? not(differences) : ZERO, () => {
    const sinceSeen = comparedLater.map((cell) => binary('xor', cellAt(cell), cellAt(plan.width + cell)));
    out.set(differences, sinceSeen.reduce(either, out.result('isTouched', [entity])));
  });
  const changed = out.hold(compare('ne', differences, ZERO));
  out.run('touchIf', [entity, changed, listed]);
  return changed;
}

/** Those that the row alone decides, and that several of the expressions hold. */
function sharedParts(unit: readonly Formula[]): Set<Expr> {
  const exprs = unit.flatMap(({ outputs, loop }) => [
    ...(loop ? [loop.inherited] : []),
    ...outputs.map(({ value }) => value),
  ]);
  const seen = new Set<Expr>();
  const shared = new Set<Expr>();
  for (const part of exprs.flatMap((expr) => [...partsOf([expr])])) {
    const isOfRow = operandsOf(part).length > 0 && [...symbolsOf(part)].every((each) => each === unit[0]!.row);
    if (isOfRow) (seen.has(part) ? shared : seen).add(part);
  }
  return shared;
}

/** True of `previous.end.orElse(0)`: the null row holds the fallback. */
function readsBlankAnyway({ tables }: Plan, part: Expr): part is Expr & { kind: 'select' } {
  if (part.kind !== 'select' || !isOperation(part.test, 'eq') || part.otherwise.kind !== 'cell') return false;
  const { left, right } = part.test;
  const { entity, cell } = part.otherwise;
  if (right.kind !== 'constant' || right.value !== NONE || part.then.kind !== 'constant') return false;
  const table = tables.find(({ first }) => entity === plus(left, first) && entity.min === first - 1);
  return table?.cells[cell]!.blank === part.then.value;
}
