// The two ways in which drafts of shadows end, other than a commit. See assembly/operators/shadows/cells.ts.
import type { Plan } from '../../plan/ir/plan.js';
import { decisionCellsOf } from '../../plan/records.js';
import { int, load, store, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import { whenInTable } from '../network/stages.js';

const BLOCK_CELLS = 4;

type Visit = (record: Code, first: number, end: number) => void;

function eachDraft(out: FunctionWriter, plan: Plan, loop: 'eachChange' | 'peekChanges', visit: Visit): void {
  const sendEntity = (_: FunctionWriter, entity: Code, record: Code) => {
    for (const table of plan.tables) {
      const [first, end] = [decisionCellsOf(plan, table), table.cells.length];
      if (first < end) whenInTable(out, plan, table, entity, () => visit(record, first, end));
    }
  };
  out.when(out.result('endDrafts', []), () => out.run(loop, [], { sendEntity }));
}

export function writeDropDrafts(out: FunctionWriter, plan: Plan): void {
  eachDraft(out, plan, 'peekChanges', (record, first, end) => {
    const [type, step] = end - first < BLOCK_CELLS ? (['i32', 1] as const) : (['v128', BLOCK_CELLS] as const);
    for (let next = first; next < end; next += step) {
      // The last block may overlap the one before it.
      const cell = Math.min(next, end - step);
      store(record, 4 * cell, load(type, record, 4 * (plan.width + cell))).write(out);
    }
  });
}

export function writeTrailDrafts(out: FunctionWriter, plan: Plan): void {
  eachDraft(out, plan, 'eachChange', (record, first, end) => out.run('trailCells', [record, int(first), int(end)]));
}
