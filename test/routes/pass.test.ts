import { expect, test } from 'vitest';
import { MoveKind } from '../../src/codegen/kernel.generated.js';
import { describePlan, explain, id, int, nullable, ref, shadow, solve } from '../../src/index.js';
import { openRoutes } from '../../src/kernel/routes.js';
import { termLevelsOf } from '../../src/plan/routes/analysis.js';
import { Random } from '../support/random.js';
import { randomRouteModel, startedProblem } from './random-formulas.js';
import { fastRules, fleetModel, fleetProblem, kernelOf, passRules, planOf } from './support.js';

const KINDS = ['listChange', 'listSwap', 'subListChange', 'subListSwap', 'twoOpt', 'tailSwap', 'headTailSwap'];
const FIRST_SEED = Number(process.env.PLANKILN_SEED ?? 1);
const seeds = (count) =>
  Array.from({ length: Number(process.env.PLANKILN_SEEDS ?? count) }, (_, at) => FIRST_SEED + at);
const weightOf = (level) => (level === 0 ? 100 : 1);

/** With small whole weights, so that every cost is exact. */
function openedKernel(model, problem, seed) {
  const kernel = kernelOf(model, problem, { seed });
  const { plan, exports } = kernel;
  expect(plan.routes.shapes.size).toBe(plan.constraints.length);
  openRoutes(kernel, plan.routes);
  termLevelsOf(plan.routes).forEach((level, term) => exports.setRouteTerm(term, level, weightOf(level)));
  exports.loadRoutes();
  const cost = () => {
    kernel.propagate();
    return [...kernel.fromScratch()].reduce((total, penalty, level) => total + penalty * weightOf(level), 0);
  };
  const places = (first) =>
    Array.from({ length: problem.visits.length + problem.vans.length - first }, (_, at) => first + at);
  return { kernel, exports, cost, places };
}

function expectExactPrices(random, model, problem, seed) {
  const { exports, cost, places } = openedKernel(model, problem, seed);
  for (let move = 0; move < 210; move++) {
    const before = cost();
    const threshold = random.chance(0.5) ? Infinity : random.int(-50, 2000);
    let price = NaN;
    while (Number.isNaN(price)) price = exports.evaluateRouteMove(MoveKind[KINDS[move % KINDS.length]], threshold);
    exports.applyRouteMove();
    const truth = cost() - before;
    if (truth <= threshold) expect(price).toBe(truth);
    else expect(price).toBeGreaterThan(threshold);
    exports.endRouteMove(random.chance(0.3));

    const [kept, place, bound] = [cost(), random.pick(places(2)), random.pick([Infinity, random.int(0, 2000)])];
    const insertion = exports.priceRouteInsertion(0, place, bound);
    exports.applyRouteInsertion(0, place);
    expect(insertion).toBe(Math.min(cost() - kept, bound));
    exports.endRouteMove(false);
  }
}

test.each(seeds(8))('the pass prices exchanges and insertions as rescoring does, seed %i', (seed) => {
  const random = new Random(seed);
  const problem = startedProblem(random, seed, 20, 2);
  expectExactPrices(random, randomRouteModel(random), problem, seed);
});

test.each(seeds(2))('a duration with a free departure is concatenated, and priced exactly, seed %i', (seed) => {
  const model = fleetModel(
    (builder) => ({
      driving: fastRules.driving(builder),
      duration: builder
        .forEach('visits')
        .filter(({ next }) => next.isNull())
        .penalize('soft', ({ busy, start, leaveBy }) => busy.max(start.minus(leaveBy))),
    }),
    {
      optional: true,
      visits: { busy: shadow(int()), leaveBy: shadow(int()) },
      shadows: {
        busy: ({ previous, leg }) => previous.busy.plus(previous.service).orElse(0).plus(leg),
        leaveBy: ({ previous, van, due, busy }) => previous.leaveBy.orElse(van.closes).min(due.minus(busy)),
      },
    },
  );
  const random = new Random(seed);
  const problem = startedProblem(random, seed, 70, 2);
  for (const visit of problem.visits) Object.assign(visit, { ready: 5 * visit.ready, due: 5 * visit.due });
  expect(planOf(model, problem).plan.routes.pass.concatenation).toBeDefined();
  expectExactPrices(random, model, problem, seed);
});

const pickupFirst = ({ forEach }) =>
  forEach('visits')
    .filter(({ pickup, van, index }) => pickup.van.ne(van).or(pickup.index.gt(index)))
    .penalize('hard', 1000);

