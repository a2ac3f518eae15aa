// Keeps a total of shadows over a whole table, such as a makespan, by one loop over the records that have changed. A move
// changes many, and to send each through the group would write its state, and all that follows it, as many times.
import {
  and,
  constant as number,
  max,
  min,
  ONE as ALWAYS,
  select as choose,
  sub,
  ZERO as NOTHING,
} from '../../plan/ir/algebra.js';
import type { Expr, Range, Sym } from '../../plan/ir/expr.js';
import { symbolsOfAll } from '../../plan/ir/graph.js';
import type { GroupNode, PlanNode, SourceNode } from '../../plan/ir/plan.js';
import { substitution } from '../../plan/ir/rewrite.js';
import { clamp } from '../expression.js';
import { typeFor } from '../layout.js';
import {
  add,
  both,
  compare,
  constant,
  convert,
  either,
  extreme,
  int,
  load,
  multiply,
  not,
  ONE,
  select,
  subtract,
  ZERO,
  type Code,
} from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import { unitFlow, type Wiring } from '../network/flow.js';
import { storeInt } from '../network/locator.js';
import type { Scan } from '../network/network.js';
import { envOf, whenInTable } from '../network/stages.js';
import { entitiesPassing, factsIn, readsShadows } from './sources.js';

/** One number of the group's state. 0 stands for no rows. */
interface Total {
  /** Otherwise it is the highest of the terms, which are positive for the rows that count. */
  readonly isSum: boolean;
  readonly term: Expr;
  readonly range: Range;
  readonly symbol?: Sym;
  /** The symbol's value. */
  valueOf(total: Code): Code;
}

/** Undefined unless the node is a group with no keys, which only filters and maps part from a table's shadows. */
export function wireScan(wiring: Wiring, node: PlanNode): Scan | undefined {
  const path = node.kind === 'group' && node.keys.length === 0 ? pathTo(node.input) : undefined;
  const totals = path && totalsOf(node as GroupNode, path);
  if (!totals) return undefined;
  const { plan, layout, expressions } = wiring;
  const reading = (some: readonly Total[]) => ({ ...path.source, live: symbolsOfAll(some.map(({ term }) => term)) });
  const source = reading(totals);
  const { table } = source;
  if (!table || source.bound === 0 || source.row.min < 0 || !readsShadows(plan, source)) return undefined;
  const entities = Int32Array.from(entitiesPassing(source, factsIn(source, path.passes)));
  const addresses = totals.map(() => int(layout.reserve(8)));

  const zeros = (out: FunctionWriter) => totals.map(({ range }) => out.variable(constant(typeFor(range), 0)));
  const gather = (
    out: FunctionWriter,
    some: readonly Total[],
    into: readonly Code[],
    row: Code,
    record: Code,
    offset = 0,
  ) => {
    const env = envOf(out, reading(some), row, record, offset);
    for (const total of some) {
      const sofar = into[totals.indexOf(total)]!;
      const value = convert(expressions.code(total.term, env), sofar.type);
      out.set(sofar, total.isSum ? add(sofar, value) : extreme('max', sofar, value));
    }
  };
  const overChanges = (out: FunctionWriter, some: readonly Total[], visit: (row: Code, record: Code) => void) => {
    const sendEntity = (_: FunctionWriter, entity: Code, record: Code) =>
      whenInTable(out, plan, table, entity, (row) => visit(row, record));
    out.run(readsShadows(plan, reading(some)) ? 'peekChanges' : 'eachDecision', [], { sendEntity });
  };

  /** Sets `hasSunk` if a highest term is gone, so that only a pass over all rows can find the next. */
  const followChanges = (out: FunctionWriter, before: readonly Code[], after: readonly Code[], hasSunk: Code): void => {
    const [lost, seen] = [zeros(out), 4 * plan.width];
    const [sums, highs] = [totals.filter(({ isSum }) => isSum), totals.filter(({ isSum }) => !isSum)];
    const anyHigh = (test: (at: number) => Code) =>
      highs.map((total) => test(totals.indexOf(total))).reduce(either, ZERO);
    const isLower = (at: number) => compare('lt_s', after[at]!, before[at]!);
    overChanges(out, sums, (row, record) => {
      gather(out, sums, lost, row, record, seen);
      gather(out, sums, after, row, record);
    });
    if (highs.length > 0) overChanges(out, highs, (row, record) => gather(out, highs, after, row, record));
    out.when(anyHigh(isLower), () => {
      overChanges(out, highs, (row, record) => gather(out, highs, lost, row, record, seen));
      out.set(
        hasSunk,
        anyHigh((at) => both(isLower(at), compare('eq', lost[at]!, before[at]!))),
      );
    });
    totals.forEach(({ isSum }, at) =>
      out.set(
        after[at]!,
        isSum ? add(subtract(before[at]!, lost[at]!), after[at]!) : extreme('max', before[at]!, after[at]!),
      ),
    );
  };

  return (out, isLoading) => {
    const before = totals.map(({ range }, at) => out.hold(load(typeFor(range), addresses[at]!)));
    const after = zeros(out);
    const takesAll = out.variable(
      isLoading
        ? ONE
        : compare('lt_s', int(entities.length - (entities.length >> 2)), out.result('unsettledCount', [])),
    );
    if (!isLoading) out.when(not(takesAll), () => followChanges(out, before, after, takesAll));
    out.when(takesAll, () => {
      for (const total of after) out.set(total, ZERO);
      const sendEntity = (_: FunctionWriter, entity: Code, record: Code) =>
        gather(out, totals, after, out.hold(subtract(entity, int(table.first))), record);
      out.run('peekEntities', [int(layout.place(entities)), int(entities.length)], { sendEntity });
    });
    out.when(after.map((total, at) => compare('ne', total, before[at]!)).reduce(either), () => {
      out.run('reserve', []);
      after.forEach((total, at) => storeInt(out, addresses[at]!, total));
      const flows = [before, after].map((state, side) => {
        const env = new Map(
          totals.flatMap(({ symbol, valueOf }, at) => (symbol ? [[symbol, out.hold(valueOf(state[at]!))]] : [])),
        );
        return unitFlow(out, env, side === 0 ? -1 : 1, compare('ne', state[0]!, ZERO));
      });
      wiring.send(out, node, flows);
    });
  };
}

