// Prices a change or a swap for the shallow constraints without writing anything, so that most moves never start.
// Shallow means: from a row through filters and maps, and at most one group of counts and sums kept in an array.
import type { Binding, Expr, Sym } from '../../plan/expr.js';
import { symbolsOf } from '../../plan/graph.js';
import type { EntityTable, FilterNode, GroupNode, Plan, PlanNode, SinkNode, SourceNode } from '../../plan/plan.js';
import { compare, constant, convert, either, int, multiply, ONE, operation, ZERO, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';
import { areAssigned, requiredCells, testWhenAssigned } from './assigned.js';
import { clamp, type Env } from './expression.js';
import { extend, sumOf, type Flow } from './flow.js';
import { decisionCellsOf } from './stages.js';
import { typeFor } from './layout.js';
import type { Network } from './network.js';
import { ignoringEmptiness, NARROW_PENALTY } from './sink.js';

/** More sinks than this would make the screen cost what it saves. */
const MOST_SINKS = 12;
const NO_VERDICT = constant('f64', -Infinity);

/** A row of the table with the given cells, arriving or leaving. */
export interface TrialRow {
  readonly row: Code;
  readonly cells: readonly Code[];
  readonly copies: 1 | -1;
}

export class Screen {
  /** The sinks that it prices in full. */
  readonly sinks = new Set<SinkNode>();
  /** Those sinks and what leads to them. */
  readonly nodes = new Set<PlanNode>();

  constructor(
    readonly plan: Plan,
    readonly network: Network,
  ) {
    for (const node of plan.stages.flatMap(({ nodes }) => nodes)) {
      if (node.kind !== 'sink' || node.invalid.max > 0 || this.sinks.size === MOST_SINKS) continue;
      const path = this.pathTo(node.input, true);
      if (!path) continue;
      this.sinks.add(node);
      for (const step of [node, ...path]) this.nodes.add(step);
    }
  }

  /** The cost that the rows add, or minus infinity where it cannot be told this way. */
  write(out: FunctionWriter, table: EntityTable, rows: readonly TrialRow[]): Code {
    const sources = [...this.nodes].filter((node) => node.kind === 'source' && node.table === table) as SourceNode[];
    if (sources.length === 0) return NO_VERDICT;
    const required = requiredCells(this.plan, table);
    const cost = out.variable(NO_VERDICT);
    out.when(areAssigned(rows.flatMap(({ cells }) => required.map((cell) => cells[cell]!))), () => {
      const trial = new Trial(this, out);
      for (const source of sources) trial.enter(source, rows);
      const total = trial.finish();
      out.when(compare('eq', trial.collides, ZERO), () => out.set(cost, total));
    });
    return cost;
  }

  /** The changing nodes upstream, if all are shallow. */
  private pathTo(node: PlanNode, mayGroup: boolean): PlanNode[] | undefined {
    if (!node.changing) return [];
    const through = (input: PlanNode, stillMay = mayGroup) => this.pathTo(input, stillMay)?.concat(node);
    switch (node.kind) {
      case 'source': {
        const shadows = node.cells.slice(decisionCellsOf(this.plan, node.table!));
        return shadows.some((cell) => node.live.has(cell)) ? undefined : [node];
      }
      case 'filter':
      case 'map':
        return through(node.input);
      case 'concat': {
        const [only, another] = node.branches.filter(({ input }) => input.changing);
        return another ? undefined : through(only!.input);
      }
      case 'group':
        return mayGroup && this.network.tallies.has(node) ? through(node.input, false) : undefined;
      default:
        return undefined;
    }
  }
}

/** Straight-line code for one move. Equal values are one local, which is how terms that cancel are found. */
class Trial {
  /** Whether two updates of a group meet in one cell, so that the second would need to see the first. */
  collides: Code = ZERO;
  private readonly known = new Map<Expr, Map<string, Code>>();
  private readonly charges: Code[] = [];
  private readonly amounts = new Map<number, Code>();

  constructor(
    private readonly screen: Screen,
    private readonly out: FunctionWriter,
  ) {}

  enter(source: SourceNode, rows: readonly TrialRow[]): void {
    const flows = rows.map(({ row, cells, copies }): Flow => {
      const env = new Map<Sym, Code>(cells.map((value, cell) => [source.cells[cell]!, value]));
      return { env: env.set(source.row, row), copies: int(copies), unit: copies };
    });
    this.send(source, flows);
  }

  finish(): Code {
    const soft = [...this.amounts].map(([level, amount]) =>
      this.out.result('softCost', [this.out.result('levelAt', [int(level)]), amount]),
    );
    const terms = [...this.charges, ...soft];
    return terms.length === 0 ? constant('f64', 0) : terms.reduce((sum, term) => operation('f64', 'f64.add', [sum, term]));
  }

  /** A local that outlives the operator in whose hole it is set. */
  private keep(code: Code): Code {
    if (code.constant !== undefined) return code;
    const local = this.out.lasting(code.type);
    this.out.set(local, code);
    return local;
  }

  private valueOf(expr: Expr, env: Env): Code {
    const { expressions } = this.screen.network;
    if (expr.kind === 'symbol' || expr.kind === 'constant') return expressions.code(expr, env);
    const key = [...symbolsOf(expr)].map((each) => identityOf(env.get(each)!)).join();
    if (!this.known.has(expr)) this.known.set(expr, new Map());
    const values = this.known.get(expr)!;
    if (!values.has(key)) values.set(key, this.keep(expressions.code(expr, env)));
    return values.get(key)!;
  }

  private bind(flow: Flow, bindings: readonly Binding[], live: ReadonlySet<Sym>): Flow {
    const bound = bindings.filter((binding) => live.has(binding.symbol));
    return extend(flow, bound.map(({ symbol, value }) => [symbol, this.narrow(symbol, value, flow)]));
  }

  private narrow(to: Sym, value: Expr, flow: Flow): Code {
    const code = this.valueOf(value, flow.env);
    const narrowed = flow.copies.constant ? convert(code, typeFor(to)) : clamp(code, value, to);
    return narrowed === code ? code : this.keep(narrowed);
  }

  private send(from: PlanNode, flows: readonly Flow[]): void {
    for (const node of this.screen.network.consumersOf(from)) {
      if (!this.screen.nodes.has(node)) continue;
      if (node.kind === 'sink') this.charge(node, flows);
      else if (node.kind === 'group') this.group(node, flows);
      else this.send(node, flows.map((flow) => this.pass(node, from, flow)));
    }
  }

  private pass(node: PlanNode, from: PlanNode, flow: Flow): Flow {
    if (node.kind === 'map') return this.bind(flow, node.bindings, node.live);
    if (node.kind === 'concat') return this.bind(flow, node.branches.find(({ input }) => input === from)!.bindings, node.live);
    const test = testWhenAssigned(this.screen.plan, node as FilterNode);
    return { ...flow, copies: this.keep(multiply(flow.copies, this.valueOf(test, flow.env))) };
  }

  private group(node: GroupNode, flows: readonly Flow[]): void {
    const { out } = this;
    const { locator, lanes, laneOf } = this.screen.network.tallies.get(node)!;
    const summed = node.aggregates.flatMap((aggregate) => (aggregate.kind === 'sum' ? [aggregate.value] : []));
    const cells: Code[] = [];
    for (const batch of batchesOf(flows, (flow) => node.keys.map(({ value }) => this.valueOf(value, flow.env)))) {
      const inputsOf = (flow: Flow) => summed.flatMap((value) => [...symbolsOf(value)].map((each) => flow.env.get(each)!));
      const gain = sumOf(batch.map((flow) => flow.copies)).constant;
      if (batchesOf(batch, inputsOf).every((alike) => sumOf(alike.map((flow) => flow.copies)).constant === 0)) continue;
      const keys = node.keys.map(({ value }) => this.valueOf(value, batch[0]!.env));
      const cell = this.keep(locator.find(out, keys, node.keys.map(({ value }) => value)));
      for (const earlier of cells) this.collides = either(this.collides, compare('eq', earlier, cell));
      cells.push(cell);
      const named = node.keys.map(({ symbol, value }) => [symbol, this.narrow(symbol, value, batch[0]!)] as const);
      lanes.peek(out, cell, batch, (...totals) => {
        const counts = [this.keep(totals[0][0]!)];
        counts.push(gain === 0 ? counts[0]! : this.keep(totals[1][0]!));
        const rows = totals.map((total, side): Flow => {
          const unit = side === 0 ? -1 : 1;
          const env = new Map(named);
          for (const [each, lane] of laneOf) {
            if (node.live.has(each)) env.set(each, lane === 0 ? counts[side]! : this.keep(convert(total[lane]!, typeFor(each))));
          }
          const isSure = batch.some((flow) => flow.copies.constant === unit);
          return { env, unit, copies: multiply(isSure ? ONE : compare('ne', counts[side]!, ZERO), int(unit)) };
        });
        this.send(node, rows);
      });
    }
  }

  private charge(node: SinkNode, flows: readonly Flow[]): void {
    const { out } = this;
    const { sinks } = this.screen.network;
    const counted = ignoringEmptiness(node, flows);
    const type = Math.max(-node.penalty.min, node.penalty.max) < NARROW_PENALTY ? 'i32' : 'i64';
    const accountOf = (flow: Flow) => (node.blame ? [this.valueOf(node.blame.account, flow.env)] : []);
    const inputsOf = (flow: Flow) => [...symbolsOf(node.penalty)].map((each) => flow.env.get(each)!);
    for (const batch of batchesOf(counted, accountOf)) {
      const amount = sumOf(
        batchesOf(batch, inputsOf).map((alike) => {
          const copies = sumOf(alike.map((flow) => flow.copies));
          return copies.constant === 0 ? ZERO : multiply(convert(this.valueOf(node.penalty, alike[0]!.env), type), copies);
        }),
      );
      if (amount.constant === 0) continue;
      const real = this.keep(convert(amount, 'f64'));
      if (sinks.rules.has(node)) {
        this.charges.push(this.keep(out.result('weigh', [sinks.accountAt(out, node, accountOf(batch[0]!)[0]), real])));
      } else {
        const before = this.amounts.get(node.level);
        this.amounts.set(node.level, before ? operation('f64', 'f64.add', [before, real]) : real);
      }
    }
  }
}

function identityOf(code: Code): string {
  return code.constant === undefined ? `${code.local}` : `=${code.constant}`;
}

/** The flows, split by values that are locals or constants. */
function batchesOf(flows: readonly Flow[], valuesOf: (flow: Flow) => readonly Code[]): Flow[][] {
  const batches = new Map<string, Flow[]>();
  for (const flow of flows) {
    const key = valuesOf(flow).map(identityOf).join();
    batches.set(key, [...(batches.get(key) ?? []), flow]);
  }
  return [...batches.values()];
}
