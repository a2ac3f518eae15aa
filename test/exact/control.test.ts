import { expect, test } from 'vitest';
import { assignment, pairwiseQueens, queens } from '../../bench/generate/puzzles.js';
import {
  bool,
  ConfigError,
  countSolutions,
  defineModel,
  findAllSolutions,
  findSolution,
  formatSearch,
  id,
  int,
  iterateSolutions,
  LimitError,
  listVariable,
  optimize,
  variable,
  type SearchNode,
} from '../../src/index.js';

const free = defineModel({
  rows: { id: id(), digit: variable({ min: 1, max: 2 }), lit: variable(bool()) },
}).constraints(() => ({}));
const twoRows = { rows: [{ id: 'a' }, { id: 'b' }] };
const stepOf = ({ depth, variable, value }: SearchNode<any>) => `${depth} ${variable?.id}.${variable?.field}=${value}`;

test('schemes run in order, and the callbacks show the scheme, the variable and the value', async () => {
  const [branches, switches, nodes]: unknown[][] = [[], [], []];
  await findSolution(free, twoRows, {
    schemes: [{ variables: ['rows.lit'], variable: (open) => open.at(-1)!, value: () => [true] }],
    onBranch: (node) => branches!.push(stepOf(node)),
    onSchemeSwitch: ({ depth, scheme }) => switches!.push([depth, scheme]),
    onNode: (node) => nodes!.push(node.partialSolution().rows[1]!.lit),
  });
  expect(branches).toEqual(['1 b.lit=true', '2 a.lit=true', '3 a.digit=1', '4 b.digit=1']);
  expect(switches).toEqual([
    [1, 0],
    [3, 1],
  ]);
  expect(nodes).toEqual([null, true, true, true, true]);
});

test('a scheme may pick its variables by a test', async () => {
  const branches: string[] = [];
  await findSolution(free, twoRows, {
    schemes: [{ variables: ({ id }) => id === 'b' }],
    onBranch: (node) => branches.push(stepOf(node)),
  });
  expect(branches).toEqual(['1 b.digit=1', '2 b.lit=false', '3 a.digit=1', '4 a.lit=false']);
});

test('a list is filled owner by owner, and null ends one', async () => {
  const model = defineModel({ vans: { id: id(), route: listVariable('stops') }, stops: { id: id() } }).constraints(
    () => ({}),
  );
  const problem = { vans: [{ id: 'v' }, { id: 'w' }], stops: [{ id: 'x' }, { id: 'y' }, { id: 'z' }] };
  const branches: string[] = [];
  const { solution } = await findSolution(model, problem, {
    schemes: [{ value: () => ['z', null] }],
    onBranch: (node) => branches.push(stepOf(node)),
  });
  expect(branches).toEqual(['1 v.route=z', '2 v.route=null', '3 w.route=x', '4 w.route=y']);
  expect(solution!.vans.map(({ route }) => route)).toEqual([['z'], ['x', 'y']]);
  // 3! orders, each cut in one of 4 places.
  expect((await countSolutions(model, problem)).count).toBe(24);
});

test('breadth-first search finishes each depth before the next', async () => {
  const depths: number[] = [];
  await countSolutions(
    free,
    { rows: [{ id: 'a' }] },
    { exploration: 'breadthFirst', onNode: ({ depth }) => depths.push(depth) },
  );
  expect(depths).toEqual([0, 1, 1, 2, 2, 2, 2]);
});

test('best-first search visits nodes by falling bound', async () => {
  const { model, problem } = assignment(2, 7);
  const bounds: number[] = [];
  await optimize(model, problem, { exploration: 'bestFirst', onBranch: ({ bound }) => bounds.push(bound.soft) });
  expect(bounds.length).toBeGreaterThan(1);
  expect(bounds).toEqual(bounds.toSorted((a, b) => b - a));
});

