// Random shadows along a route, and random constraints on them.
import { count, int, max, min, nullable, ref, shadow, sum } from '../../src/index.js';
import type { Random } from '../support/random.js';
import { fastRules, fleetModel, fleetProblem, home } from './support.js';

type Formula = (visit: any) => any;

const FACTS = ['load', 'kind', 'service', 'ready'];
const FORWARD = ['a', 'b', 'c'];

function combined(random: Random, leaves: readonly Formula[], depth: number): Formula {
  if (depth === 0) return random.pick(leaves);
  const [x, y, z] = [0, 1, 2].map(() => combined(random, leaves, random.int(0, depth - 1)));
  const number = random.int(2, 40);
  return random.pick<Formula>([
    (visit) => x(visit).plus(y(visit)),
    (visit) => x(visit).plus(y(visit)).max(z(visit)),
    (visit) => x(visit).minus(y(visit)),
    (visit) => x(visit).min(y(visit)),
    (visit) => x(visit).remainder(number),
    (visit) => x(visit).gt(number).choose(y(visit), z(visit)),
    (visit) => visit.kind.eq(1).choose(0, x(visit)),
  ]);
}

/** With `partners`, some formulas read the element that `partner` refers to. */
export function randomRouteModel(random: Random, { partners = false } = {}) {
  const fact = () => random.pick(FACTS);
  const some = (leaves: Formula[]) => random.subset(leaves, 0.4);
  const [own, other, far] = [fact(), fact(), fact()];
  const facts: Formula[] = [(visit) => visit[own], (visit) => visit.van.opens];
  const limited = (formula: Formula) => (visit: any) => formula(visit).min(500).max(-500);
  const ahead = limited(combined(random, [...facts, (visit) => visit.next.ahead.orElse(3)], 2));
  const leaves: Formula[] = [
    ...facts,
    (visit) => visit.leg,
    ...FORWARD.map((name) => (visit) => visit.previous[name].orElse(visit.van.opens)),
    ...some([
      (visit) => visit.previous.previous[far].orElse(1),
      (visit) => visit.previous.previous.a.orElse(2),
      (visit) => visit.previous.gap.orElse(9),
      (visit) => visit.index,
      (visit) => visit.start,
    ]),
  ];
  const shadows: Record<string, Formula> = {
    ahead,
    // Null at the first two stops of a route.
    gap: (visit) => visit.previous.previous.load.minus(visit.load),
    trip: (visit) => visit.previous.trip.orElse(0).plus(visit.kind),
  };
  leaves.push(...some([(visit) => visit.ahead]));
  for (const name of FORWARD) {
    const formula = combined(random, leaves, 2);
    const waits = partners && name === 'c';
    shadows[name] = limited(waits ? (visit) => formula(visit).max(visit.partner.b.orElse(0)) : formula);
    leaves.push((visit) => visit[name]);
  }
  leaves.push(
    home,
    ...some([(visit) => visit.next[other].orElse(0), (visit) => visit.next.next.ahead.orElse(4)]),
    ...(partners ? [(visit) => visit.partner.a.orElse(5)] : []),
  );

  const rules = [0, 1, 2].map(() => {
    const level = random.pick(['hard', 'soft']);
    const [weight, test] = [2, 1].map((depth) => combined(random, leaves, depth));
    const [name, limit] = [random.pick(FORWARD), random.int(0, 60)];
    const amount: Formula = (visit) => weight(visit).plus(visit[name]);
    const byTrip = random.chance(0.7);
    const collector = random.pick<any>([sum, min, max]);
    return random.pick<(visits: any) => any>([
      (visits) => visits.penalize(level, (visit) => amount(visit).minus(limit).max(0)),
      (visits) => visits.filter((visit) => test(visit).gt(limit)).penalize(level, (visit) => amount(visit).abs()),
      (visits) => visits.filter((visit) => visit.next.isNull()).penalize(level, (visit) => amount(visit).abs()),
      (visits) => visits.penalize('soft', (visit) => amount(visit).gt(limit).choose(visit.leg.times(2), visit.leg)),
      (visits) => visits.reward('soft', (visit) => amount(visit).abs()),
      (visits) =>
        visits
          .filter((visit) => test(visit).ne(0))
          .groupBy((visit) => [visit.van, byTrip ? visit.trip : visit.van.opens, collector(amount(visit)), count()])
          .filter((_van, _trip, _total, stops) => stops.ne(3))
          .penalize(level, (van, trip, total) => total.plus(trip).minus(van.capacity).max(0)),
    ]);
  });
  return fleetModel(
    (builder) => ({
      driving: fastRules.driving(builder),
      ...Object.fromEntries(rules.map((rule, at) => [`rule ${at}`, rule(builder.forEach('visits'))])),
    }),
    {
      optional: true,
      shadows,
      visits: {
        partner: nullable(ref('visits')),
        ...Object.fromEntries(Object.keys(shadows).map((name) => [name, shadow(int())])),
      },
    },
  );
}

/** The first `left` visits are unassigned, and the others are in random routes. */
export function startedProblem(random: Random, seed: number, visits: number, left: number) {
  const problem = fleetProblem(seed, visits, random.int(3, 6));
  for (const van of problem.vans) van.route = [];
  for (const { id } of problem.visits.slice(left)) random.pick<any>(problem.vans.slice(1)).route.push(id);
  return problem;
}
