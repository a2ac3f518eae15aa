// Turns the constraints that read values from along a route into one forward pass over it.
import type { ConstraintNode } from '../../../model/nodes.js';
import { add, constant, max, min, mul, sub, ZERO } from '../../ir/algebra.js';
import type { Expr } from '../../ir/expr.js';
import { partsOf, symbolsOf, symbolsOfAll } from '../../ir/graph.js';
import { rewriter, substitution } from '../../ir/rewrite.js';
import type { Value } from '../../lower/values.js';
import type { Partners } from '../partners.js';
import { attempt, Unfit, type Amounts, type ByStand, type Pass, type PassTerm, type Split } from '../plan.js';
import type { RouteReader, Subject } from '../reader.js';
import type { RouteStreams, Tuple } from '../streams.js';
import { byStand, NOTHING } from '../sums.js';
import { gathered, reads, readsOnly } from '../terms.js';
import { concatenationOf } from './concatenation.js';
import { cyclesOf, type Cycles } from './cycles.js';
import { groupPenalties } from './groups.js';
import { isNeverNegative, lowerBoundOf } from './lower-bounds.js';
import { PassValues } from './values.js';

export class PassPlanner {
  private readonly values: PassValues;
  /** Undefined if the pass cannot see every cycle of shadows. */
  private readonly cycles: Cycles | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly streams: RouteStreams,
    partners: Partners,
  ) {
    this.values = new PassValues(subject, partners);
    this.cycles = attempt(() => cyclesOf(this.values));
  }

  get seesCycles(): boolean {
    return this.cycles !== undefined;
  }

  /**
   * Of a soft constraint, what the edges alone are sure to cost goes to the sums, which then bound a move before the pass
   * is run. The pass charges the rest.
   */
  split(constraint: ConstraintNode, penaltyOf: (weight: Value) => Expr): Split {
    const { values, streams, subject } = this;
    const { input, weight, level, sign, hasEitherSign } = constraint;
    const charge = ({ items, present }: Tuple, reader: RouteReader) =>
      present === ZERO ? ZERO : mul(present, penaltyOf(reader.lower(weight, items)));
    const chargeElement = (reader: RouteReader) => charge(streams.tuple(input, reader), reader);
    const isGrouped = streams.isPerRoute(input);
    const whole = isGrouped
      ? groupPenalties(values, streams, input, charge)
      : byStand((stand) => chargeElement(values.reader(stand)));
    const unassigned = isGrouped ? ZERO : chargeElement(values.reader('unassigned'));
    const readsPartner = values.neededBy(Object.values(whole)).some(({ source }) => source === 'partner');
    const isHard = level < subject.model.score.hardLevels;
    const mayReward = !Object.values(whole).every((penalty) => isNeverNegative(penalty));
    const rewards = mayReward && (sign > 0 || hasEitherSign === true);
    if (!readsOnly(unassigned, subject.to) || (readsPartner && !this.seesCycles) || (rewards && isHard))
      throw new Unfit();

    const least = isHard ? NOTHING : this.leastOf(whole);
    const isBounded = rewards || (!mayReward && Object.values(least).every((amount) => amount.min >= 0));
    const amounts = isBounded ? least : NOTHING;
    const leaving = substitution(new Map([[subject.from, subject.to]]))(amounts.last);
    const penalty = byStand((stand) => {
      const entering = stand === 'first' || stand === 'alone' ? amounts.first : amounts.inner;
      return sub(whole[stand], add(entering, stand === 'last' || stand === 'alone' ? leaving : ZERO));
    });
    return {
      amounts,
      perRoute: ZERO,
      unassigned,
      passed: { penalty, mayReward: mayReward && !isBounded, reach: this.reachOf(penalty) },
    };
  }

  private reachOf(penalty: ByStand): number | undefined {
    const read = [...symbolsOfAll(Object.values(penalty))].filter((each) => each !== this.subject.owner);
    const reach = Math.max(1, ...read.map((each) => -(this.values.offsets.get(each) ?? -Infinity)));
    return reach < Infinity ? reach : undefined;
  }

  private leastOf({ middle, first, last, alone }: ByStand): Amounts {
    const { owner, from, to } = this.subject;
    const beyond = (atEnd: Expr, elsewhere: Expr) => lowerBoundOf(gathered(atEnd, sub(ZERO, elsewhere)), [owner, to]);
    return {
      first: lowerBoundOf(first, [owner, to]),
      inner: lowerBoundOf(middle, [owner, from, to]),
      last: substitution(new Map([[to, from]]))(min(beyond(last, middle), beyond(alone, first))),
      visit: ZERO,
    };
  }

  /** Undefined if there is nothing for a pass to do. */
  passOf(terms: readonly PassTerm[]): Pass | undefined {
    const { partnerOwner } = this.values;
    const { next } = this.subject;
    const penalties = terms.flatMap(({ penalty }) => Object.values(penalty));
    const { depth = ZERO, waitsForPartner = ZERO } = this.cycles ?? {};
    const needed = this.values.neededBy([...penalties, depth]);
    if (terms.length + needed.length === 0) return undefined;
    const read = symbolsOfAll([...penalties, ...needed.flatMap(({ value }) => Object.values(value))]);
    const isLinked = read.has(partnerOwner) || needed.some(({ source }) => source === 'partner');
    // Values that cross between routes are worked out again and again, and may leave their ranges on the way.
    const values = needed.map(({ value, ...rest }) => {
      const clamped = byStand((stand) => min(max(value[stand], rest.symbol.min), rest.symbol.max));
      return { ...rest, value: isLinked ? clamped : value };
    });
    return {
      next,
      partnerOwner,
      values,
      terms,
      readsNext: read.has(next),
      isLinked,
      waitsForPartner,
      concatenation: concatenationOf(this.subject, { values, terms }),
    };
  }

  /** What the pass looks up or measures between two stops, with all that it carries at its least. */
  distancesIn({ values, terms }: Pass): Expr[] {
    const { owner, from, to } = this.subject;
    const kept: readonly Expr[] = [owner, from, to];
    const atLeast = rewriter((part) =>
      part.kind === 'symbol' && !kept.includes(part) ? constant(part.min) : undefined,
    );
    const steps = [...values.map(({ value }) => value.middle), ...terms.map(({ penalty }) => penalty.middle)];
    return [...partsOf(steps)]
      .filter(({ kind }) => kind === 'read' || kind === 'lazy' || kind === 'root' || kind === 'abs')
      .filter((part) => reads(part, from) && reads(part, to))
      .map((part) => {
        if ([...symbolsOf(part)].every((each) => kept.includes(each))) return part;
        // A stop with no place of its own is no distance from any other one way, which must not make it near them all.
        const back = substitution(new Map([[from, to], [to, from]])); // prettier-ignore
        return max(atLeast(part), back(atLeast(part)));
      });
  }
}
