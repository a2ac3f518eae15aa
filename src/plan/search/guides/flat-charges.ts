// Finds the soft charges that most moves leave as they are: one for each group that exists, and one on an extreme value.
import { isCumulative } from '../../ir/aggregates.js';
import { add, and, constant, eq, isOperation, mul, ONE, select, sub, symbol, ZERO } from '../../ir/algebra.js';
import type { Expr, Sym } from '../../ir/expr.js';
import { symbolsOf } from '../../ir/graph.js';
import { difference, sumOf } from '../../ir/linear.js';
import type { Aggregate } from '../../ir/plan.js';
import { substitution } from '../../ir/rewrite.js';
import { group } from '../../lower/aggregates.js';
import {
  canChange,
  filter,
  type LogicalGroup,
  type LogicalJoin,
  type LogicalNode,
  type LogicalSink,
} from '../../lower/logical-nodes.js';
import { clamped, isDecided, keysOf, readsOnly, streamAbove, type StreamAbove } from './tracing.js';

/** Each group that exists costs `weight`, which reads its keys alone. */
export interface FixedCharge {
  readonly kind: 'fixed';
  readonly group: LogicalGroup;
  readonly weight: Expr;
}

/** Each unit by which the greatest value of the tuples rises, or the least falls, costs `weight`. */
export interface ExtremeCharge {
  readonly kind: 'min' | 'max';
  readonly input: LogicalNode;
  readonly value: Expr;
  readonly weight: number;
}

export type FlatCharge = FixedCharge | ExtremeCharge;

/** Each tuple that passes the tests costs the penalty. */
interface Charge {
  readonly penalty: Expr;
  readonly tests: readonly Expr[];
}

export function flatChargesOf({ inputs, penalty }: LogicalSink): FlatCharge[] {
  return chargesOn(inputs[0]!, penalty);
}

/** For a node each of whose tuples costs `penalty`. */
function chargesOn(last: LogicalNode, penalty: Expr): FlatCharge[] {
  const { node, tests, trace } = streamAbove(last);
  if (!canChange(node)) return [];
  if (node.kind === 'group' && node.keys.length === 0)
    return node.aggregates.flatMap((aggregate) => chargesOnTotal(node, aggregate, trace(penalty)));
  const charge = { penalty: trace(penalty), tests };
  if (node.kind === 'group') return fixedCharge(node, fixedPartOf(node, charge));
  return node.kind === 'exists' || node.kind === 'join' ? chargesOnHeld(node, charge) : [];
}

/** What a group costs for having members at all, apart from what grows with its totals. */
function fixedPartOf(node: LogicalGroup, { penalty, tests }: Charge): Expr {
  const totals = node.aggregates.filter(
    ({ kind, symbol: { min, max } }) => (kind === 'count' || kind === 'sum') && min === 0 && max > 0,
  );
  const partWith = (valueOf: (total: Sym) => Expr): Expr => {
    const given = substitution(new Map(totals.map(({ symbol: total }) => [total, valueOf(total)])));
    const { terms, offset } = difference(given(penalty), ZERO);
    const fixed = add(sumOf(terms.filter(([term]) => readsOnly(term, keysOf(node)))), offset);
    return select(given(and(...tests)), fixed, ZERO);
  };
  // Ranges decide a test for emptiness, so that the total drops out of it.
  const occupied = partWith(({ name, max }) => symbol(name, { min: 1, max }));
  const input = node.inputs[0]!;
  const existsWhenEmpty = input.kind === 'concat' && !canChange(input.inputs[1]!);
  if (!existsWhenEmpty) return occupied;
  return sub(
    occupied,
    partWith(() => ZERO),
  );
}

/** A total over all tuples passes its weight on to each of them. */
function chargesOnTotal({ inputs }: LogicalGroup, aggregate: Aggregate, penalty: Expr): FlatCharge[] {
  const input = inputs[0]!;
  const slope = slopeOf(penalty, aggregate.symbol);
  if (slope === 0 || isCumulative(aggregate)) return [];
  if (aggregate.kind === 'count') return chargesOn(input, constant(slope));
  if (aggregate.kind === 'sum') return chargesOn(input, mul(aggregate.value, slope));
  const { kind, value, when } = aggregate;
  if (kind === 'distinct') return fixedCharge(group(filter(input, when), [value]), constant(slope));
  const weight = kind === 'max' ? slope : -slope;
  return weight > 0 ? [{ kind, input: filter(input, when), value, weight }] : [];
}

/** Rows that are charged while something holds them, by `ifExists` or by the size of an inverse. The holders are the group. */
function chargesOnHeld({ kind, inputs, sides, test }: LogicalJoin, charge: Charge): FlatCharge[] {
  const [rows, found] = inputs.map(streamAbove) as [StreamAbove, StreamAbove];
  const [left, right] = sides;
  if (rows.node.kind !== 'source' || test !== ONE || left.keys.length !== 1 || left.probes.length !== 1) return [];
  if (rows.trace(left.keys[0]!) !== rows.node.row || left.probes[0]!.keys[0] !== left.keys[0]) return [];
  const holders = kind === 'exists' ? group(inputs[1]!, right.keys) : found.node;
  if (holders.kind !== 'group' || holders.keys.length !== 1) return [];
  const key = holders.keys[0]!.symbol;
  if (kind === 'join' && found.trace(right.keys[0]!) !== key) return [];

  const row = clamped(key, rows.node.row);
  const byKey = substitution(new Map([[rows.node.row, row]]));
  const restate = (expr: Expr) => byKey(rows.trace(found.trace(expr)));
  const tests = [...charge.tests, ...rows.tests, ...(kind === 'join' ? found.tests : [])].map(restate);
  return fixedCharge(
    holders,
    fixedPartOf(holders, { penalty: restate(charge.penalty), tests: [eq(row, key), ...tests] }),
  );
}

function fixedCharge(node: LogicalGroup, weight: Expr): FlatCharge[] {
  // Under a key of facts the groups are small and many, so that moves open and close them often enough.
  const isChosen = node.keys.length > 0 && node.keys.every(({ value }) => isDecided(node.inputs[0]!, value));
  return isChosen && weight.max > 0 && readsOnly(weight, keysOf(node)) ? [{ kind: 'fixed', group: node, weight }] : [];
}

/** How fast `expr` rises with the total, where it is linear but for floors, ceilings and fallbacks. Otherwise 0. */
function slopeOf(expr: Expr, total: Sym): number {
  const slopeOfTerm = (term: Expr): number => {
    if (term === total) return 1;
    const arms =
      term.kind === 'select'
        ? [term.then, term.otherwise]
        : isOperation(term, 'max') || isOperation(term, 'min')
          ? [term.left, term.right]
          : [];
    const [only, another] = arms.filter((arm) => symbolsOf(arm).has(total));
    return only && !another ? slopeOf(only, total) : 0;
  };
  return difference(expr, ZERO).terms.reduce((sum, [term, factor]) => sum + factor * slopeOfTerm(term), 0);
}