test.each(seeds(4))('two stops get the cheapest places that one route has for them, seed %i', (seed) => {
  const random = new Random(seed);
  const problem = startedProblem(random, seed, 14, 2);
  problem.visits[1].pickup = 0;
  for (const visit of problem.visits) visit.service += 7;
  const names = [
    'driving',
    'drivingHome',
    'capacity',
    'late',
    ...random.subset(['duration', 'heavyFirst', 'zigzag'], 0.5),
  ];
  const rules = { ...fastRules, ...passRules, pickupFirst };
  const model = fleetModel(
    (builder) => Object.fromEntries([...names, 'pickupFirst'].map((name) => [name, rules[name](builder)])),
    { optional: true, visits: { pickup: nullable(ref('visits')) } },
  );
  const { exports, cost, places } = openedKernel(model, problem, seed);
  const before = cost();
  let least = Infinity;
  for (const first of places(2)) {
    for (const second of [0, ...places(2)]) {
      exports.applyRouteInsertion(0, first);
      exports.applyRouteInsertion(1, second);
      least = Math.min(least, cost() - before);
      exports.endRouteMove(false);
    }
  }
  expect(exports.applyCheapestPair(1, 0)).toBe(least);
  expect(cost() - before).toBe(least);
});

test.each(seeds(4))('formulas that read a partner in another route pass full assertions, seed %i', async (seed) => {
  const random = new Random(seed);
  const problem = fleetProblem(seed, 16, 4);
  const isMutual = random.chance(0.5);
  for (const visit of problem.visits.slice(0, 8)) if (isMutual || visit.id % 2) visit.partner = visit.id ^ 1;
  const model = randomRouteModel(random, { partners: true });
  expect(describePlan(model, problem)).not.toContain('general path');
  const { solution, score } = await solve(model, problem, { seed, termination: { moves: 500 }, assertions: 'full' });
  expect(`${explain(model, solution).score}`).toBe(`${score}`);
});

const together = (optional) =>
  fleetModel(
    (builder) => ({
      driving: fastRules.driving(builder),
      missed: builder.forEachUnassigned('visits').penalize('soft', 500),
      late: builder.forEach('visits').penalize('hard', (visit) => visit.met.minus(visit.due).max(0)),
    }),
    {
      optional,
      visits: { partner: nullable(ref('visits')), there: shadow(int()), met: shadow(int()) },
      shadows: {
        there: ({ previous, leg }) => previous.met.plus(previous.service).orElse(0).plus(leg),
        met: ({ there, partner, ready }) => there.max(partner.there.orElse(0)).max(ready),
      },
    },
  );

function crews(vans) {
  const problem = fleetProblem(3, 16, vans);
  for (const visit of problem.visits.slice(0, 6)) {
    const { place, ready, due } = problem.visits[visit.id & ~1];
    Object.assign(visit, { partner: visit.id ^ 1, place, ready, due });
  }
  return problem;
}

test.each([true, false])('two who start together take two vans, optional: %s', async (optional) => {
  const config = { termination: { moves: 1500 }, assertions: 'full' } as const;
  const { solution, score }: any = await solve(together(optional), crews(5), config);
  expect(score.hard).toBe(0);
  for (const first of [0, 2, 4]) {
    const [one, other] = solution.visits.slice(first);
    expect(new Set([null, one.van, other.van]).size).toBe(3);
    expect(one.met).toBe(other.met);
  }
});

test('with one van for them, two who must start together end in a plan that names the cycle', async () => {
  const config = { termination: { moves: 500 }, assertions: 'step' } as const;
  const { solution, score } = await solve(together(false), crews(1), config);
  expect(score.hard).toBeLessThan(0);
  expect(`${explain(together(false), solution).score}`).toBe(`${score}`);
});

test('rules on a table of shipments need no network, and pass full assertions', async () => {
  const problem = fleetProblem(4, 16, 3);
  problem.shipments = [0, 1, 2, 3, 4, 5].map((id) => ({ id, pickup: 2 * id + 1, drop: 2 * id, worth: id ? 400 : 0 }));
  const model = fleetModel(
    (builder) => {
      const shipments = builder.forEach('shipments');
      return {
        driving: fastRules.driving(builder),
        both: shipments.filter(({ pickup, drop }) => pickup.van.isNull().ne(drop.van.isNull())).penalize('hard'),
        oneVan: shipments.filter(({ pickup, drop }) => pickup.van.ne(drop.van)).penalize('hard'),
        order: shipments.filter(({ pickup, drop }) => pickup.index.gt(drop.index)).penalize('hard'),
        lost: shipments.filter(({ pickup }) => pickup.van.isNull()).penalize('soft', ({ worth }) => worth),
      };
    },
    { optional: true, tables: { shipments: { id: id(), pickup: ref('visits'), drop: ref('visits'), worth: int() } } },
  );
  expect(describePlan(model, problem).match(/fast path \(partners\)/g)).toHaveLength(4);
  const { solution, score }: any = await solve(model, problem, { termination: { moves: 1000 }, assertions: 'full' });
  expect(score.hard).toBe(0);
  for (const { pickup, drop } of problem.shipments.slice(1)) {
    const { route } = solution.vans.find((van) => van.route.includes(drop));
    expect(route.slice(0, route.indexOf(drop))).toContain(pickup);
  }
});
