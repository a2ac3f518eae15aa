// Classic problems, written as a user would write them.
import { count, defineModel, id, int, matrix, sum, variable } from 'plankiln';

export const range = (length: number) => Array.from({ length }, (_, index) => index);

export function queens(size: number) {
  const model = defineModel({ queens: { column: int(), row: variable({ min: 0, max: size - 1 }) } }).constraints(
    ({ forEachPair }) => ({
      Row: forEachPair('queens', (a, b) => a.row.eq(b.row)).penalize('hard'),
      Rising: forEachPair('queens', (a, b) => a.row.plus(a.column).eq(b.row.plus(b.column))).penalize('hard'),
      Falling: forEachPair('queens', (a, b) => a.row.minus(a.column).eq(b.row.minus(b.column))).penalize('hard'),
    }),
  );
  return { model, problem: { queens: range(size).map((column) => ({ column })) } };
}

/** With one test on each pair, which has no linear form. */
export function pairwiseQueens(size: number) {
  const model = defineModel({ queens: { column: int(), row: variable({ min: 0, max: size - 1 }) } }).constraints(
    ({ forEachPair }) => ({
      Attack: forEachPair('queens', (a, b) =>
        a.row.eq(b.row).or(a.row.minus(b.row).abs().eq(a.column.minus(b.column).abs())),
      ).penalize('hard'),
    }),
  );
  return { model, problem: queens(size).problem };
}

/** Arto Inkala's puzzle of 2012. */
export const HARD_SUDOKU = '8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..';

export function sudoku(grid: string) {
  const model = defineModel({
    cells: {
      row: int(),
      column: int(),
      box: int(),
      low: int(),
      high: int(),
      digit: variable({ min: 'low', max: 'high' }),
    },
  }).constraints(({ forEachPair }) => ({
    Row: forEachPair('cells', (a, b) => a.row.eq(b.row).and(a.digit.eq(b.digit))).penalize('hard'),
    Column: forEachPair('cells', (a, b) => a.column.eq(b.column).and(a.digit.eq(b.digit))).penalize('hard'),
    Box: forEachPair('cells', (a, b) => a.box.eq(b.box).and(a.digit.eq(b.digit))).penalize('hard'),
  }));
  const cells = [...grid].map((given, at) => {
    const [row, column] = [Math.floor(at / 9), at % 9];
    const box = 3 * Math.floor(row / 3) + Math.floor(column / 3);
    return { row, column, box, low: Number(given) || 1, high: Number(given) || 9 };
  });
  return { model, problem: { cells } };
}

export function pigeons(birds: number, holes: number) {
  const model = defineModel({ holes: { id: id() }, pigeons: { id: id(), hole: variable('holes') } }).constraints(
    ({ forEach }) => ({
      Crowded: forEach('pigeons')
        .groupBy(({ hole }) => [hole, count()])
        .penalize('hard', (_, inside) => inside.minus(1)),
    }),
  );
  const rows = (length: number) => range(length).map((id) => ({ id }));
  return { model, problem: { holes: rows(holes), pigeons: rows(birds) } };
}

/** A fixed sequence of whole numbers from `low` to `high`. */
function drawer(seed: number) {
  let state = seed;
  return (low: number, high: number) => low + ((state = (state * 48271) % 2147483647) % (high - low + 1));
}

/** Each job goes to one agent, at a cost and a load that depend on both. */
export function assignment(agents: number, jobs: number) {
  const model = defineModel({
    agents: { id: id(), capacity: int() },
    jobs: { id: id(), cost: matrix('agents'), load: matrix('agents'), agent: variable('agents') },
  }).constraints(({ forEach }) => ({
    Capacity: forEach('jobs')
      .groupBy((job) => [job.agent, sum(job.load.at(job.agent))])
      .penalize('hard', (agent, load) => load.minus(agent.capacity).max(0)),
    Cost: forEach('jobs').penalize('soft', (job) => job.cost.at(job.agent)),
  }));
  const draw = drawer(7);
  const problem = {
    agents: range(agents).map((id) => ({ id, capacity: Math.floor(((5 + 42 / (agents + 1)) * jobs) / agents) })),
    jobs: range(jobs).map((id) => ({
      id,
      cost: range(agents).map(() => draw(10, 50)),
      load: range(agents).map(() => draw(5, 25)),
    })),
  };
  return { model, problem };
}
