// Cycles of shadows: an error where the data has one, and a constraint where the solver can form one.
import { ProblemError } from '../../errors.js';
import { SHADOW_CYCLE } from '../../model/model.js';
import type { ShadowNode } from '../../model/nodes.js';
import type { Dataset } from '../../problem/dataset.js';
import { constant, or, ZERO } from '../ir/algebra.js';
import { Layout } from '../layout.js';
import type { LoweredConstraint } from '../limits.js';
import { sinkOf } from '../lower/constraints.js';
import { Facts } from '../lower/facts.js';
import type { Context } from '../lower/fields.js';
import { filter } from '../lower/logical-nodes.js';
import { allRows } from '../lower/rows.js';
import { groupsOf } from './dependencies.js';
import { factOrderOf } from './fact-order.js';

/** One error for each group of shadows that the data leads in a circle. */
export function cyclesIn(shadows: readonly ShadowNode[], data: Dataset): ProblemError[] {
  const context = { facts: new Facts(data, 0), layout: new Layout(data) };
  return groupsOf(context, shadows).flatMap((group) => {
    try {
      factOrderOf(context, group);
      return [];
    } catch (error) {
      if (error instanceof ProblemError) return [error];
      throw error;
    }
  });
}

/** Charges 1 on the hardest level for each row that a cycle of shadows reaches, if any can. */
export function cycleConstraint(
  context: Context,
  index: number,
  places: number,
  explaining: boolean,
): LoweredConstraint | undefined {
  const { layout } = context;
  const charge = { constraint: index, level: 0, penalty: constant(10 ** places), invalid: ZERO };
  const sinks = [...layout.tables.values()].flatMap((table) => {
    const loops = layout.loopCells(table);
    if (loops.length === 0) return [];
    const rows = allRows(context, table.name);
    const isLooped = or(...loops.map((cell) => rows.captures[0]!.cell(cell)));
    return [sinkOf({ ...rows, node: filter(rows.node, isLooped) }, charge, { isHard: true, explaining })];
  });
  return sinks.length > 0 ? { name: SHADOW_CYCLE, level: 0, sinks, columns: [] } : undefined;
}
