// Follows a stream for as long as it has at most one tuple for each element, or for each owner.
import type { CollectorNode, StreamNode } from '../../model/nodes.js';
import { add, and, conjunctsOf, eq, lt, mul, not, ONE, select, symbol, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { spanOf } from '../ir/intervals.js';
import { substitution } from '../ir/rewrite.js';
import { either, mapValue, placesOf, rowValue, scaled, type Value } from '../lower/values.js';
import { Unfit } from './plan.js';
import { RouteReader, type Subject } from './reader.js';
import { byStand, separate, type Sums } from './sums.js';
import { readsOnly } from './terms.js';

export interface Tuple {
  readonly items: readonly Value[];
  /** 1 if the stream holds the tuple. */
  readonly present: Expr;
}

type NodeOf<Kind> = StreamNode & { readonly kind: Kind };

/** A count of distinct values becomes one sum for each value. */
const MOST_DISTINCT = 6;

export function tupleAfter(node: NodeOf<'filter' | 'map'>, { items, present }: Tuple, reader: RouteReader): Tuple {
  if (node.kind === 'map') return { items: node.values.map((value) => reader.lower(value, items)), present };
  return { items, present: present === ZERO ? ZERO : and(present, reader.lower(node.test, items).value) };
}

export class RouteStreams {
  constructor(
    private readonly subject: Subject,
    private readonly sums: Sums,
  ) {}

  /** Whether the stream has a tuple for each owner, as against each element. */
  isPerRoute(node: StreamNode): boolean {
    if (node.kind === 'forEach') return node.table !== this.subject.list.elements.name;
    return node.kind === 'filter' || node.kind === 'map' ? this.isPerRoute(node.input) : true;
  }

  tuple(node: StreamNode, reader: RouteReader): Tuple {
    if (this.isPerRoute(node) !== (reader.stand === 'route')) throw new Unfit();
    if (node.kind === 'forEach') return this.row(node, reader);
    if (node.kind === 'groupBy') return this.group(node);
    if (node.kind === 'ifExists' || node.kind === 'ifNotExists') return this.exists(node, reader);
    if (node.kind !== 'filter' && node.kind !== 'map' && node.kind !== 'complement') throw new Unfit();
    const input = this.tuple(node.input, reader);
    return node.kind === 'complement' ? this.complement(node, input, reader) : tupleAfter(node, input, reader);
  }

  private row({ table, rows }: NodeOf<'forEach'>, { stand }: RouteReader): Tuple {
    const { list, owner, to } = this.subject;
    if (stand === 'route' && table !== list.owners.name) throw new Unfit();
    const isLeftOut = rows === (stand === 'unassigned' ? 'assigned' : 'unassigned');
    return { items: [rowValue(table, stand === 'route' ? owner : to)], present: isLeftOut ? ZERO : ONE };
  }

  /** The total of an amount over the tuples of one route's elements. */
  private total(input: StreamNode, amount: (items: readonly Value[], reader: RouteReader) => Expr): Expr {
    const values = byStand((stand) => {
      const reader = new RouteReader(this.subject, stand);
      const { items, present } = this.tuple(input, reader);
      return present === ZERO ? ZERO : mul(present, amount(items, reader));
    });
    return this.sums.total(separate(this.subject, values));
  }

  private group({ input, keys, collectors }: NodeOf<'groupBy'>): Tuple {
    const { subject } = this;
    if (this.tuple(input, new RouteReader(subject, 'unassigned')).present !== ZERO) throw new Unfit();
    let values: Value[] | undefined;
    const count = this.total(input, (items, reader) => {
      const here = keys.map((key) => reader.lower(key, items));
      const isOwners = ({ value, isNull }: Value, at: number) =>
        readsOnly(add(value, isNull), subject.owner) && value === values![at]!.value;
      values ??= here;
      if (!here.every(isOwners) || !here.some(({ value }) => value === subject.owner)) throw new Unfit();
      return ONE;
    });
    if (!values) throw new Unfit();
    const collected = collectors.map((each) => ({ type: each.type, value: this.collect(input, each), isNull: ZERO }));
    return { items: [...values, ...collected], present: lt(ZERO, count) };
  }

  private collect(input: StreamNode, { name, type, operands, where }: CollectorNode): Expr {
    const total = (amount: (operand: Value) => Expr) =>
      this.total(input, (items, reader) => {
        const values = operands.map((operand) => reader.lower(operand, items));
        const when = and(where ? reader.lower(where, items).value : ONE, ...values.map(({ isNull }) => not(isNull)));
        return mul(when, amount(values[0]!));
      });
    if (name === 'count') return total(() => ONE);
    if (name === 'sum') return total((operand) => scaled(operand, placesOf(type)));
    if (name !== 'countDistinct') throw new Unfit();
    const values = new Set<number>();
    total(({ value }) => {
      if (spanOf(value) > MOST_DISTINCT) throw new Unfit();
      for (let each = value.min; each <= value.max; each++) values.add(each);
      return ZERO;
    });
    const holds = (each: number) => lt(ZERO, total(({ value }) => eq(value, each))); // prettier-ignore
    return [...values].reduce((distinct, each) => add(distinct, holds(each)), ZERO);
  }

  private exists({ kind, left, right, on }: NodeOf<'join' | 'ifExists' | 'ifNotExists'>, reader: RouteReader): Tuple {
    const { owner } = this.subject;
    const tuple = this.tuple(left, reader);
    // Under another name, so that the test for the same owner does not fold away before it is seen.
    const twin = symbol('owner', owner);
    const renamed = tuple.items.map((item) => mapValue(item, substitution(new Map([[owner, twin]]))));
    const matches = (items: readonly Value[], inner: RouteReader) => inner.lower(on, [...renamed, ...items]).value;
    const outside = new RouteReader(this.subject, 'unassigned');
    const unassigned = this.tuple(right, outside);
    if (and(unassigned.present, matches(unassigned.items, outside)) !== ZERO) throw new Unfit();
    const count = this.total(right, (items, inner) => {
      const test = matches(items, inner);
      if (owner.max > 0 && !conjunctsOf(test).includes(eq(twin, owner))) throw new Unfit();
      return substitution(new Map([[twin, owner]]))(test);
    });
    return { ...tuple, present: and(tuple.present, kind === 'ifExists' ? lt(ZERO, count) : eq(count, 0)) };
  }

  private complement({ table, defaults }: NodeOf<'complement'>, { items, present }: Tuple, reader: RouteReader): Tuple {
    const { list, owner } = this.subject;
    if (table !== list.owners.name || items[0]!.value !== owner) throw new Unfit();
    const filled = defaults.map((node, at) => {
      const item = items[at + 1]!;
      return either(item.type, [item, reader.lower(node, [items[0]!])], (own, other) => select(present, own, other));
    });
    return { items: [items[0]!, ...filled], present: ONE };
  }
}
