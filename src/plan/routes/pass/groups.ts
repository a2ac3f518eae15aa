// Groups that are stretches of one route, such as its trips. The pass carries what the present stretch has collected,
// and charges for it where the next one begins or the route ends.
import type { CollectorNode, ExprNode, StreamNode } from '../../../model/nodes.js';
import { add, and, eq, isOperation, lt, max, min, mul, not, ONE, select, sub, ZERO } from '../../ir/algebra.js';
import type { Expr, Range } from '../../ir/expr.js';
import { isSafe } from '../../ir/intervals.js';
import { serialOf } from '../../ir/intern.js';
import { placesOf, rowValue, scaled, type Value } from '../../lower/values.js';
import { Unfit, type ByStand } from '../plan.js';
import { tupleAfter, type RouteStreams, type Tuple } from '../streams.js';
import { byStand } from '../sums.js';
import { gathered, readsOnly } from '../terms.js';
import type { PassReader, PassValues } from './values.js';

type GroupNode = StreamNode & { readonly kind: 'groupBy' };
/** A group's value at the stop that is so far ahead: -1 or 0. */
type At<Result> = (reader: PassReader, offset: number) => Result;

/** The penalty of each element, for a stream of filters and maps after a `groupBy`. */
export function groupPenalties(
  values: PassValues,
  streams: RouteStreams,
  stream: StreamNode,
  charge: (tuple: Tuple, reader: PassReader) => Expr,
): ByStand {
  let node = stream;
  while (node.kind === 'filter' || node.kind === 'map') node = node.input;
  if (node.kind !== 'groupBy') throw new Unfit();
  const group = new Stretches(values, streams, node);
  const tupleOf = (part: StreamNode, reader: PassReader, offset: number): Tuple => {
    if (part.kind !== 'filter' && part.kind !== 'map') return group.tupleAt(reader, offset);
    return tupleAfter(part, tupleOf(part.input, reader, offset), reader);
  };
  return byStand((stand) => {
    const reader = values.reader(stand);
    const chargeAt = (offset: number) => charge(tupleOf(stream, reader, offset), reader);
    const ended = stand === 'first' || stand === 'alone' ? ZERO : mul(not(group.goesOn(reader)), chargeAt(-1));
    return add(ended, stand === 'last' || stand === 'alone' ? chargeAt(0) : ZERO);
  });
}

function neverFalls(value: Expr, before: Expr): boolean {
  if (value.kind === 'select') return neverFalls(value.then, before) && neverFalls(value.otherwise, before);
  if (isOperation(value, 'max')) return neverFalls(value.left, before) || neverFalls(value.right, before);
  return gathered(value, sub(ZERO, before)).min >= 0;
}

class Stretches {
  private readonly count: At<Expr>;
  private readonly collected: At<Value>[];

  constructor(
    private readonly values: PassValues,
    private readonly streams: RouteStreams,
    private readonly node: GroupNode,
  ) {
    const { owner } = values.subject;
    for (let { input } = node; input.kind !== 'forEach'; { input } = input) {
      if (input.kind !== 'filter') throw new Unfit();
    }
    if (streams.tuple(node.input, values.reader('unassigned')).present !== ZERO) throw new Unfit();
    // A key that never falls along a route cannot come back after another.
    const reader = values.reader('middle');
    const [before, here] = [-1, 0].map((offset) => this.keysAt(reader, offset)) as [Value[], Value[]];
    const isOrdered = ({ value, isNull }: Value, at: number) =>
      readsOnly(add(value, isNull), owner) ||
      (isNull === ZERO && before[at]!.isNull === ZERO && neverFalls(value, before[at]!.value));
    if (!here.some(({ value }) => value === owner) || !here.every(isOrdered)) throw new Unfit();
    this.count = this.total(`${serialOf(node)} rows`, (each) => this.rowOf(each).present);
    this.collected = node.collectors.map((collector) => this.collector(collector));
  }

  /** Whether `to` is in the stretch of `from`. */
  goesOn(reader: PassReader): Expr {
    if (reader.stand === 'first' || reader.stand === 'alone') return ZERO;
    const before = this.keysAt(reader, -1);
    return and(...this.keysAt(reader, 0).map(({ value }, at) => eq(value, before[at]!.value)));
  }

  tupleAt(reader: PassReader, offset: number): Tuple {
    return {
      items: [...this.keysAt(reader, offset), ...this.collected.map((collected) => collected(reader, offset))],
      present: lt(ZERO, this.count(reader, offset)),
    };
  }

  private keysAt(reader: PassReader, offset: number): Value[] {
    const { list, from, to } = this.values.subject;
    return this.node.keys.map((key) => reader.lower(key, [rowValue(list.elements.name, offset < 0 ? from : to)]));
  }

  private rowOf(reader: PassReader): Tuple {
    return this.streams.tuple(this.node.input, reader);
  }

  private collector(collector: CollectorNode): At<Value> {
    const { name, type, operands, where } = collector;
    const lower = (reader: PassReader, part: ExprNode) => reader.lower(part, this.rowOf(reader).items);
    const counts = (reader: PassReader) =>
      and(
        this.rowOf(reader).present,
        where ? lower(reader, where).value : ONE,
        ...operands.map((operand) => not(lower(reader, operand).isNull)),
      );
    const amount = (reader: PassReader) => scaled(lower(reader, operands[0]!), placesOf(type));
    const key = `${serialOf(this.node)} ${serialOf(collector)}`;
    if (name === 'count' || name === 'sum') {
      const total = this.total(key, name === 'sum' ? (reader) => mul(counts(reader), amount(reader)) : counts);
      return (reader, offset) => ({ type, value: total(reader, offset), isNull: ZERO });
    }
    if (name !== 'min' && name !== 'max') throw new Unfit();
    const count = this.total(`${key} count`, counts);
    const range = this.rangeOf(amount);
    const extreme: At<Expr> = (reader, offset) =>
      reader.valueAt(offset, `#${key}`, range, (each) => {
        const isFirst = not(and(this.goesOn(each), lt(ZERO, count(each, -1))));
        const joined = select(isFirst, amount(each), (name === 'min' ? min : max)(extreme(each, -1), amount(each)));
        return select(counts(each), joined, extreme(each, -1));
      });
    return (reader, offset) => ({ type, value: extreme(reader, offset), isNull: eq(count(reader, offset), 0) });
  }

  private total(key: string, amount: (reader: PassReader) => Expr): At<Expr> {
    const { size } = this.values.subject;
    const each = this.rangeOf(amount);
    const range = { min: Math.min(each.min, 0) * size.max, max: Math.max(each.max, 0) * size.max };
    if (!isSafe(range)) throw new Unfit();
    const total: At<Expr> = (reader, offset) =>
      reader.valueAt(offset, `#${key}`, range, (at) => add(mul(this.goesOn(at), total(at, -1)), amount(at)));
    return total;
  }

  private rangeOf(amount: (reader: PassReader) => Expr): Range {
    const amounts = Object.values(byStand((stand) => amount(this.values.reader(stand))));
    return { min: Math.min(...amounts.map((each) => each.min)), max: Math.max(...amounts.map((each) => each.max)) };
  }
}
