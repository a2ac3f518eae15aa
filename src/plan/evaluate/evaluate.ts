// Turns an expression into a closure. Common operand shapes get closures of their own, which saves a call each.
import type { Rounding } from '../../model/nodes.js';
import type { RowLists } from '../../problem/dataset.js';
import type { Expr, LazyTable, Operator, Sym } from '../ir/expr.js';
import { BREAK_QUERIES } from './breaks.js';

/** Reads each symbol from its slot. A zero result may be -0. */
export type Evaluator = (slots: Float64Array) => number;

/** The entity records that `cell` expressions read. */
export interface Records {
  readonly values: Int32Array;
  readonly width: number;
}

const lazyCaches = new WeakMap<LazyTable, Map<number, number>>();
const MOST_CACHED = 1 << 22;

/**
 * Compiles an expression over the slots that `slotOf` gives its symbols.
 *
 * @example compileExpr(expr, (symbol) => symbols.indexOf(symbol))(Float64Array.of(3, 4))
 */
export function compileExpr(expr: Expr, slotOf: (symbol: Sym) => number, records?: Records): Evaluator {
  const compile = (operand: Expr) => compileExpr(operand, slotOf, records);
  switch (expr.kind) {
    case 'constant': {
      const { value } = expr;
      return () => value;
    }
    case 'symbol': {
      const slot = slotOf(expr);
      return (slots) => slots[slot]!;
    }
    case 'read': {
      const { values, first } = expr.array;
      if (expr.index.kind === 'symbol') {
        const slot = slotOf(expr.index);
        return values instanceof Int32Array
          ? (slots) => values[(slots[slot]! - first) | 0]!
          : (slots) => values[(slots[slot]! - first) | 0]!;
      }
      const index = compile(expr.index);
      return (slots) => values[(index(slots) - first) | 0]!;
    }
    case 'cell': {
      const { values, width } = records!;
      const { cell } = expr;
      const entity = compile(expr.entity);
      return (slots) => values[(entity(slots) * width + cell) | 0]!;
    }
    case 'binary': {
      const { operator, left, right } = expr;
      if (left.kind === 'symbol' && right.kind === 'symbol') {
        const direct = onSlots(operator, slotOf(left), slotOf(right));
        if (direct) return direct;
      }
      if (left.kind === 'symbol' && right.kind === 'constant') {
        const direct = onSlotAndConstant(operator, slotOf(left), right.value);
        if (direct) return direct;
      }
      const first = compile(left);
      return (
        (right.kind === 'constant' ? onConstant(operator, first, right.value) : undefined) ??
        onClosures(operator, first, compile(right))
      );
    }
    case 'abs': {
      const operand = compile(expr.operand);
      return (slots) => Math.abs(operand(slots));
    }
    case 'not': {
      const operand = compile(expr.operand);
      return (slots) => 1 - operand(slots);
    }
    case 'select': {
      const test = compile(expr.test);
      const then = compile(expr.then);
      const otherwise = compile(expr.otherwise);
      return (slots) => (test(slots) !== 0 ? then(slots) : otherwise(slots));
    }
    case 'root': {
      const radicand = compile(expr.radicand);
      const divisor = compile(expr.divisor);
      const { scale, rounding } = expr;
      return (slots) => rootOf(radicand(slots), scale, divisor(slots), rounding);
    }
    case 'member': {
      const row = compile(expr.row);
      const item = compile(expr.item);
      const { lists } = expr;
      return (slots) => holds(lists, row(slots), item(slots));
    }
    case 'shared': {
      const row = compile(expr.row);
      const otherRow = compile(expr.otherRow);
      const { lists, otherLists } = expr;
      return (slots) => countShared(lists, row(slots), otherLists, otherRow(slots));
    }
    case 'timeOff': {
      const [row, time, work] = [compile(expr.row), compile(expr.time), compile(expr.work)];
      const [answer, breaks] = [BREAK_QUERIES[expr.query], expr.breaks];
      return (slots) => answer(breaks, row(slots), time(slots), work(slots));
    }
    case 'lazy':
      return cached(expr.table, compile(expr.key));
  }
}

/** What a `root` expression gives. */
export function rootOf(radicand: number, scale: number, divisor: number, rounding: Rounding): number {
  const root = Math.sqrt((radicand * scale) / divisor);
  return rounding === 'ceil' ? Math.ceil(root) : Math.floor(rounding === 'round' ? root + 0.5 : root);
}

/** What a `binary` expression gives. */
export function applyOperator(operator: Operator, left: number, right: number): number {
  return (
    onClosures(
      operator,
      () => left,
      () => right,
    )(NO_SLOTS) + 0
  );
}

