// Turns a sum over the elements of a route into sums over its edges.
import { add, mul, sub, symbol, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { serialOf } from '../ir/intern.js';
import { substitution } from '../ir/rewrite.js';
import { Unfit, type Amounts, type ByStand, type Edges, type RouteSum } from './plan.js';
import type { Subject } from './reader.js';
import { factorise, reads, readsOnly, sumWhere, termsOf } from './terms.js';

const EDGES = ['first', 'inner', 'last'] as const;
const PARTS = [...EDGES, 'visit'] as const;
export const NOTHING: Amounts = { first: ZERO, inner: ZERO, last: ZERO, visit: ZERO };

export const hasEdges = (edges: Edges): boolean => EDGES.some((part) => edges[part] !== ZERO);

export function mapAmounts(make: (part: keyof Amounts) => Expr): Amounts {
  return { first: make('first'), inner: make('inner'), last: make('last'), visit: make('visit') };
}

export function byStand(make: (stand: keyof ByStand) => Expr): ByStand {
  return { middle: make('middle'), first: make('first'), last: make('last'), alone: make('alone') };
}

/** Works when what an element adds is one amount for the edge that enters it plus one for the edge that leaves it. */
export function separate({ owner, from, to, next }: Subject, values: ByStand): Amounts {
  const tidy = (expr: Expr) => sumWhere(termsOf(expr, owner, to));
  const terms = termsOf(values.middle, owner, to);
  const entering = sumWhere(terms, (term) => reads(term, from));
  const leaving = sumWhere(terms, (term) => reads(term, next));
  const visit = sumWhere(terms, (term) => !reads(term, from, next));
  const first = tidy(sub(values.first, add(visit, leaving)));
  const last = tidy(sub(values.last, add(visit, entering)));
  const isSeparable =
    readsOnly(entering, owner, from, to) &&
    readsOnly(leaving, owner, to, next) &&
    [visit, first, last].every((part) => readsOnly(part, owner, to)) &&
    tidy(sub(values.alone, add(visit, add(first, last)))) === ZERO;
  if (!isSeparable) throw new Unfit();
  const stepBack = substitution(
    new Map([
      [to, from],
      [next, to],
    ]),
  );
  return { first, inner: add(entering, stepBack(leaving)), last: stepBack(last), visit };
}

/** The sums that routes keep. Equal ones are kept once. */
export class Sums {
  private readonly known = new Map<string, RouteSum>();

  constructor(private readonly subject: Subject) {}

  get all(): RouteSum[] {
    return [...this.known.values()];
  }

  /** The total over a route. Factors that belong to the owner stay outside the sums, which then suit every owner. */
  total(amounts: Amounts): Expr {
    const { owner } = this.subject;
    const byFactor = new Map<Expr, Amounts>();
    for (const part of PARTS) {
      for (const [term, times] of termsOf(amounts[part], owner)) {
        const [factor, rest] = factorise(term, owner);
        const before = byFactor.get(factor) ?? NOTHING;
        byFactor.set(factor, { ...before, [part]: add(before[part], mul(rest, times)) });
      }
    }
    return [...byFactor].reduce((total, [factor, each]) => add(total, mul(factor, this.sumOf(each))), ZERO);
  }

  private sumOf(amounts: Amounts): Expr {
    const { size } = this.subject;
    if (!hasEdges(amounts) && amounts.visit.kind === 'constant') return mul(size, amounts.visit);
    const key = PARTS.map((part) => serialOf(amounts[part])).join();
    if (!this.known.has(key)) {
      const reach = (end: 'min' | 'max') =>
        PARTS.reduce((total, part) => total + Math[end](amounts[part][end], 0) * size.max, 0);
      this.known.set(key, { ...amounts, symbol: symbol('sum', { min: reach('min'), max: reach('max') }) });
    }
    return this.known.get(key)!.symbol;
  }
}
