// The tuples of a node, said in the symbols of the tasks in them. A task enters once for each of its modes, so that only
// its time is left unknown.
import { NONE } from '../../problem/dataset.js';
import { finish } from '../../problem/steps.js';
import { and, constant, eq, ONE, or, select, symbol, ZERO } from '../ir/algebra.js';
import type { Binding, Expr, Sym } from '../ir/expr.js';
import { member } from '../ir/lookups.js';
import type { GroupNode, JoinNode, PlanNode, RangesNode, Side, SourceNode } from '../ir/plan.js';
import { rewriter, substitution } from '../ir/rewrite.js';
import { joinedPairs, LEFT_TUPLE } from '../search/relation-joins.js';
import { columnOf, expanded, filterTuples, isKnown, selectTuples, type Relation } from '../search/relations.js';
import { simplified } from './inequalities.js';
import type { Tasks, TaskSymbols } from './tasks.js';

/** No node is enumerated that has more. */
const MOST_TUPLES = 1_000_000;
const MOST_BRANCHES = 32;

export interface TaskInTuple extends TaskSymbols {
  /** The row, or -1, of a task that is read through a reference. Its modes are enumerated only where they matter. */
  readonly reference?: Expr;
}

/** One branch of a node's tuples. */
export interface Tuples {
  readonly tasks: readonly TaskInTuple[];
  /** The nearest node upstream that collects tuples. Its symbols stay as they are. */
  readonly group?: GroupNode | RangesNode | undefined;
  /** What a tuple must pass to be present. */
  readonly test: Expr;
  resolve(expr: Expr): Expr;
  /** All that can be present, and some that cannot, but without the modes behind references. Undefined if the facts do not tell. */
  relation(): Relation | undefined;
}

const NO_SUPPORT: readonly number[] = [];

function rowsOf(row: Sym | undefined, count: number): Relation {
  const columns = new Map(row ? [[row, new Int32Array(count).map((_, at) => row.min + at)]] : []);
  return { supports: new Array<readonly number[]>(count).fill(NO_SUPPORT), columns, compares: false };
}

const resolverOf = (valueOf: (symbol: Sym) => Expr | undefined) =>
  rewriter((part) => (part.kind === 'symbol' ? valueOf(part) : undefined));

function sourceTuples({ row, bound, table, cells }: SourceNode, tasks: Tasks): Tuples[] {
  if (bound === 0) return [];
  if (table !== tasks.table) {
    const own = symbol(row.name, row);
    const resolve = resolverOf((each) => (each === row ? own : undefined));
    return [{ tasks: [], test: ONE, resolve, relation: () => rowsOf(own, row.max - row.min + 1) }];
  }
  const task = tasks.anyTask();
  const resolverWith = (value: Expr, cell: (at: number) => Expr) =>
    resolverOf((each) => (each === row ? value : cells.includes(each) ? cell(cells.indexOf(each)) : undefined));
  const relation = () => rowsOf(task.mode, task.mode.max + 1);
  const real = { tasks: [task], test: ONE, resolve: resolverWith(task.row, task.cell), relation };
  if (row.min !== NONE) return [real];
  const resolve = resolverWith(constant(NONE), (at) => constant(table.cells[at]!.blank));
  return [real, { tasks: [], test: ONE, resolve, relation: () => rowsOf(undefined, 1) }];
}

function withBindings(input: Tuples, bindings: readonly Binding[]): Tuples {
  const valueOf = (each: Sym) => bindings.find((binding) => binding.symbol === each)?.value ?? each;
  return { ...input, resolve: resolverOf((each) => input.resolve(valueOf(each))) };
}

function resolvedSide(side: Side, { resolve }: Tuples): Side {
  const probes = side.probes.map((probe) => ({
    ...probe,
    keys: probe.keys.map((key) => resolve(key)),
    upTo: probe.upTo && resolve(probe.upTo),
  }));
  return { ...side, keys: side.keys.map((key) => resolve(key)), probes };
}

/** Whether a probe of one side finds the other's tuple. */
function findsTest({ left, right }: JoinNode): Expr {
  const [{ probes }, { keys: filed }] = left.probes.length > 0 ? [left, right] : [right, left];
  const tests = probes.map(({ keys, upTo, among }) =>
    keys.map((key, at) => {
      if (among) return member(among, key, filed[at]!);
      // A range of buckets only narrows the search, and the join's test decides.
      return upTo && at === keys.length - 1 ? ONE : eq(key, filed[at]!);
    }),
  );
  return or(...tests.map((each) => and(...each)));
}

function joinTuples(node: JoinNode, left: Tuples, right: Tuples): Tuples {
  const resolve = resolverOf((each) => (node.right.input.live.has(each) ? right : left).resolve(each));
  const join = { ...node, left: resolvedSide(node.left, left), right: resolvedSide(node.right, right) };
  const meets = and(right.test, findsTest(join), resolve(node.test));
  const pairsWith = (lefts: Relation | undefined) => {
    const rights = lefts && right.relation();
    return rights && finish(joinedPairs({ ...join, test: meets }, lefts, rights, MOST_TUPLES))?.pairs;
  };
  if (node.kind === 'join') {
    const relation = () => pairsWith(left.relation());
    return { tasks: [...left.tasks, ...right.tasks], test: and(left.test, meets), resolve, relation };
  }
  const relation = () => {
    const lefts = left.relation();
    const pairs = pairsWith(lefts);
    if (!pairs || !isKnown(pairs, meets)) return undefined;
    const passes = columnOf(pairs, meets);
    const met = new Set(Array.from(columnOf(pairs, LEFT_TUPLE)).filter((_, pair) => passes[pair] !== 0));
    return selectTuples(
      lefts!,
      [...lefts!.supports.keys()].filter((tuple) => met.has(tuple) === (node.kind === 'exists')),
    );
  };
  return { ...left, relation };
}

