// Builds the expressions that look something up, and roots.
import type { Rounding } from '../../model/nodes.js';
import type { RowLists } from '../../problem/dataset.js';
import type { BreakQuery, Breaks } from '../evaluate/breaks.js';
import { rootOf } from '../evaluate/evaluate.js';
import { add, mul, shaped, sub, ZERO } from './algebra.js';
import type { Expr, FactArray, LazyTable } from './expr.js';
import { intern } from './intern.js';
import { covers, FLAG, INT32, isSafe, rangeOfRead, rangeOfValues, spanOf } from './intervals.js';
import type { Cell } from './plan.js';

/** Narrows `values` to 32 bits where they fit. */
export function factArray(label: string, first: number, values: Float64Array): FactArray {
  const range = rangeOfValues(values);
  return { label, first, values: covers(INT32, range) ? new Int32Array(values) : values, ...range };
}

export function read(array: FactArray, index: Expr): Expr {
  return intern('read', [array, index], () => shaped({ kind: 'read', array, index }, rangeOfRead(array, index)));
}

export function cellAt(entity: Expr, cell: number, range: Pick<Cell, 'min' | 'max'>): Expr {
  return intern(`cell ${cell} ${range.min} ${range.max}`, [entity], () =>
    shaped({ kind: 'cell', entity, cell }, range),
  );
}

export function lazy(table: LazyTable, key: Expr): Expr {
  return intern('lazy', [table, key], () => shaped({ kind: 'lazy', table, key }, table));
}

/** `radicand` is never negative and `divisor` is always positive. */
export function root(radicand: Expr, scale: number, divisor: Expr, rounding: Rounding): Expr {
  return intern(`root ${scale} ${rounding}`, [radicand, divisor], () => {
    const min = isSafe(radicand) ? rootOf(radicand.min, scale, divisor.max, rounding) : 0;
    const max = rootOf(radicand.max, scale, divisor.min, rounding);
    return shaped({ kind: 'root', radicand, scale, divisor, rounding }, { min, max });
  });
}

/** The length of each row's list. */
export function sizesOf(lists: RowLists): FactArray {
  return intern('sizes', [lists], () => {
    const { starts } = lists;
    return factArray(
      'size',
      -1,
      new Float64Array(starts.length).map((_, at) => (at ? starts[at]! - starts[at - 1]! : 0)),
    );
  });
}

export function member(lists: RowLists, row: Expr, item: Expr): Expr {
  if (item.max < 0 || read(sizesOf(lists), row) === ZERO) return ZERO;
  return intern('member', [lists, row, item], () => shaped({ kind: 'member', lists, row, item }, FLAG));
}

export function shared(lists: RowLists, row: Expr, otherLists: RowLists, otherRow: Expr): Expr {
  const max = Math.min(read(sizesOf(lists), row).max, read(sizesOf(otherLists), otherRow).max);
  return intern('shared', [lists, row, otherLists, otherRow], () =>
    shaped({ kind: 'shared', lists, row, otherLists, otherRow }, { min: 0, max }),
  );
}

export function timeOff(query: BreakQuery, breaks: Breaks, row: Expr, time: Expr, work: Expr): Expr {
  // Work that fits nowhere before the last break waits from less than its own length before the first.
  const max = query === 'waitToFit' && breaks.total > 0 ? breaks.span + work.max : breaks.total;
  return intern(query, [breaks, row, time, work], () =>
    shaped({ kind: 'timeOff', query, breaks, row, time, work }, { min: 0, max }),
  );
}

/** How many combinations of values the parts can take. */
export function combinationsOf(parts: readonly Expr[]): number {
  return parts.reduce((product, part) => product * spanOf(part), 1);
}

/** Numbers those combinations from 0 up, the last part counting fastest. */
export function pack(parts: readonly Expr[]): Expr {
  return parts.reduce((packed, part) => add(mul(packed, spanOf(part)), sub(part, part.min)), ZERO);
}
