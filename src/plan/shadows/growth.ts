// Bounds the values of shadows, however long a chain of rows they build on.
import type { ShadowNode } from '../../model/nodes.js';
import type { Expr, Range } from '../ir/expr.js';
import { covers, isSafe, magnitudeOf, rangeOfOperator, union } from '../ir/intervals.js';
import { overflow } from '../limits.js';
import type { Context } from '../lower/fields.js';
import type { ShadowGroup } from './dependencies.js';
import { factOrderOf } from './fact-order.js';
import { FormulaReader, inShadow } from './formula-reader.js';
import { Recurrence } from './recurrence.js';
import { sumBoundOf } from './sum-bound.js';

export interface Extent extends Range {
  readonly nullable: boolean;
}

/** How much wider the next guess is, when the values outgrow one. */
const WIDENING = 1024;

/** In the order of `group.shadows`. */
export function extentsOf(context: Context, group: ShadowGroup): Extent[] {
  const { shadows, recursive } = group;
  if (!recursive) {
    const { value, isNull } = new FormulaReader(context, shadows[0]!).result;
    return [{ min: value.min, max: value.max, nullable: isNull.max > 0 }];
  }
  const order = factOrderOf(context, group);
  let nullable = shadows.map(() => false);
  // Lowering simplifies by range, so it must assume a range that holds all the values which come out.
  for (let guess = WIDENING; ;) {
    const guessed = { min: -guess, max: guess };
    const recurrence = new Recurrence(context, shadows, guessed, nullable);
    const known = nullable;
    nullable = recurrence.results.map(({ isNull }, at) => known[at]! || isNull.max > 0);
    if (nullable.some((flag, at) => flag !== known[at])) continue;
    const addsUp = [...recurrence.totals.values()].some(({ total }) => total.operator === 'sum');
    const bound = addsUp ? sumBoundOf(context, group, order, recurrence) : Infinity;
    const ranges = iterate(recurrence, roundsFor(context, shadows, recurrence), guessed, bound);
    const escaped = ranges.findIndex((range) => !covers(guessed, range));
    if (escaped < 0) return ranges.map((range, at) => ({ ...range, nullable: nullable[at]! }));
    const reach = magnitudeOf(ranges[escaped]!);
    if (!isSafe(ranges[escaped]!)) {
      inShadow(shadows[escaped]!, () => {
        throw overflow(
          'Its value',
          reach,
          [...context.facts.touched],
          'Use a larger unit, or cap it with .min(limit).',
        );
      });
    }
    guess = Math.min(reach * WIDENING, Number.MAX_SAFE_INTEGER);
  }
}

/**
 * A round of `iterate` takes the formulas in order, so a chain needs a new round only where a formula reads itself or a
 * later one. It passes each row's shadow at most once.
 */
function roundsFor({ layout }: Context, shadows: readonly ShadowNode[], recurrence: Recurrence): number {
  const readEarly = recurrence.results.flatMap(({ value }, reader) =>
    recurrence
      .unknownsIn(value)
      .map(({ shadow }) => shadow)
      .filter((read) => read >= reader),
  );
  const rowsOf = (some: readonly ShadowNode[]) =>
    some.reduce((rows, { table }) => rows + layout.tables.get(table)!.rows, 0);
  return Math.max(1, Math.min(rowsOf(shadows), 1 + rowsOf(shadows.filter((_, at) => readEarly.includes(at)))));
}

/** Stops early at a fixed point, or once a range leaves `limit`. Every range holds 0, which a blank cell reads as. */
function iterate(recurrence: Recurrence, rounds: number, limit: Range, bound: number): Range[] {
  const { results, unknowns, totals } = recurrence;
  const ranges: Range[] = results.map(() => ({ min: 0, max: 0 }));
  const compile = (expr: Expr): (() => Range) => {
    if (recurrence.unknownsIn(expr).length === 0) return () => expr;
    if (expr.kind === 'symbol' && totals.has(expr)) {
      const { total, fold } = totals.get(expr)!;
      const each = compile(total.value);
      return total.operator === 'sum' ? () => rangeOfOperator('mul', each(), { min: 0, max: fold.most }) : each;
    }
    if (expr.kind === 'symbol') {
      const at = unknowns.get(expr)!.shadow;
      return () => ranges[at]!;
    }
    if (expr.kind === 'abs') {
      const operand = compile(expr.operand);
      return () => ({ min: 0, max: magnitudeOf(operand()) });
    }
    if (expr.kind === 'select') {
      const [then, otherwise] = [compile(expr.then), compile(expr.otherwise)];
      return () => union(then(), otherwise());
    }
    if (expr.kind !== 'binary') return () => expr;
    const [left, right] = [compile(expr.left), compile(expr.right)];
    return () => rangeOfOperator(expr.operator, left(), right());
  };
  const steps = results.map(({ value }) => compile(value));
  for (let round = 0, isGrowing = true; round < rounds && isGrowing; round++) {
    isGrowing = false;
    for (let at = 0; at < steps.length; at++) {
      const { min, max } = steps[at]!();
      const next = { min: Math.max(min, 0 - bound), max: Math.min(max, bound) };
      if (covers(ranges[at]!, next)) continue;
      ranges[at] = union(ranges[at]!, next);
      if (!covers(limit, next)) return ranges;
      isGrowing = true;
    }
  }
  return ranges;
}
