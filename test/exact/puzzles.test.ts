import { expect, test } from 'vitest';
import { assignment, HARD_SUDOKU, pairwiseQueens, pigeons, queens, sudoku } from '../../bench/generate/puzzles.js';
import { highsRelaxation } from '../../src/highs/index.js';
import { countSolutions, findAllSolutions, findSolution, optimize } from '../../src/index.js';

test.each([
  [3, 0],
  [8, 92],
  [12, 14_200],
])('%i queens have %i solutions', async (size, count) => {
  const { model, problem } = queens(size);
  expect(await countSolutions(model, problem)).toMatchObject({ count, reason: 'finished' });
});

test('a constraint with no linear form filters by probing', async () => {
  const { model, problem } = pairwiseQueens(8);
  const [probed, plain] = [
    await countSolutions(model, problem),
    await countSolutions(model, problem, { filtering: 'none' }),
  ];
  // Plain backtracking tries 15,720 placements, as is well known; the root is one more.
  expect([probed.count, plain.count, plain.stats.nodes]).toEqual([92, 92, 15_721]);
  expect(probed.stats.nodes).toBeLessThan(1000);
});

test('a hard Sudoku has one solution, and shaving finds it in fewer nodes', async () => {
  const { model, problem } = sudoku(HARD_SUDOKU);
  const { solutions, reason, stats } = await findAllSolutions(model, problem);
  const digits = solutions.map(({ solution }) => solution.cells.map(({ digit }) => digit).join(''));
  expect(digits).toEqual(['812753649943682175675491283154237896369845721287169534521974368438526917796318452']);
  const shaved = await countSolutions(model, problem, { shaving: true });
  expect([reason, stats.nodes, shaved.count, shaved.stats.nodes]).toEqual(['finished', 321, 1, 9]);
});

test('9 pigeons do not fit 8 holes, by counting or by trying', async () => {
  const { model, problem } = pigeons(9, 8);
  expect(await findSolution(model, problem)).toMatchObject({
    status: 'infeasible',
    solution: undefined,
    stats: { nodes: 0 },
  });
  // A node for each way to house the first few pigeons apart: 1 + 8 + 8 x 7 + ... + 8!.
  const tried = await optimize(model, problem, { filtering: 'none' });
  expect(tried).toMatchObject({ status: 'infeasible', bound: undefined, stats: { nodes: 109_601 } });
});

test('reduced-cost fixing saves nodes on an assignment problem', async () => {
  const { model, problem } = assignment(5, 20);
  const search = (reducedCostFixing: boolean) =>
    optimize(model, problem, { reducedCostFixing, relaxations: [highsRelaxation()] });
  const [plain, fixed] = [await search(false), await search(true)];
  expect([fixed.status, `${fixed.score}`]).toEqual(['optimal', `${plain.score}`]);
  expect(fixed.stats.nodes).toBeLessThan(0.7 * plain.stats.nodes);
});
