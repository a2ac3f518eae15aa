// Bounds shadows that add themselves up over sets. Intervals alone multiply by the largest set at every step.
import type { Expr, Sym } from '../ir/expr.js';
import { magnitudeOf } from '../ir/intervals.js';
import type { Context } from '../lower/fields.js';
import type { ShadowGroup } from './dependencies.js';
import { isFixed, type FactOrder } from './fact-order.js';
import type { Recurrence } from './recurrence.js';

/** A magnitude of at most `offset`, plus `slope` times the summed magnitudes of the tasks that are read. */
interface Line {
  readonly slope: number;
  readonly offset: number;
}

const UNBOUNDED: Line = { slope: Infinity, offset: Infinity };

/** No shadow of the group has a greater magnitude. */
export function sumBoundOf(context: Context, group: ShadowGroup, order: FactOrder, recurrence: Recurrence): number {
  const { shadows, dependencies } = group;
  const lines = recurrence.results.map(({ value }) => lineOf(value, recurrence));
  if (!lines.every(({ slope, offset }) => Number.isFinite(slope + offset))) return Infinity;
  if (dependencies.every(({ path }) => isFixed(path))) return alongFacts(order, lines);
  // In a forest each task passes its value to one other, so that a root counts each offset once.
  const isForest =
    new Set(dependencies.map(({ shadow }) => shadow)).size === dependencies.length &&
    dependencies.every(({ path }) => path.every(({ kind }) => kind === 'cell'));
  if (!isForest || lines.some(({ slope }) => slope > 1)) return Infinity;
  return lines.reduce((sum, { offset }, at) => sum + offset * context.layout.tables.get(shadows[at]!.table)!.rows, 0);
}

function alongFacts(order: FactOrder, lines: readonly Line[]): number {
  const inputs = new Float64Array(order.tasks.length);
  let most = 0;
  for (const task of order.tasks) {
    const { slope, offset } = lines[order.shadowOf(task)]!;
    const magnitude = offset + (slope && slope * inputs[task]!);
    most = Math.max(most, magnitude);
    order.eachReader(task, (reader) => (inputs[reader]! += magnitude));
  }
  return Math.ceil(most);
}

function lineOf(expr: Expr, recurrence: Recurrence): Line {
  if (recurrence.unknownsIn(expr).length === 0) return { slope: 0, offset: magnitudeOf(expr) };
  const line = (part: Expr) => lineOf(part, recurrence);
  if (expr.kind === 'symbol') return symbolLine(expr, recurrence);
  if (expr.kind === 'abs') return line(expr.operand);
  if (expr.kind === 'select') return combined(line(expr.then), line(expr.otherwise), Math.max);
  if (expr.kind !== 'binary') return { slope: 0, offset: magnitudeOf(expr) };
  const [left, right] = [line(expr.left), line(expr.right)];
  switch (expr.operator) {
    case 'add':
    case 'sub':
      return combined(left, right, (first, second) => first + second);
    case 'min':
    case 'max':
      return combined(left, right, Math.max);
    case 'mul':
      return left.slope === 0 ? times(right, left.offset) : right.slope === 0 ? times(left, right.offset) : UNBOUNDED;
    case 'div': {
      const divisor = right.slope === 0 ? Math.max(1, expr.right.min) : 1;
      return { slope: left.slope / divisor, offset: left.offset / divisor + 1 };
    }
    case 'rem':
      return left;
    default:
      return { slope: 0, offset: 1 };
  }
}

function symbolLine(symbol: Sym, recurrence: Recurrence): Line {
  const found = recurrence.totals.get(symbol);
  if (!found) return { slope: 1, offset: 0 };
  const { total, fold } = found;
  const each = lineOf(total.value, recurrence);
  if (total.operator !== 'sum') return each;
  const isOwn = recurrence.unknownsIn(total.value).every(({ through }) => through.has(fold.member));
  return { slope: each.slope * (isOwn ? 1 : fold.most), offset: each.offset * fold.most };
}

function combined(left: Line, right: Line, combine: (first: number, second: number) => number): Line {
  return { slope: combine(left.slope, right.slope), offset: combine(left.offset, right.offset) };
}

function times({ slope, offset }: Line, factor: number): Line {
  return { slope: slope * factor, offset: offset * factor };
}
