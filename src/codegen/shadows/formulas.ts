// What the wiring of every shadow step shares: running a formula's folds, and finding the rows that read a change.
import type { Expr, Sym } from '../../plan/ir/expr.js';
import type { Fold, Formula, Hop, Plan, PlanVariable, ShadowStep } from '../../plan/ir/plan.js';
import { cellsWrittenBy, LINK } from '../../plan/records.js';
import { allFolds, startOf } from '../../plan/shadows/folds.js';
import { writersOf, type CellExpr } from '../../plan/shadows/shapes.js';
import { mergedReads } from '../../plan/shadows/triggers.js';
import type { Env, Expressions } from '../expression.js';
import { HOLDING_BYTES } from '../kernel.generated.js';
import { typeFor, type Layout } from '../layout.js';
import {
  add,
  compare,
  constant,
  either,
  extreme,
  int,
  load,
  not,
  ONE,
  select,
  subtract,
  ZERO,
  type Code,
} from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import { whenInTable } from '../network/stages.js';

/** Formulas of one table that are worked out together on a row. */
export type Unit = readonly Formula[];

export class Formulas {
  private readonly holders = new Map<PlanVariable, Code>();

  constructor(
    readonly plan: Plan,
    readonly layout: Layout,
    readonly expressions: Expressions,
  ) {
    const hops = plan.shadows
      .flatMap((step) => step.formulas)
      .flatMap(({ reads, folds }) => [...reads.flatMap((read) => read.hops), ...allFolds(folds).map(({ set }) => set)]);
    for (const hop of hops) {
      if (hop.kind !== 'holders' || this.holders.has(hop.variable)) continue;
      const { table, cell } = hop.variable;
      this.holders.set(hop.variable, int(layout.reserve((table.rows + table.cells[cell]!.max + 1) * HOLDING_BYTES)));
    }
  }

  code(formula: Formula, expr: Expr, row: Code): Code {
    return this.expressions.code(expr, new Map([[formula.row, row]]));
  }

  /** Runs the formula's folds, and gives what its expressions read. */
  envOf(out: FunctionWriter, formula: Formula, row: Code): Env {
    return this.runFolds(out, formula.folds, new Map([[formula.row, row]]));
  }

  eachMember(out: FunctionWriter, fold: Fold, env: Env, visit: (env: Env) => void): void {
    const row = out.hold(this.expressions.code(fold.row, env));
    out.when(fold.row.min < 0 ? compare('le_s', ZERO, row) : ONE, () =>
      this.follow(out, [fold.set], row, (member) =>
        visit(this.runFolds(out, fold.folds, new Map([...env, [fold.member, member]]))),
      ),
    );
  }

  runFolds(out: FunctionWriter, folds: readonly Fold[], env: Map<Sym, Code>): Env {
    for (const fold of folds) {
      for (const total of fold.totals)
        env.set(total.symbol, out.variable(constant(typeFor(total.symbol), startOf(total))));
      this.eachMember(out, fold, env, (inner) => {
        for (const { symbol, operator, value, when } of fold.totals) {
          const [sofar, term] = [env.get(symbol)!, this.expressions.code(value, inner)];
          const next = operator === 'sum' ? add(sofar, term) : extreme(operator, sofar, term);
          out.set(sofar, select(this.expressions.code(when, inner), next, sofar));
        }
      });
    }
    return env;
  }

  fileHolders(out: FunctionWriter): void {
    for (const [{ table, cell }, holders] of this.holders) {
      const sendEntity = (_: FunctionWriter, entity: Code, record: Code) =>
        whenInTable(out, this.plan, table, entity, (row) =>
          out.run('fileHolder', [holders, int(table.rows), row, load('i32', record, 4 * cell)]),
        );
      out.run('eachChange', [], { sendEntity });
    }
  }

  /** Visits each row on which a unit of the step's formulas read something, outside the step, that has changed. */
  eachStale(
    out: FunctionWriter,
    step: ShadowStep,
    units: readonly Unit[],
    visit: (unit: Unit, row: Code) => void,
  ): void {
    const sendEntity = (_: FunctionWriter, entity: Code, record: Code) => {
      const differs = (cell: number) =>
        compare('ne', load('i32', record, 4 * cell), load('i32', record, 4 * (this.plan.width + cell)));
      for (const unit of units) {
        for (const read of mergedReads(unit.flatMap(({ reads }) => reads))) {
          const written = writersOf(step, read).flatMap(cellsWrittenBy);
          const cells = read.cells.filter((cell) => !written.includes(cell));
          if (cells.length === 0) continue;
          whenInTable(out, this.plan, read.table, entity, (row) =>
            out.when(cells.map(differs).reduce(either), () =>
              this.follow(out, read.hops, row, (reader) => visit(unit, reader)),
            ),
          );
        }
      }
    };
    const refreshing = out.hold(out.result('isRefreshing', []));
    out.when(not(refreshing), () => out.run('eachChange', [], { sendEntity }));
    out.when(refreshing, () => {
      for (const unit of units)
        out.run('peekRows', [int(unit[0]!.table.rows)], { visitRow: (_, row) => visit(unit, row) });
    });
  }

  follow(out: FunctionWriter, [hop, ...rest]: readonly Hop[], row: Code, visit: (row: Code) => void): void {
    if (!hop) return visit(row);
    const onward = (_: FunctionWriter, reached: Code) => this.follow(out, rest, reached, visit);
    switch (hop.kind) {
      case 'cell':
      case 'former': {
        const operator = hop.kind === 'cell' ? 'cellOf' : 'seenCellOf';
        const reached = out.hold(out.result(operator, [add(row, int(hop.table.first)), int(hop.cell)]));
        return out.when(compare('le_s', ZERO, reached), () => onward(out, reached));
      }
      case 'lists':
        return out.run('peekItems', [...this.layout.lists(hop.lists), row], { visitItem: onward });
      case 'members': {
        const { owners, ownerCell, elements, elementCell } = hop.list;
        const first = out.result('cellOf', [add(row, int(owners.first)), int(ownerCell + LINK.first)]);
        return out.run('eachMember', [first, int(elements.first), int(elementCell + LINK.next)], {
          visitReader: onward,
        });
      }
      case 'holders': {
        const holders = this.holders.get(hop.variable)!;
        return out.run('eachHolder', [holders, int(hop.variable.table.rows), row], { visitReader: onward });
      }
    }
  }

  /** The row, -1 for none, whose cell `read` takes. */
  rowRead(formula: Formula, row: Code, read: CellExpr, input: Formula): Code {
    return subtract(this.code(formula, read.entity, row), int(input.table.first));
  }
}
