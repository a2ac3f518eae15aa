// Fills the holes of assembly/operators/shadows/graph.ts for one step of a plan's shadows.
import type { ShadowStep } from '../../plan/ir/plan.js';
import { inputsOf, unitsOf, writersOf } from '../../plan/shadows/shapes.js';
import { mergedReads } from '../../plan/shadows/triggers.js';
import { NONE } from '../../problem/dataset.js';
import { TASK_BYTES } from '../kernel.generated.js';
import {
  add,
  compare,
  extreme,
  int,
  ONE,
  operation,
  select,
  subtract,
  ZERO,
  type Code,
  type Operator,
} from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import type { Linker } from '../link/linker.js';
import type { Formulas, Unit } from './formulas.js';
import { writeRowUpdate } from './row-update.js';

export function writeGraph(
  out: FunctionWriter,
  formulas: Formulas,
  step: ShadowStep,
  linker: Linker,
  isProbe: Code,
): Code {
  const units = unitsOf(step);
  const firstTasks = new Map<Unit, Code>();
  let count = 0;
  for (const unit of units) {
    firstTasks.set(unit, int(count));
    count += unit[0]!.table.rows;
  }
  const tasks = int(count);
  const graph = int(formulas.layout.reserve(count * (TASK_BYTES + 4) + 8 * Math.ceil(count / 64)) + count * TASK_BYTES);
  const taskOf = (unit: Unit, row: Code) => add(row, firstTasks.get(unit)!);

  const byUnit = (writer: FunctionWriter, task: Code, body: (unit: Unit, row: Code) => unknown): void => {
    for (const unit of units) {
      const row = writer.hold(subtract(task, firstTasks.get(unit)!));
      const matches = units.length === 1 ? ONE : operation('i32', 'i32.lt_u', [row, int(unit[0]!.table.rows)]);
      writer.when(matches, () => body(unit, row));
    }
  };
  const askUnit = (task: Code, answer: (unit: Unit, row: Code) => Code): Code => {
    const result = out.variable(ZERO);
    byUnit(out, task, (unit, row) => out.set(result, answer(unit, row)));
    return result;
  };
  const eachReader = (written: Unit, row: Code, operator: Operator, ...values: Code[]): void => {
    for (const reader of units) {
      for (const read of mergedReads(reader.flatMap(({ reads }) => reads))) {
        const isInside = reader === written && read.hops.length === 0;
        if (isInside || !writersOf(step, read).some((formula) => written.includes(formula))) continue;
        formulas.follow(out, read.hops, row, (reached) => out.run(operator, [...values, taskOf(reader, reached)]));
      }
    }
  };
  const update = (task: Code, isLooped?: true): void =>
    byUnit(out, task, (unit, row) =>
      out.when(writeRowUpdate(out, formulas, unit, row, { isLooped }), () =>
        eachReader(unit, row, 'markPosition', graph, tasks),
      ),
    );
  const latestInput = ([formula]: Unit, row: Code): Code =>
    inputsOf(step, formula!)?.reduce((latest, { read, input }) => {
      const from = out.hold(formulas.rowRead(formula!, row, read, input));
      const unit = units.find((each) => each.includes(input))!;
      const position = out.result('positionOfTask', [graph, taskOf(unit, from)]);
      return extreme('max', latest, select(compare('eq', from, int(NONE)), int(NONE), position));
    }, int(NONE)) ?? int(count - 1);
  const loopFlag = ([formula]: Unit, row: Code): Code =>
    formula!.loop ? out.result('cellOf', [add(row, int(formula!.table.first)), int(formula!.loop.cell)]) : ZERO;

  const sweepRest = linker.defineHole({ parameters: ['i32', 'i32'], result: undefined }, (writer, start, listed) => {
    // A row of several units may have been listed by this very sweep.
    const options = { isLooped: false, listed: units.length === 1 ? listed : undefined };
    writer.cacheGlobal('changeCount');
    writer.run('sweepAll', [graph, tasks, start], {
      sweepTask: (_, task) => byUnit(writer, task, (unit, row) => writeRowUpdate(writer, formulas, unit, row, options)),
    });
  });

  formulas.eachStale(out, step, units, (unit, row) => out.run('markTask', [graph, taskOf(unit, row)]));
  return out.result('updateGraph', [graph, tasks, isProbe], {
    latestInput: (_, task) => askUnit(task, latestInput),
    isLooped: (_, task) => askUnit(task, loopFlag),
    countReaders: (_, task) => byUnit(out, task, (unit, row) => eachReader(unit, row, 'countEdge', graph)),
    releaseReaders: (_, task) => byUnit(out, task, (unit, row) => eachReader(unit, row, 'releaseEdge', graph)),
    updateTask: (_, task) => update(task),
    loopTask: (_, task) => update(task, true),
    sweepRest,
  });
}
