// The expressions of a plan: whole numbers only. Nulls, decimals, text and time are gone by now.
import type { Rounding } from '../../model/nodes.js';
import type { RowLists } from '../../problem/dataset.js';
import type { BreakQuery, Breaks } from '../evaluate/breaks.js';

/** Both ends are included, and both are safe integers. */
export interface Range {
  readonly min: number;
  readonly max: number;
}

/** Numbers known at load. Index `i` is `values[i - first]`; `first` is -1 where there is an entry for the null row. */
export interface FactArray extends Range {
  readonly label: string;
  readonly first: number;
  readonly values: Int32Array | Float64Array;
}

/** A `precompute` that is too large to tabulate. Back ends cache what it returns, which must lie in its range. */
export interface LazyTable extends Range {
  readonly label: string;
  readonly compute: (key: number) => number;
}

/** `div` rounds down and `rem` takes the dividend's sign; no divisor is ever 0. `and` and `or` take 0 or 1. */
export type Operator = 'add' | 'sub' | 'mul' | 'div' | 'rem' | 'min' | 'max' | 'eq' | 'ne' | 'lt' | 'le' | 'and' | 'or';

/** A value that a node binds for each tuple. Symbols are told apart by identity. */
export interface Sym extends Range {
  readonly kind: 'symbol';
  readonly name: string;
}

/**
 * Equal expressions are one object. Every expression is total: with each symbol anywhere in its range it stays in its
 * own range and reads nothing out of bounds, so a back end may evaluate both arms of a `select`.
 */
export type Expr =
  | Sym
  | (Range &
      (
        | { readonly kind: 'constant'; readonly value: number }
        | { readonly kind: 'read'; readonly array: FactArray; readonly index: Expr }
        /** The present value of a cell of an entity record. Streams never use this; shadow formulas do. */
        | { readonly kind: 'cell'; readonly entity: Expr; readonly cell: number }
        | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Expr; readonly right: Expr }
        | { readonly kind: 'abs' | 'not'; readonly operand: Expr }
        | { readonly kind: 'select'; readonly test: Expr; readonly then: Expr; readonly otherwise: Expr }
        /** `sqrt((radicand * scale) / divisor)` in doubles, in that order, then rounded ('round' is floor(x + 0.5)). */
        | {
            readonly kind: 'root';
            readonly radicand: Expr;
            readonly scale: number;
            readonly divisor: Expr;
            readonly rounding: Rounding;
          }
        /** 1 if the sorted list of `row` holds `item`. In this and `shared`, a row of -1 has an empty list. */
        | { readonly kind: 'member'; readonly lists: RowLists; readonly row: Expr; readonly item: Expr }
        /** How many items two sorted lists have in common. */
        | {
            readonly kind: 'shared';
            readonly lists: RowLists;
            readonly row: Expr;
            readonly otherLists: RowLists;
            readonly otherRow: Expr;
          }
        /** A length of time that the breaks of `row` take up. Neither `row` nor `work` is negative. */
        | {
            readonly kind: 'timeOff';
            readonly query: BreakQuery;
            readonly breaks: Breaks;
            readonly row: Expr;
            readonly time: Expr;
            readonly work: Expr;
          }
        /** `key` is never negative. */
        | { readonly kind: 'lazy'; readonly table: LazyTable; readonly key: Expr }
      ));

export interface Binding {
  readonly symbol: Sym;
  readonly value: Expr;
}