test('iteration searches only as far as it is read, and leaves the problem as it was', async () => {
  const { model, problem } = queens(8);
  const before = structuredClone(problem);
  let nodes = 0;
  let closed = 0;
  const relaxations = [{ open: () => ({ solve: () => ({ bound: -Infinity }), close: () => closed++ }) }];
  const search = iterateSolutions(model, problem, { onNode: () => nodes++, relaxations });
  expect(nodes).toBe(0);
  for await (const { score } of search) if (score.feasible) break;
  expect(nodes).toBeLessThan(30);
  expect([closed, (await search.next()).done, problem]).toEqual([1, true, before]);
});

test.each([
  [{ limits: { nodes: 3 } }, 'node limit'],
  [{ limits: { depth: 1 } }, 'depth limit'],
  [{ limits: { time: 0 } }, 'time limit'],
  [{ limits: { memoryBytes: 500 }, exploration: 'breadthFirst' }, 'memory limit'],
  [{ signal: AbortSignal.abort() }, 'aborted'],
] as const)('a search cut short by %j claims nothing', async (options, reason) => {
  const { model, problem } = queens(8);
  expect(await optimize(model, problem, options)).toMatchObject({
    status: 'unknown',
    reason,
    solution: undefined,
    gap: undefined,
  });
});

test('a limit that is reached with the last node does not spoil the proof', async () => {
  const { model, problem } = queens(6);
  const { nodes } = (await countSolutions(model, problem)).stats;
  expect((await countSolutions(model, problem, { limits: { nodes } })).reason).toBe('finished');
  expect((await countSolutions(model, problem, { limits: { nodes: nodes - 1 } })).reason).toBe('node limit');
  expect(await findAllSolutions(model, problem, { limits: { solutions: 3 } })).toMatchObject({
    reason: 'solution limit',
    solutions: { length: 3 },
  });
});

test('a gap limit stops within the gap', async () => {
  const { model, problem } = assignment(5, 20);
  const { status, reason, gap, score, bound } = await optimize(model, problem, { limits: { gap: 0.9 } });
  expect([status, reason, gap]).toEqual(['feasible', 'gap limit', expect.closeTo(1 - bound!.soft / score!.soft)]);
});

test('an abort reaches a search that would not end', async () => {
  const { model, problem } = pairwiseQueens(40);
  expect((await countSolutions(model, problem, { signal: AbortSignal.timeout(50) })).reason).toBe('aborted');
});

test('the statistics print as a table', async () => {
  const table = formatSearch(await countSolutions(free, twoRows));
  expect(table).toMatch(
    /^Status +feasible \(finished\)\nSolutions +16\nNodes +31\nBacktracks +0\nDepth +4\nTime +\d+\.\d{3} s$/,
  );
});

test.each([
  [{ exploration: 'depthfirst' }, /exploration is "depthfirst".*depthFirst/s],
  [{ limits: { gap: 0.1 } }, /no option limits\.gap/],
  [{ limits: { nodes: -1 } }, /limits\.nodes is -1/],
  [{ schemes: [{ variables: ['rows.digits'] }] }, /schemes\[0\]\.variables names "rows\.digits".*rows\.digit/s],
  [{ schemes: [{ value: 'relaxation' }] }, /no relaxations/],
  [{ schemes: [{ variable: () => 0 }] }, /must return one of the variables/],
  [{ schemes: [{ value: () => 7 }] }, /returned 7, but must return an array/],
  [{ relaxations: [{ open: () => ({ solve: () => ({ bound: NaN }) }) }] }, /gave the bound NaN/],
  [{ weights: { typo: 1 } }, /no constraint "typo"/],
])('%j is refused', async (options, message) => {
  const error = await countSolutions(free, twoRows, options as never).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConfigError);
  expect(error.message).toMatch(message);
});

test('a range with too many values is refused by name', async () => {
  const model = defineModel({ rows: { size: int(), start: variable({ min: 0, max: 2e9 }) } }).constraints(() => ({}));
  await expect(findSolution(model, { rows: [{ size: 1 }] })).rejects.toThrow(LimitError);
  await expect(findSolution(model, { rows: [{ size: 1 }] })).rejects.toThrow('rows[0].start');
});

test('a problem with nothing to decide has one solution', async () => {
  expect(await countSolutions(free, { rows: [] })).toMatchObject({ count: 1, reason: 'finished' });
});
