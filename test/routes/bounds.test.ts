import { MoveKind } from '../../src/codegen/kernel.generated.js';
import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { openRouteBounds } from '../../src/kernel/routes.js';
import { LIST_MOVES } from '../../src/kernel/search.js';
import { Random } from '../support/random.js';
import { fastRules, fleetModel, fleetProblem, generalRules, kernelOf, modelOf, passRules } from './support.js';

const KINDS = LIST_MOVES.filter((kind) => kind !== 'criticalChange');

/** Odd seeds have a rule that the routes cannot price. */
function caseOf(seed) {
  const random = new Random(seed);
  const names = ['driving', 'missed', ...random.subset(Object.keys(fastRules), 0.25)];
  if (seed > 5) names.push(random.pick(Object.keys(passRules)));
  if (seed % 2 === 1) names.push(random.pick(['mixedPairs', 'overtaken']));
  const problem = fleetProblem(seed, seed % 3 === 0 ? 70 : 24, random.int(2, 5));
  for (const van of problem.vans) van.route = [];
  for (const { id } of problem.visits.slice(2)) random.pick<any>(problem.vans).route.push(id);
  problem.vans[1].done = Math.min(2, problem.vans[1].route.length);
  return { random, problem, model: modelOf([...new Set(names)], { optional: true }) };
}

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'the routes bound a list move, exactly if there is no side constraint, seed %i',
  (seed) => {
    const { random, model, problem } = caseOf(seed);
    const kernel = kernelOf(model, problem, { seed });
    const { exports } = kernel;
    expect(openRouteBounds(kernel)).toBe(true);
    exports.resetRouteBounds();
    let bounded = 0;
    for (let move = 0; move < 600; move++) {
      if (!exports.pickListMove(MoveKind[KINDS[move % KINDS.length]], 0)) continue;
      const bounds = [];
      const noteBound = () => {
        bounds.push([...kernel.penalties]);
        exports.clearPending();
      };
      if (exports.pickedExchange() && exports.canBoundExchange()) {
        const isLoose = exports.boundExchange();
        noteBound();
        if (isLoose) {
          exports.tightenBound();
          noteBound();
        }
        bounded++;
      }
      expect(exports.writePickedMove()).toBe(1);
      kernel.propagate();
      const truth = [...kernel.fromScratch()];
      for (const bound of bounds) bound.forEach((least, level) => expect(least).toBeLessThanOrEqual(truth[level]));
      if (bounds.length > 0 && seed % 2 === 0) expect(bounds.at(-1)).toEqual(truth);
      if (random.chance(0.1)) {
        exports.noteRouteStep();
        kernel.commit();
      } else kernel.rollback(0);
    }
    expect(bounded).toBeGreaterThan(50);
  },
);

async function expectSameSteps(model, problem, phase) {
  const moves = KINDS.map((kind) => ({ kind, weight: kind === 'listRuinRecreate' ? 0.05 : 1 }));
  const config = { phases: [{ ...phase, moves }], termination: { moves: 2500 } };
  const run = async (backend, assertions = 'phase') => {
    const { solution, stats } = await solve(model, problem, { ...config, backend, assertions } as any);
    return { solution, steps: stats.steps, improvements: stats.improvements };
  };
  const bounded = await run('wasm');
  expect(bounded).toEqual(await run('js'));
  expect(await run('wasm', 'full')).toEqual(bounded);
  expect(bounded.improvements).toBeGreaterThan(3);
}

test.each([
  [1, { type: 'lateAcceptance', size: 20 }],
  [2, { type: 'lateAcceptance', size: 20, forager: { acceptedCountLimit: 3 } }],
  [3, { type: 'hillClimbing', tabu: { entities: 2 } }],
  [4, { type: 'simulatedAnnealing', startingTemperature: '5hard/30soft' }],
  [5, { type: 'diversifiedLateAcceptance' }],
  [6, { type: 'greatDeluge' }],
  [8, { type: 'stepCounting', size: 10, counts: 'moves' }],
  [9, { type: 'variableNeighborhoodDescent' }],
])('the bounds change no step of a search: seed %i, %o', async (seed, phase) => {
  const { model, problem } = caseOf(seed);
  await expectSameSteps(model, problem, phase);
});

test('nor do they where a reward that never changes hides what a side constraint costs', async () => {
  const model = fleetModel(
    (builder) => ({
      driving: fastRules.driving(builder),
      missed: fastRules.missed(builder),
      overtaken: generalRules.overtaken(builder),
      bonus: builder.forEach('skills').reward('soft', () => 5000),
    }),
    { optional: true },
  );
  await expectSameSteps(model, caseOf(1).problem, { type: 'lateAcceptance', size: 20 });
});
