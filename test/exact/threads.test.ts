import { expect, test } from 'vitest';
import { assignment, pairwiseQueens, queens } from '../../bench/generate/puzzles.js';
import { countSolutions, findAllSolutions, iterateSolutions, optimize, solve } from '../../src/index.js';

const threads = 2;
const nine = queens(9);

test('two threads find each of the 352 solutions of 9 queens once', async () => {
  const { solutions, reason } = await findAllSolutions(nine.model, nine.problem, { threads });
  const distinct = new Set(solutions.map(({ solution }) => JSON.stringify(solution)));
  expect([reason, solutions.length, distinct.size]).toEqual(['finished', 352, 352]);
});

test('where there are no workers, the calling thread takes the subtrees', async () => {
  expect(await countSolutions(nine.model, nine.problem, { threads, worker: false })).toMatchObject({
    count: 352,
    reason: 'finished',
  });
});

test.each(['branchAndBound', 'restart', 'dichotomy'] as const)(
  'threads prove the same optimum by %s',
  async (strategy) => {
    const { model, problem } = assignment(3, 14);
    const [alone, shared] = [await optimize(model, problem), await optimize(model, problem, { threads, strategy })];
    expect([shared.status, `${shared.score}`]).toEqual(['optimal', `${alone.score}`]);
  },
);

test('an exact phase follows the threads of its solve', async () => {
  const { model, problem } = assignment(3, 14);
  const { score, stats } = await solve(model, problem, { threads, phases: [{ type: 'exact' }] });
  expect([stats.phases[0]!.proof!.status, `${score}`]).toEqual([
    'optimal',
    `${(await optimize(model, problem)).score}`,
  ]);
});

test.each([
  [{ nodes: 500 }, { reason: 'node limit', stats: { nodes: 500 } }],
  [{ solutions: 100 }, { reason: 'solution limit', count: 100 }],
  [{ depth: 4 }, { reason: 'depth limit' }],
])('the limit %j holds over all threads', async (limits, outcome) => {
  expect(await countSolutions(nine.model, nine.problem, { threads, limits })).toMatchObject(outcome);
});

test('leaving an iteration or aborting frees the workers for the next search', async () => {
  const { model, problem } = pairwiseQueens(20);
  for await (const { score } of iterateSolutions(model, problem, { threads })) if (score.feasible) break;
  expect((await countSolutions(model, problem, { threads, signal: AbortSignal.timeout(300) })).reason).toBe('aborted');
  expect((await countSolutions(nine.model, nine.problem, { threads })).count).toBe(352);
});
