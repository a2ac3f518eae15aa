// What the soft constraints want of the tasks' times: a short makespan, or at least no task later than it need be.
import { FALLS, RISES, STEADY, trendOf, type Trends } from '../ir/trends.js';
import { isCumulative, operandsOfAggregate } from '../ir/aggregates.js';
import { and, ONE } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { symbolsOf } from '../ir/graph.js';
import type { PlanNode, SinkNode } from '../ir/plan.js';
import { substitution } from '../ir/rewrite.js';
import { timeSumOf } from './inequalities.js';
import type { Makespan } from './plan.js';
import type { Tasks } from './tasks.js';
import { columnsOf, relationOf, tuplesOf, withoutNulls, type Tuples } from './tuples.js';

const rising = (symbols: readonly Sym[]): Trends => new Map(symbols.map((each) => [each, { trend: RISES, least: 0 }]));

export function makespanOf(sink: SinkNode, tasks: Tasks): Makespan | undefined {
  const [outer, ...otherOuters] = tuplesOf(sink, tasks) ?? [];
  const group = outer?.group;
  if (!outer || group?.kind !== 'group' || group.keys.length + otherOuters.length > 0) return undefined;
  const [input, ...otherInputs] = tuplesOf(group.input, tasks)?.map(withoutNulls) ?? [];
  const latest = group.aggregates.find(({ kind }) => kind === 'max');
  if (latest?.kind !== 'max' || input?.tasks.length !== 1 || otherInputs.length > 0) return undefined;

  // The group is never empty, which its counts are there to tell.
  const counts = group.aggregates.flatMap(({ kind, symbol }) => (kind === 'count' ? [[symbol, ONE] as const] : []));
  const whenFilled = (expr: Expr) => substitution(new Map(counts))(outer.resolve(expr));
  const penalty = whenFilled(sink.penalty);
  const isAlone = [...symbolsOf(penalty)].every((each) => each === latest.symbol);
  if (whenFilled(outer.test) !== ONE || !isAlone || trendOf(penalty, rising([latest.symbol])) !== RISES)
    return undefined;

  const { mode, time } = input.tasks[0]!;
  const { factors, rest } = timeSumOf(substitution(new Map([[latest.symbol, input.resolve(latest.value)]]))(penalty), [
    time,
  ]);
  const weight = factors[0]!;
  const [modes, amounts] =
    columnsOf(relationOf(input, tasks), and(input.test, input.resolve(latest.when)), [mode, rest]) ?? [];
  if (!(weight > 0) || !modes?.length) return undefined;
  const offset = Array.from(amounts!).reduce((least, amount) => Math.min(least, amount));
  const finishes = new Float64Array(tasks.modes.rows.length).fill(-1);
  for (let at = 0; at < modes.length; at++)
    finishes[modes[at]!] = Math.max(finishes[modes[at]!]!, (amounts![at]! - offset) / weight);
  return { sink, weight, offset, finishes };
}

/** How the symbols of some tuples move as the tasks get later. Undefined if tuples may vanish or change groups. */
function trendsOf({ tasks: own, group, test }: Tuples, tasks: Tasks): Trends | undefined {
  let trends = rising(own.map(({ time }) => time));
  if (group) {
    if (group.kind !== 'group' || group.aggregates.some(isCumulative)) return undefined;
    const keys = group.keys.map(({ value }) => value);
    const operands = group.aggregates.flatMap(operandsOfAggregate);
    if (!neverFall(group.input, operands, tasks, keys)) return undefined;
    trends = rising(group.aggregates.map(({ symbol }) => symbol));
  }
  return trendOf(test, trends) & FALLS ? undefined : trends;
}

function neverFall(node: PlanNode, values: readonly Expr[], tasks: Tasks, keys: readonly Expr[] = []): boolean {
  const holds = (tuples: Tuples) => {
    const trends = trendsOf(tuples, tasks);
    const trend = (expr: Expr) => trendOf(tuples.resolve(expr), trends!);
    return trends && values.every((value) => !(trend(value) & FALLS)) && keys.every((key) => trend(key) === STEADY);
  };
  return tuplesOf(node, tasks)?.map(withoutNulls).every(holds) ?? false;
}

/** Whether the sink can lose nothing by an earlier task. */
export function isRegular(sink: SinkNode, tasks: Tasks): boolean {
  return neverFall(sink, [sink.penalty], tasks);
}