interface Path {
  readonly source: SourceNode;
  /** Whether a row gets to the end. */
  readonly passes: Expr;
  /** Says an expression in the source's symbols. */
  readonly resolve: (expr: Expr) => Expr;
}

function pathTo(node: PlanNode): Path | undefined {
  if (node.kind === 'source') return { source: node, passes: ALWAYS, resolve: (expr) => expr };
  if (node.kind !== 'filter' && node.kind !== 'map') return undefined;
  const path = pathTo(node.input);
  if (!path) return undefined;
  if (node.kind === 'filter') return { ...path, passes: and(path.passes, path.resolve(node.test)) };
  const bound = substitution(
    new Map(node.bindings.map(({ symbol, value }) => [symbol, min(max(value, symbol.min), symbol.max)])),
  );
  return { ...path, resolve: (expr) => path.resolve(bound(expr)) };
}

/** The first is the number of rows. */
function totalsOf({ aggregates, input }: GroupNode, { passes, resolve }: Path): Total[] | undefined {
  const totals: Total[] = [
    { isSum: true, term: passes, range: { min: 0, max: input.bound }, valueOf: (total) => total },
  ];
  for (const aggregate of aggregates) {
    const { symbol } = aggregate;
    if (aggregate.kind === 'count' || aggregate.kind === 'sum') {
      const term = aggregate.kind === 'sum' ? choose(passes, resolve(aggregate.value), NOTHING) : passes;
      totals.push({ isSum: true, term, range: symbol, symbol, valueOf: (total) => total });
    } else if (aggregate.kind === 'min' || aggregate.kind === 'max') {
      const { kind, value, when } = aggregate;
      const origin = kind === 'max' ? value.min - 1 : value.max + 1;
      const position = kind === 'max' ? sub(resolve(value), origin) : sub(number(origin), resolve(value));
      const term = choose(and(passes, resolve(when)), position, NOTHING);
      const valueOf = (total: Code) => {
        const found = add(multiply(convert(total, 'i64'), int(kind === 'max' ? 1 : -1)), constant('i64', origin));
        return select(compare('ne', total, ZERO), clamp(found, value, symbol), constant(typeFor(symbol), symbol.min));
      };
      totals.push({ isSum: false, term, range: term, symbol, valueOf });
    } else return undefined;
  }
  return totals;
}
