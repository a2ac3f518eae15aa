// Adds up the constraints that were recognised.
import { NONE } from '../../problem/dataset.js';
import { add, constant, lt, mul, ONE, ZERO } from '../ir/algebra.js';
import type { Expr } from '../ir/expr.js';
import { substitution } from '../ir/rewrite.js';
import { deadlineOf } from './cumuls.js';
import type { Partners } from './partners.js';
import type { Cumul, PairRules, PairSymbols, PassTerm, RouteTerm, RoutePlan, Split } from './plan.js';
import type { Subject } from './reader.js';
import { hasEdges, mapAmounts, NOTHING, type Sums } from './sums.js';
import { factorise, reads, termsOf } from './terms.js';

export interface Recognised extends Split {
  readonly level: number;
}

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  return [...new Set(items.map(keyOf))].map((key) => items.filter((item) => keyOf(item) === key));
}

function sumOver<Item>(items: readonly Item[], part: (item: Item) => Expr): Expr {
  return items.reduce((total, item) => add(total, part(item)), ZERO);
}

/** Each hard constraint is weighed by itself, and each other level as one. */
function byTerm({ model }: Subject, splits: readonly Recognised[]): Recognised[][] {
  return grouped(splits, (split) => (split.level < model.score.hardLevels ? split : split.level));
}

/** One for each constraint, since insertion learns of each whether another stop can make it cheaper. */
export function passTermsOf(splits: readonly Recognised[]): PassTerm[] {
  return splits.flatMap(({ level, passed }) => (passed ? [{ level, ...passed }] : []));
}

export function pairRulesOf(
  subject: Subject,
  { symbols, partners }: { symbols: PairSymbols; partners: Partners },
  splits: readonly Recognised[],
): PairRules {
  const paired = splits.filter(({ paired }) => paired);
  const terms = byTerm(subject, paired).map((group) => ({
    level: group[0]!.level,
    penalty: sumOver(group, (split) => split.paired!),
  }));
  const unassigned = substitution(new Map([symbols.own, symbols.other].map(({ owner }) => [owner, constant(NONE)])));
  const mayCharge = (given: (expr: Expr) => Expr) => terms.some(({ penalty }) => given(penalty) !== ZERO);
  return {
    ...symbols,
    terms,
    chargeUnassigned: mayCharge(unassigned),
    chargeSingles: mayCharge((penalty) => partners.forSingles(penalty)),
  };
}

export function penaltyTermsOf(
  subject: Subject,
  sums: Sums,
  splits: readonly Recognised[],
): Pick<RoutePlan, 'penaltyTerms' | 'sums' | 'curved'> {
  const { owner, size } = subject;
  const whenUsed = substitution(new Map([[lt(ZERO, size), ONE]]));
  let curved = false;
  const penaltyTerms = byTerm(subject, splits)
    .map((group): RouteTerm => {
      const amounts = mapAmounts((part) => sumOver(group, (split) => split.amounts[part]));
      const penalty = add(
        sums.total(amounts),
        sumOver(group, (split) => split.perRoute),
      );
      const travelled = sums.all.filter(hasEdges);
      let edgeCost = NOTHING;
      for (const [term, times] of termsOf(whenUsed(penalty), owner)) {
        const [factor, rest] = factorise(term, owner);
        const sum = travelled.find(({ symbol }) => symbol === rest);
        if (sum) edgeCost = mapAmounts((part) => add(edgeCost[part], mul(mul(sum[part], factor), times)));
        else curved ||= travelled.some(({ symbol }) => reads(rest, symbol));
      }
      return { level: group[0]!.level, penalty, edgeCost, unassigned: sumOver(group, (split) => split.unassigned) };
    })
    .filter(({ penalty, unassigned }) => penalty !== ZERO || unassigned !== ZERO);
  const used = sums.all.filter(({ symbol }) => penaltyTerms.some(({ penalty }) => reads(penalty, symbol)));
  return { penaltyTerms, sums: used, curved };
}

/** One for each recurrence and level. Penalties with no deadline get their own, so as not to slow the others. */
export function cumulsOf(splits: readonly Recognised[]): Cumul[] {
  const timed = splits.flatMap(({ level, timed }) => (timed ? [{ level, ...timed }] : []));
  const keyOf = ({ level, recurrence: { time }, each, last }: (typeof timed)[number]) =>
    [level, time.name, !deadlineOf(each, time) || !deadlineOf(last, time)].join();
  return grouped(timed, keyOf).map((group) => {
    const { level, recurrence } = group[0]!;
    const lateness = (penalty: Expr) => ({ penalty, deadline: deadlineOf(penalty, recurrence.time) });
    return {
      ...recurrence,
      level,
      each: lateness(sumOver(group, ({ each }) => each)),
      last: lateness(sumOver(group, ({ last }) => last)),
    };
  });
}
