// The tuples that a node of a plan can ever have, as far as the facts decide them. What depends on a variable is left
// unknown, and a test of it is taken to pass.
import { endsStep, type Steps } from '../../problem/steps.js';
import { compileExpr } from '../evaluate/evaluate.js';
import { isKnownAtLoad } from '../evaluate/enumerate.js';
import { conjunctsOf } from '../ir/algebra.js';
import type { Binding, Expr, Sym } from '../ir/expr.js';
import { symbolsOf } from '../ir/graph.js';
import type { ExpandNode, SinkNode } from '../ir/plan.js';

export interface Relation {
  /** For each tuple, the entities whose variables it depends on. */
  readonly supports: readonly (readonly number[])[];
  /** The symbols that are known, with a value for each tuple. */
  readonly columns: ReadonlyMap<Sym, ArrayLike<number>>;
  /** Whether the entities of one tuple meet by their values, as in a clash, and not only in a sum. */
  readonly compares: boolean;
}

/** The scopes of one sink or one shadow: sets of entities that the facts bring together. */
export interface Scopes {
  /** Of the constraint or the shadow. */
  readonly name: string;
  readonly sink?: SinkNode;
  readonly members: readonly (readonly number[])[];
  /** For each scope, the sink's penalty term that it pays into, where the facts decide that. */
  readonly terms?: ArrayLike<number> | undefined;
  readonly compares: boolean;
}

export function isKnown({ columns }: Relation, expr: Expr): boolean {
  return [...symbolsOf(expr)].every((symbol) => columns.has(symbol)) && isKnownAtLoad(expr);
}

/** For an expression that is known. */
export function columnOf({ columns, supports }: Relation, expr: Expr): ArrayLike<number> {
  if (expr.kind === 'symbol') return columns.get(expr)!;
  const symbols = [...symbolsOf(expr)];
  const inputs = symbols.map((symbol) => columns.get(symbol)!);
  const evaluate = compileExpr(expr, (symbol) => symbols.indexOf(symbol));
  const slots = new Float64Array(symbols.length);
  const values = new Float64Array(supports.length);
  for (let tuple = 0; tuple < values.length; tuple++) {
    for (let at = 0; at < slots.length; at++) slots[at] = inputs[at]![tuple]!;
    values[tuple] = evaluate(slots) + 0;
  }
  return values;
}

export function knownBindings(relation: Relation, bindings: readonly Binding[]): [Sym, ArrayLike<number>][] {
  return bindings
    .filter(({ value }) => isKnown(relation, value))
    .map(({ symbol, value }) => [symbol, columnOf(relation, value)]);
}

/** The given tuples, in that order. */
export function selectTuples({ supports, columns, compares }: Relation, tuples: readonly number[]): Relation {
  return {
    supports: tuples.map((tuple) => supports[tuple]!),
    columns: new Map([...columns].map(([symbol, values]) => [symbol, tuples.map((tuple) => values[tuple]!)])),
    compares,
  };
}

export function filterTuples(relation: Relation, test: Expr): Relation {
  const tests = conjunctsOf(test)
    .filter((part) => isKnown(relation, part))
    .map((part) => columnOf(relation, part));
  if (tests.length === 0) return relation;
  const passing = [...relation.supports.keys()].filter((tuple) => tests.every((values) => values[tuple] !== 0));
  return selectTuples(relation, passing);
}

export function expanded(
  { lists: { starts, items }, row, item }: Pick<ExpandNode, 'lists' | 'row' | 'item'>,
  input: Relation,
  most: number,
) {
  const rows = columnOf(input, row);
  const [tuples, values]: [number[], number[]] = [[], []];
  for (let tuple = 0; tuple < rows.length; tuple++) {
    if (tuples.length > most) return undefined;
    for (let at = starts[rows[tuple]!] ?? Infinity; at < starts[rows[tuple]! + 1]!; at++) {
      tuples.push(tuple);
      values.push(items[at]!);
    }
  }
  const relation = selectTuples(input, tuples);
  return { ...relation, columns: new Map([...relation.columns, [item, values]]) };
}

export function keyOf(columns: readonly ArrayLike<number>[], tuple: number): number | string {
  return columns.length === 1 ? columns[0]![tuple]! : columns.map((values) => values[tuple]).join();
}

/** The tuples that agree in all of the columns. */
export function* bucketsOf(
  count: number,
  columns: readonly ArrayLike<number>[],
): Steps<Map<number | string, number[]>> {
  const buckets = new Map<number | string, number[]>();
  for (let tuple = 0; tuple < count; tuple++) {
    const key = keyOf(columns, tuple);
    if (buckets.get(key)?.push(tuple) === undefined) buckets.set(key, [tuple]);
    if (endsStep(tuple)) yield;
  }
  return buckets;
}

export function unionOf(supports: readonly (readonly number[])[]): readonly number[] {
  const entities = new Set<number>();
  for (const support of supports) for (const entity of support) entities.add(entity);
  return [...entities];
}