/** For a join that reads a task through a reference. `rights` are the tasks, and perhaps the null row. */
function lookUp(node: JoinNode, left: Tuples, [real, blank, another]: readonly Tuples[]): Tuples | undefined {
  const [task] = real?.tasks ?? [];
  const [filed, otherKey] = node.right.keys;
  const isByRow = node.kind === 'join' && filed && !otherKey && real?.resolve(filed) === task?.row;
  const isPlain = node.right.probes.every(({ upTo, among }) => !upTo && !among) && node.right.probes.length <= 1;
  if (!task || !isByRow || !isPlain || another || real!.tasks.length > 1 || real!.test !== ONE) return undefined;
  if (!blank || blank.resolve(filed) !== constant(NONE)) return undefined;
  const reference = left.resolve(node.left.keys[0]!);
  const resolve = resolverOf((each) => {
    if (!node.right.input.live.has(each)) return left.resolve(each);
    return real!.resolve(each) === task.row
      ? reference
      : select(eq(reference, NONE), blank.resolve(each), real!.resolve(each));
  });
  return { ...left, tasks: [...left.tasks, { ...task, reference }], test: and(left.test, resolve(node.test)), resolve };
}

function branchesOf(node: PlanNode, tasks: Tasks): Tuples[] | undefined {
  switch (node.kind) {
    case 'source':
      return sourceTuples(node, tasks);
    case 'sink':
      return tuplesOf(node.input, tasks);
    case 'filter':
      return tuplesOf(node.input, tasks)?.map((input) => {
        const test = simplified(input.resolve(node.test));
        const relation = () => {
          const all = input.relation();
          return all && filterTuples(all, test);
        };
        return { ...input, test: and(input.test, test), relation };
      });
    case 'map':
      return tuplesOf(node.input, tasks)?.map((input) => withBindings(input, node.bindings));
    case 'expand':
      return tuplesOf(node.input, tasks)?.map((input) => {
        const [row, item] = [simplified(input.resolve(node.row)), symbol(node.item.name, node.item)];
        const relation = () => {
          const all = input.relation();
          return all && isKnown(all, row) ? expanded({ lists: node.lists, row, item }, all, MOST_TUPLES) : undefined;
        };
        return { ...input, resolve: resolverOf((each) => (each === node.item ? item : input.resolve(each))), relation };
      });
    case 'concat': {
      const all = node.branches.map(({ input, bindings }) =>
        tuplesOf(input, tasks)?.map((tuples) => withBindings(tuples, bindings)),
      );
      return all.every((branches) => branches !== undefined) ? all.flat() : undefined;
    }
    case 'join':
    case 'exists':
    case 'absent': {
      const [lefts, rights] = [tuplesOf(node.left.input, tasks), tuplesOf(node.right.input, tasks)];
      if (!lefts || !rights || [...lefts, ...rights].some(({ group }) => group)) return undefined;
      if (node.kind !== 'join' && rights.length !== 1) return undefined;
      return lefts.flatMap(
        (left) => lookUp(node, left, rights) ?? rights.map((right) => joinTuples(node, left, right)),
      );
    }
    case 'group':
    case 'ranges':
      return [{ tasks: [], group: node, test: ONE, resolve: (expr) => expr, relation: () => undefined }];
    case 'runs':
      return undefined;
  }
}

/** Undefined where they cannot be said so. */
export function tuplesOf(node: PlanNode, tasks: Tasks): Tuples[] | undefined {
  const branches = branchesOf(node, tasks)?.filter(({ test }) => test !== ZERO);
  return branches && branches.length <= MOST_BRANCHES ? branches : undefined;
}

/** With each mode of the given tasks. */
export function relationOf(tuples: Tuples, tasks: Tasks, wanted = tuples.tasks): Relation | undefined {
  const lists = { starts: tasks.modes.starts, items: Int32Array.from(tasks.modes.rows.keys()) };
  return wanted.reduce((relation, { reference: row, mode: item }) => {
    if (!relation || !row) return relation;
    return isKnown(relation, row) ? expanded({ lists, row, item }, relation, MOST_TUPLES) : undefined;
  }, tuples.relation());
}

/** The values of expressions for each tuple that passes a guard. Undefined unless the facts and the modes decide them all. */
export function columnsOf(
  relation: Relation | undefined,
  guard: Expr,
  exprs: readonly Expr[],
): ArrayLike<number>[] | undefined {
  if (!relation || ![guard, ...exprs].every((expr) => isKnown(relation, expr))) return undefined;
  const passing = filterTuples(relation, guard);
  return exprs.map((expr) => columnOf(passing, expr));
}

/** The tuples in which no reference to a task is null. The others have no time to speak of. */
export function withoutNulls(tuples: Tuples): Tuples {
  const nulls = tuples.tasks.flatMap(({ reference }) => (reference ? [[eq(reference, NONE), ZERO] as const] : []));
  const assume = substitution(new Map(nulls.filter(([test]) => test.kind !== 'constant')));
  return {
    ...tuples,
    test: simplified(assume(tuples.test)),
    resolve: (expr) => simplified(assume(tuples.resolve(expr))),
  };
}
