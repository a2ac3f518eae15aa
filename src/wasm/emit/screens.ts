// The two moves that have a screen: a change of one variable, and a swap of all the variables of two rows.
import type { EntityTable, Plan } from '../../plan/plan.js';
import { compare, constant, int, ONE, subtract, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import type { Screen, TrialRow } from './screen.js';
import { decisionCellsOf, whenInTable } from './stages.js';

function leaving(out: FunctionWriter, plan: Plan, table: EntityTable, entity: Code): TrialRow {
  const cells = Array.from({ length: decisionCellsOf(plan, table) }, (_, cell) =>
    out.hold(out.result('cellOf', [entity, int(cell)])),
  );
  return { row: out.hold(subtract(entity, int(table.first))), cells, copies: -1 };
}

/** Runs `body` for the variable with the given index. */
function byVariable(out: FunctionWriter, plan: Plan, index: Code, body: (variable: Plan['variables'][number]) => Code): Code {
  const cost = out.variable(constant('f64', -Infinity));
  plan.variables.forEach((variable, at) => {
    out.when(plan.variables.length === 1 ? ONE : compare('eq', index, int(at)), () => out.set(cost, body(variable)));
  });
  return cost;
}

export function writeChangeScreen(out: FunctionWriter, screen: Screen, index: Code, entity: Code, value: Code): Code {
  return byVariable(out, screen.plan, index, ({ table, cell }) => {
    const before = leaving(out, screen.plan, table, entity);
    return screen.write(out, table, [before, { ...before, cells: before.cells.with(cell, value), copies: 1 }]);
  });
}

export function writeSwapScreen(out: FunctionWriter, screen: Screen, first: Code, second: Code): Code {
  const { plan } = screen;
  const cost = out.variable(constant('f64', -Infinity));
  for (const table of new Set(plan.variables.map((variable) => variable.table))) {
    whenInTable(out, plan, table, first, () => {
      const rows = [first, second].map((entity) => leaving(out, plan, table, entity));
      const isTraded = (cell: number) => plan.variables.some((variable) => variable.table === table && variable.cell === cell);
      const arriving = rows.map(({ row, cells }, side): TrialRow => {
        return { row, cells: cells.map((own, cell) => (isTraded(cell) ? rows[1 - side]!.cells[cell]! : own)), copies: 1 };
      });
      out.set(cost, screen.write(out, table, [...rows, ...arriving]));
    });
  }
  return cost;
}
