// Splits one constraint into the shapes that routes can price.
import type { ConstraintNode } from '../../model/nodes.js';
import { mul, sub, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { substitution } from '../ir/rewrite.js';
import type { Value } from '../lower/values.js';
import { recurrenceOf } from './cumuls.js';
import { pairPenaltyOf, pairSymbolsOf } from './pair-rules.js';
import { Partners } from './partners.js';
import { PassPlanner } from './pass/index.js';
import { attempt, Unfit, type PairSymbols, type Recurrence, type Split } from './plan.js';
import { RouteReader, type Known, type Stand, type Subject } from './reader.js';
import { RouteStreams } from './streams.js';
import { byStand, NOTHING, separate, type Sums } from './sums.js';
import { reads, readsOnly, sumWhere, termsOf } from './terms.js';

export class Recogniser {
  readonly partners: Partners;
  readonly symbols: PairSymbols;
  readonly passPlanner: PassPlanner;
  private readonly streams: RouteStreams;
  /** By the shadow's name. Of shadows that feed each other, any one may serve as the time. */
  private readonly recurrences = new Map<string, Recurrence>();

  constructor(
    private readonly subject: Subject,
    sums: Sums,
  ) {
    this.streams = new RouteStreams(subject, sums);
    this.partners = new Partners(subject.to);
    this.symbols = pairSymbolsOf(subject);
    this.passPlanner = new PassPlanner(subject, this.streams, this.partners);
    for (const { table, field } of subject.model.shadows) {
      const recurrence = table === subject.list.elements.name && attempt(() => recurrenceOf(subject, field));
      if (recurrence) this.recurrences.set(field, recurrence);
    }
  }

  /** The cheapest shape that fits. Undefined for a constraint that has none of them. */
  split(constraint: ConstraintNode, penaltyOf: (weight: Value) => Expr): Split | undefined {
    const asPairRule = (): Split => {
      const paired = pairPenaltyOf(this.subject, constraint, penaltyOf, this);
      return { amounts: NOTHING, perRoute: ZERO, unassigned: ZERO, paired };
    };
    return (
      this.inConstantTime(constraint, penaltyOf) ??
      attempt(asPairRule) ??
      attempt(() => this.passPlanner.split(constraint, penaltyOf))
    );
  }

  private inConstantTime({ input, weight }: ConstraintNode, penaltyOf: (weight: Value) => Expr): Split | undefined {
    const penaltyAt = (stand: Stand, known?: Known) => {
      const reader = new RouteReader(this.subject, stand, known);
      const { items, present } = this.streams.tuple(input, reader);
      if (present === ZERO) return ZERO;
      // A null weight needs no care: it is an error as soon as the network meets it.
      return mul(present, penaltyOf(reader.lower(weight, items)));
    };
    if (this.streams.isPerRoute(input)) {
      return attempt(() => ({ amounts: NOTHING, perRoute: penaltyAt('route'), unassigned: ZERO }));
    }
    let split = attempt(() => this.perElement(penaltyAt));
    for (const [field, recurrence] of this.recurrences) {
      const known = { field, row: this.subject.to, time: recurrence.time };
      split ??= attempt(() => this.perElement((stand) => penaltyAt(stand, known), recurrence));
    }
    return split;
  }

  private perElement(penaltyAt: (stand: Stand) => Expr, recurrence?: Recurrence): Split {
    const { subject } = this;
    const { owner, from, to } = subject;
    const values = byStand(penaltyAt);
    const rest = { perRoute: ZERO, unassigned: penaltyAt('unassigned') };
    if (!recurrence) return { ...rest, amounts: separate(subject, values) };

    const { time } = recurrence;
    const partWith = (expr: Expr, isTimed: boolean) =>
      sumWhere(termsOf(expr, owner, to), (term) => reads(term, time) === isTimed);
    const { middle, first, last, alone } = byStand((stand) => partWith(values[stand], true));
    if (middle !== first || last !== alone || ![middle, last].every((part) => readsOnly(part, owner, to, time))) {
      throw new Unfit();
    }
    const extra = substitution(new Map([[to, from]]))(partWith(sub(last, middle), true));
    const untimed = byStand((stand) => partWith(values[stand], false));
    return { ...rest, amounts: separate(subject, untimed), timed: { recurrence, each: middle, last: extra } };
  }
}
