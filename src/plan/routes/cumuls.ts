// Finds recurrences such as max(previous + leg, ready), and the deadlines of penalties on them.
import { add, constant, div, eq, isOperation, le, max, min, select, sub, symbol, ZERO } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { difference, sumOf } from '../ir/linear.js';
import { shadowKey } from '../layout.js';
import { readShadow } from '../lower/fields.js';
import { rowValue } from '../lower/values.js';
import { Unfit, type Recurrence } from './plan.js';
import { RouteReader, type Stand, type Subject } from './reader.js';
import { gathered, reads, readsOnly } from './terms.js';

/** The deadline of a penalty that is always 0. No time is later. */
const NEVER = constant(2 ** 52);

/** Throws unless the shadow follows from its own value at the previous element by adding and taking maxima. */
export function recurrenceOf(subject: Subject, field: string): Recurrence {
  const { context, list, owner, from, to } = subject;
  const { name, cells } = list.elements;
  const element = rowValue(name, to);
  const stored = context.layout.shadows.get(shadowKey(name, field));
  if (!stored) throw new Unfit();
  const time = symbol(field, readShadow(stored, element, (cell) => symbol(field, cells[cell]!)).value);
  const valueAt = (stand: Stand, whenLast: Stand) => {
    const [value, other] = [stand, whenLast].map((each) =>
      new RouteReader(subject, each, { field, row: from, time }).shadow(name, field, element),
    );
    if (value!.isNull !== ZERO || other!.isNull !== ZERO || value!.value !== other!.value) throw new Unfit();
    return value!.value;
  };
  const { gap, floor } = asMaxPlus(valueAt('middle', 'last'), time);
  if (!gap || !readsOnly(add(gap, floor ?? ZERO), owner, from, to)) throw new Unfit();
  return { time, start: valueAt('first', 'alone'), gap, floor };
}

interface MaxPlus {
  readonly gap?: Expr | undefined;
  readonly floor?: Expr | undefined;
}

/** `expr` as `max(time + gap, floor)`, where a missing part stands for minus infinity. */
function asMaxPlus(expr: Expr, time: Sym): MaxPlus {
  if (expr === time) return { gap: ZERO };
  if (!reads(expr, time)) return { floor: expr };
  if (isOperation(expr, 'max')) return larger(asMaxPlus(expr.left, time), asMaxPlus(expr.right, time));
  if (expr.kind === 'select' && isComparison(expr.test)) {
    // Written as "if early then ready else arrival".
    const { left, right } = expr.test;
    if (expr.then === right && expr.otherwise === left) return asMaxPlus(max(left, right), time);
  }
  const { timed, rest } = splitByTime(expr, ZERO, time);
  // Written as "arrival + max(ready - arrival, 0)".
  const wait = timed.find(([term, factor]) => factor === 1 && isOperation(term, 'max'))?.[0];
  if (wait?.kind === 'binary') {
    const others = add(sumOf(timed.filter(([term]) => term !== wait)), rest);
    return larger(asMaxPlus(gathered(others, wait.left), time), asMaxPlus(gathered(others, wait.right), time));
  }
  if (timed.length === 0) return { floor: rest };
  if (timed.length > 1 || timed[0]![0] !== time || timed[0]![1] !== 1) throw new Unfit();
  return { gap: rest };
}

function larger(first: MaxPlus, second: MaxPlus): MaxPlus {
  const pick = (one?: Expr, other?: Expr) => (one && other ? max(one, other) : (one ?? other));
  return { gap: pick(first.gap, second.gap), floor: pick(first.floor, second.floor) };
}

function splitByTime(left: Expr, right: Expr, time: Sym) {
  const { terms, offset } = difference(left, right);
  return {
    timed: terms.filter(([term]) => reads(term, time)),
    rest: add(sumOf(terms.filter(([term]) => !reads(term, time))), offset),
  };
}

function isComparison(expr: Expr): expr is Expr & { kind: 'binary' } {
  return isOperation(expr, 'lt') || isOperation(expr, 'le');
}

/** A time up to which `penalty` is 0, if one can be found. */
export function deadlineOf(penalty: Expr, time: Sym): Expr | undefined {
  const of = (part: Expr) => deadlineOf(part, time);
  if (penalty === ZERO) return NEVER;
  if (!reads(penalty, time)) return undefined;
  if (penalty.kind === 'select') {
    const otherwise = of(penalty.otherwise);
    if (reads(penalty.test, time)) return both(min, of(penalty.test), otherwise);
    return both((first, second) => select(penalty.test, first, second), of(penalty.then), otherwise);
  }
  if (penalty.kind !== 'binary') return undefined;
  const { operator, left, right } = penalty;
  switch (operator) {
    case 'add':
    case 'sub':
    case 'or':
      return both(min, of(left), of(right));
    case 'mul':
    case 'and': {
      const [timed, other] = of(left) ? [left, right] : [right, left];
      const deadline = of(timed);
      return deadline && !reads(other, time) ? select(eq(other, 0), NEVER, deadline) : deadline;
    }
    case 'div':
      return of(left);
    case 'min':
      return right.min >= 0 ? of(left) : undefined;
    case 'max':
      return right === ZERO ? lastTimeAtMost(left, ZERO, time) : undefined;
    case 'lt':
      return lastTimeAtMost(right, left, time);
    case 'le':
      return lastTimeAtMost(right, sub(left, 1), time);
    default:
      return undefined;
  }
}

function both(combine: (first: Expr, second: Expr) => Expr, first?: Expr, second?: Expr): Expr | undefined {
  return first && second && combine(first, second);
}

/** The last time at which `left <= right`, for a difference that rises with time. */
function lastTimeAtMost(left: Expr, right: Expr, time: Sym): Expr | undefined {
  const { timed, rest } = splitByTime(left, right, time);
  const [term, factor] = timed[0] ?? [ZERO, 0];
  if (timed.length !== 1 || factor <= 0) return undefined;
  const most = div(sub(ZERO, rest), factor);
  if (term === time) return most;
  if (!isOperation(term, 'max')) return undefined;
  // A start of max(arrival, ready) is in time when both are.
  const [rising, fixed] = reads(term.left, time) ? [term.left, term.right] : [term.right, term.left];
  if (reads(fixed, time)) return undefined;
  const deadline = lastTimeAtMost(rising, most, time);
  return deadline && select(le(fixed, most), deadline, sub(ZERO, NEVER));
}
