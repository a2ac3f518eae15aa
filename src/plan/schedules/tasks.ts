// The rows of a table as tasks. Each has a time, which is a start variable or a shadow, and a mode, which stands for all else
// that the solver chooses for it: its machine, or the values of its other variables.
import { add, isOperation, symbol, ZERO } from '../ir/algebra.js';
import type { Expr, FactArray, Sym } from '../ir/expr.js';
import { partsOf } from '../ir/graph.js';
import { INT32 } from '../ir/intervals.js';
import { factArray, read } from '../ir/lookups.js';
import type { EntityTable, Formula, Plan } from '../ir/plan.js';
import { rewriter } from '../ir/rewrite.js';

export interface Modes {
  /** The modes of row r are those from `starts[r]` up to, but without, `starts[r + 1]`. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  /** By cell, the code that each mode has in it. */
  readonly codes: ReadonlyMap<number, Int32Array>;
}

/** One task in a tuple. */
export interface TaskSymbols {
  readonly mode: Sym;
  readonly time: Sym;
  readonly row: Expr;
  cell(cell: number): Expr;
}

const MOST_MODES = 1_000_000;

/** Every combination of the codes that a row may have in the cells. Undefined if there are too many, or a row has none. */
export function modesOf(
  rowCount: number,
  mostForRow: number,
  cells: readonly number[],
  codesOf: (row: number, cell: number) => readonly number[],
): Modes | undefined {
  if (rowCount === 0) return undefined;
  const starts = new Int32Array(rowCount + 1);
  const rows: number[] = [];
  const columns = cells.map((): number[] => []);
  for (let row = 0; row < rowCount; row++) {
    const ranges = cells.map((cell) => codesOf(row, cell));
    const count = ranges.reduce((product, { length }) => product * length, 1);
    if (count === 0 || count > mostForRow || rows.length + count > MOST_MODES) return undefined;
    for (let mode = 0; mode < count; mode++) {
      let rest = mode;
      ranges.forEach((codes, at) => {
        columns[at]!.push(codes[rest % codes.length]!);
        rest = Math.floor(rest / codes.length);
      });
      rows.push(row);
    }
    starts[row + 1] = rows.length;
  }
  const codes = new Map(cells.map((cell, at) => [cell, Int32Array.from(columns[at]!)]));
  return { starts, rows: Int32Array.from(rows), codes };
}

/** Undefined if a row would have none left. */
export function withoutModes({ starts, rows, codes }: Modes, isBarred: Uint8Array): Modes | undefined {
  const kept = (column: Int32Array) => column.filter((_, mode) => !isBarred[mode]);
  const left = new Int32Array(starts.length);
  for (const row of kept(rows)) left[row + 1]!++;
  if (left.includes(0, 1)) return undefined;
  for (let row = 1; row < left.length; row++) left[row]! += left[row - 1]!;
  return { starts: left, rows: kept(rows), codes: new Map([...codes].map(([cell, column]) => [cell, kept(column)])) };
}

/** The cells that tell whether a shadow is null or looped. In a schedule they hold 0. */
export function flagsOf({ result, loop }: Formula): number[] {
  const cells = [...partsOf([result.isNull])].flatMap((part) => (part.kind === 'cell' ? [part.cell] : []));
  return loop ? [...cells, loop.cell] : cells;
}

/** A formula's value without the limits that fit it into its cell. */
export function unclamped(expr: Expr): Expr {
  const isClamp = (operator: 'min' | 'max', limit: number) =>
    isOperation(expr, operator) && expr.right.kind === 'constant' && expr.right.value === limit;
  return expr.kind === 'binary' && (isClamp('min', INT32.max) || isClamp('max', INT32.min))
    ? unclamped(expr.left)
    : expr;
}

export class Tasks {
  readonly formulas: readonly Formula[];
  private readonly rows: FactArray;
  private readonly codes: ReadonlyMap<number, FactArray>;

  constructor(
    readonly plan: Plan,
    readonly table: EntityTable,
    readonly timeCell: number,
    readonly modes: Modes,
  ) {
    this.formulas = plan.shadows.flatMap((step) => step.formulas).filter((formula) => formula.table === table);
    this.rows = factArray('task', 0, Float64Array.from(modes.rows));
    this.codes = new Map(
      [...modes.codes].map(([cell, codes]) => [cell, factArray('code', 0, Float64Array.from(codes))]),
    );
  }

  /** New symbols for any one task. A shadow of its own row is written out, and a cell that says no more stays a symbol. */
  anyTask(): TaskSymbols {
    const { table, timeCell, formulas } = this;
    const mode = symbol('mode', { min: 0, max: this.modes.rows.length - 1 });
    const time = symbol('time', { min: 0, max: Math.max(1, table.cells[timeCell]!.max) });
    const row = read(this.rows, mode);
    const cells = new Map<number, Expr>([[timeCell, time]]);
    for (const [cell, codes] of this.codes) cells.set(cell, read(codes, mode));
    for (const flag of formulas.flatMap(flagsOf)) cells.set(flag, ZERO);

    const cell = (number: number): Expr => {
      if (cells.has(number)) return cells.get(number)!;
      cells.set(number, symbol(table.cells[number]!.name, table.cells[number]!));
      const formula = formulas.find(({ outputs }) => outputs.some((output) => output.cell === number));
      if (!formula || formula.folds.length > 0) return cells.get(number)!;
      const own = add(formula.row, table.first);
      const writeOut = rewriter((part) =>
        part === formula.row ? row : part.kind === 'cell' && part.entity === own ? cell(part.cell) : undefined,
      );
      cells.set(number, writeOut(unclamped(formula.outputs.find((output) => output.cell === number)!.value)));
      return cells.get(number)!;
    };
    return { mode, time, row, cell };
  }
}