const NO_SLOTS = new Float64Array(0);

function onSlots(operator: Operator, left: number, right: number): Evaluator | undefined {
  switch (operator) {
    case 'add':
      return (slots) => slots[left]! + slots[right]!;
    case 'sub':
      return (slots) => slots[left]! - slots[right]!;
    case 'mul':
      return (slots) => slots[left]! * slots[right]!;
    case 'eq':
      return (slots) => (slots[left] === slots[right] ? 1 : 0);
    case 'ne':
      return (slots) => (slots[left] !== slots[right] ? 1 : 0);
    case 'lt':
      return (slots) => (slots[left]! < slots[right]! ? 1 : 0);
    case 'le':
      return (slots) => (slots[left]! <= slots[right]! ? 1 : 0);
    default:
      return undefined;
  }
}

function onSlotAndConstant(operator: Operator, slot: number, value: number): Evaluator | undefined {
  switch (operator) {
    case 'add':
      return (slots) => slots[slot]! + value;
    case 'mul':
      return (slots) => slots[slot]! * value;
    case 'eq':
      return (slots) => (slots[slot] === value ? 1 : 0);
    case 'ne':
      return (slots) => (slots[slot] !== value ? 1 : 0);
    default:
      return undefined;
  }
}

function onConstant(operator: Operator, left: Evaluator, value: number): Evaluator | undefined {
  switch (operator) {
    case 'add':
      return (slots) => left(slots) + value;
    case 'mul':
      return (slots) => left(slots) * value;
    case 'div':
      return (slots) => Math.floor(left(slots) / value);
    case 'min':
      return (slots) => Math.min(left(slots), value);
    case 'max':
      return (slots) => Math.max(left(slots), value);
    case 'eq':
      return (slots) => (left(slots) === value ? 1 : 0);
    case 'ne':
      return (slots) => (left(slots) !== value ? 1 : 0);
    case 'lt':
      return (slots) => (left(slots) < value ? 1 : 0);
    case 'le':
      return (slots) => (left(slots) <= value ? 1 : 0);
    default:
      return undefined;
  }
}

function onClosures(operator: Operator, left: Evaluator, right: Evaluator): Evaluator {
  switch (operator) {
    case 'add':
      return (slots) => left(slots) + right(slots);
    case 'sub':
      return (slots) => left(slots) - right(slots);
    case 'mul':
      return (slots) => left(slots) * right(slots);
    // Exact for safe integers: a quotient that is not whole lies too far from a whole number to round to it.
    case 'div':
      return (slots) => Math.floor(left(slots) / right(slots));
    case 'rem':
      return (slots) => left(slots) % right(slots);
    case 'min':
      return (slots) => Math.min(left(slots), right(slots));
    case 'max':
      return (slots) => Math.max(left(slots), right(slots));
    case 'eq':
      return (slots) => (left(slots) === right(slots) ? 1 : 0);
    case 'ne':
      return (slots) => (left(slots) !== right(slots) ? 1 : 0);
    case 'lt':
      return (slots) => (left(slots) < right(slots) ? 1 : 0);
    case 'le':
      return (slots) => (left(slots) <= right(slots) ? 1 : 0);
    case 'and':
      return (slots) => (left(slots) !== 0 ? right(slots) : 0);
    case 'or':
      return (slots) => (left(slots) !== 0 ? 1 : right(slots));
  }
}

/** What a `member` expression gives. */
export function holds({ starts, items }: RowLists, row: number, item: number): number {
  if (row < 0) return 0;
  let low = starts[row]!;
  let high = starts[row + 1]!;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle] === item) return 1;
    if (items[middle]! < item) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/** What a `shared` expression gives. */
export function countShared(lists: RowLists, row: number, otherLists: RowLists, otherRow: number): number {
  if (row < 0 || otherRow < 0) return 0;
  const end = lists.starts[row + 1]!;
  const otherEnd = otherLists.starts[otherRow + 1]!;
  let count = 0;
  for (let at = lists.starts[row]!, other = otherLists.starts[otherRow]!; at < end && other < otherEnd;) {
    const difference = lists.items[at]! - otherLists.items[other]!;
    if (difference === 0) count++;
    if (difference <= 0) at++;
    if (difference >= 0) other++;
  }
  return count;
}

function cached(table: LazyTable, keyOf: Evaluator): Evaluator {
  const cache = lazyCaches.get(table) ?? new Map<number, number>();
  lazyCaches.set(table, cache);
  return (slots) => {
    const key = keyOf(slots);
    let value = cache.get(key);
    if (value === undefined) {
      if (cache.size === MOST_CACHED) cache.clear();
      cache.set(key, (value = table.compute(key)));
    }
    return value;
  };
}
