// Wires each step of a plan's shadows to the kernel's way of updating it: row by row, as a chain or as a graph.
import type { Plan, ShadowStep } from '../../plan/ir/plan.js';
import { chainOf, isGraph, joinedSteps, precedenceOf, reliesOnRanges, type Chain } from '../../plan/shadows/shapes.js';
import type { Expressions } from '../expression.js';
import { LINK_BYTES } from '../kernel.generated.js';
import type { Layout } from '../layout.js';
import { either, int, ONE, ZERO, type Code } from '../link/code.js';
import type { FunctionWriter, Holes } from '../link/function.js';
import type { Body, Linker } from '../link/linker.js';
import { writeCriticalEnd, writeDecidingShadow } from './critical-path.js';
import { writeDropDrafts, writeTrailDrafts } from './drafts.js';
import { Formulas } from './formulas.js';
import { writeGraph } from './graph.js';
import { writeRowUpdate } from './row-update.js';

/** The holes that update shadows and end their drafts, and those of assembly/operators/shadows/critical.ts. */
export function emitShadows(plan: Plan, layout: Layout, expressions: Expressions, linker: Linker): Holes {
  const formulas = new Formulas(plan, layout, expressions);
  /** Defines a function of i32 values that gives one. */
  const define = (parameters: number, body: Body): ((out: FunctionWriter, ...values: Code[]) => Code) => {
    const index = linker.define({ parameters: Array<'i32'>(parameters).fill('i32'), result: 'i32' }, body);
    return (out, ...values) => ({ type: 'i32', write: () => out.call(index, values) });
  };
  const joined = joinedSteps(plan);
  const steps = joined.map((step) =>
    define(1, (out, isProbe) => {
      out.cacheGlobal('changeCount');
      if (isGraph(plan, step)) return writeGraph(out, formulas, step, linker, isProbe);
      if (step.recursive) writeChain(out, formulas, step, chainOf(plan, step)!);
      else
        formulas.eachStale(
          out,
          step,
          [step.formulas],
          (unit, row) => void out.scope(() => writeRowUpdate(out, formulas, unit, row)),
        );
      return ZERO;
    }),
  );

  const graphs = steps.filter((_, index) => isGraph(plan, joined[index]!));
  const closesCycle: Body = (out) => {
    const closes = out.variable(ZERO);
    formulas.fileHolders(out);
    for (const step of graphs) out.set(closes, either(closes, step(out, ONE)));
    return closes;
  };
  linker.fix({ hasCriticalPaths: plan.lists.some((list) => precedenceOf(plan, list)) });
  const holes: Holes = {
    criticalEnd: define(1, (out, list) => writeCriticalEnd(out, formulas, list)),
    decidingShadow: define(3, (out, entity, cell, tie) => writeDecidingShadow(out, formulas, entity, cell, tie)),
    closesCycle: graphs.length > 0 ? define(0, closesCycle) : () => ZERO,
  };
  if (steps.length === 0) return holes;
  const procedure = (body: Body) => linker.defineHole({ parameters: [], result: undefined }, body);
  return {
    ...holes,
    updateShadows(out) {
      out.run('beginDrafts', []);
      formulas.fileHolders(out);
      for (const step of steps) out.hold(step(out, ZERO));
      out.run('endRefresh', []);
    },
    dropDrafts: procedure((out) => writeDropDrafts(out, plan)),
    trailDrafts: procedure((out) => writeTrailDrafts(out, plan)),
  };
}

function writeChain(out: FunctionWriter, formulas: Formulas, step: ShadowStep, chain: Chain): void {
  const { first, rows } = step.formulas[0]!.table;
  const links = int(formulas.layout.reserve(rows * LINK_BYTES));
  formulas.eachStale(out, step, [chain.formulas], (_, row) => out.run('markLink', [links, row]));
  // A row may be worked out before its upstream rows are, and for that moment leave its range.
  const updateLink = (_: FunctionWriter, row: Code) =>
    writeRowUpdate(out, formulas, chain.formulas, row, { clamps: reliesOnRanges(step) });
  out.run('updateChain', [links, int(first), int(rows), int(chain.upstream), int(chain.downstream)], { updateLink });
}
