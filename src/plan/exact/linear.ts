// The linear parts of a plan: penalties that are a sum over the chosen columns, or a function of one such sum.
import { clamped } from '../evaluate/frame.js';
import type { Range, Sym } from '../ir/expr.js';
import { rangeOfValues, union } from '../ir/intervals.js';
import type { FilterNode, GroupNode, MapNode, PlanNode, SinkNode } from '../ir/plan.js';
import { sizeOf, type Columns } from './columns.js';
import { readsOf } from '../ir/reads.js';
import { ALWAYS, type Tuples } from './tuples.js';

/** `constant`, plus the factors of the chosen columns. The columns rise. */
export interface Sum {
  readonly columns: readonly number[];
  readonly factors: readonly number[];
  readonly constant: number;
}

/** One key of a group. */
export interface Members {
  readonly key: readonly number[];
  /** By tuple: its column, or ALWAYS. */
  readonly columns: number[];
  /** By aggregate and tuple: what it adds. Empty unless the aggregate is a sum. */
  readonly amounts: readonly number[][];
}

export interface GroupPenalty extends Sum {
  /** One object for all the constraints on the same group. */
  readonly members: Members;
  /** An empty group has a sum of 0 and no penalty. */
  readonly mayBeEmpty: boolean;
  /** Of the sum, while the group is not empty. */
  readonly range: Range;
  /** Holds the penalty for every sum in the range. */
  penaltyOver(sums: Range): Range;
}

export type LinearPart =
  ({ readonly kind: 'sum' } & Sum) | { readonly kind: 'groups'; readonly groups: readonly GroupPenalty[] };

const NOTHING: Range = { min: 0, max: 0 };

/** Calls `visit` with each decision of a sum, the places of its columns there, and what it can add. */
export function eachTerm(
  all: Columns,
  { columns, factors }: Sum,
  visit: (decision: number, from: number, to: number, range: Range) => void,
): void {
  for (let from = 0, to = 0; from < columns.length; from = to) {
    const decision = all.decisions[columns[from]!]!;
    while (to < columns.length && all.decisions[columns[to]!] === decision) to++;
    const range = rangeOfValues(factors, from, to);
    visit(decision, from, to, to - from < sizeOf(all, decision) ? union(range, NOTHING) : range);
  }
}

export function rangeOfSum(all: Columns, sum: Sum): Range {
  const total = { min: sum.constant, max: sum.constant };
  eachTerm(all, sum, (_decision, _from, _to, { min, max }) => {
    total.min += min;
    total.max += max;
  });
  return total;
}

/** Adds up tuples by their columns. Without `amounts`, it counts them. */
function sumOf(listed: readonly number[], amounts?: readonly number[]): Sum {
  const order = listed.map((_, at) => at);
  if (listed.some((column, at) => at > 0 && column < listed[at - 1]!)) order.sort((a, b) => listed[a]! - listed[b]!);
  const columns: number[] = [];
  const factors: number[] = [];
  let constant = 0;
  for (const at of order) {
    const column = listed[at]!;
    const amount = amounts ? amounts[at]! : 1;
    if (column === ALWAYS) constant += amount;
    else if (column === columns.at(-1)) factors[factors.length - 1]! += amount;
    else {
      columns.push(column);
      factors.push(amount);
    }
  }
  return { columns, factors, constant };
}

export class LinearParts {
  private readonly grouped = new Map<GroupNode, Members[] | undefined>();

  constructor(
    private readonly columns: Columns,
    private readonly tuples: Tuples,
    private readonly mustStop: () => boolean,
  ) {}

  /** `input` is the gated copy of the sink's input. */
  of(sink: SinkNode, input: PlanNode): LinearPart | undefined {
    const steps: (FilterNode | MapNode)[] = [];
    let wanted = readsOf(sink, new Set());
    let node = input;
    for (; node.kind === 'filter' || node.kind === 'map'; node = node.input) {
      steps.unshift(node);
      wanted = readsOf(node, wanted);
    }
    if (node.kind === 'group') return this.ofGroups(node, steps, sink, wanted);
    const listed: number[] = [];
    const costs: number[] = [];
    const isListed = this.tuples.each(input, (column) => {
      listed.push(column);
      costs.push(this.tuples.frame.valueOf(sink.penalty));
    });
    return isListed ? { kind: 'sum', ...sumOf(listed, costs) } : undefined;
  }

  private membersOf(node: GroupNode): Members[] | undefined {
    if (this.grouped.has(node)) return this.grouped.get(node);
    const { frame } = this.tuples;
    const groups = new Map<string | number, Members>();
    const isListed = this.tuples.each(node.input, (column) => {
      const key = node.keys.map(({ value }) => frame.valueOf(value));
      const name = key.length === 1 ? key[0]! : key.join();
      if (!groups.has(name)) groups.set(name, { key, columns: [], amounts: node.aggregates.map(() => []) });
      const { columns, amounts } = groups.get(name)!;
      columns.push(column);
      node.aggregates.forEach((each, lane) => each.kind === 'sum' && amounts[lane]!.push(frame.valueOf(each.value)));
    });
    return this.grouped.set(node, isListed ? [...groups.values()] : undefined).get(node);
  }

  private ofGroups(
    node: GroupNode,
    steps: readonly (FilterNode | MapNode)[],
    sink: SinkNode,
    wanted: ReadonlySet<Sym>,
  ): LinearPart | undefined {
    const [aggregate, another] = node.aggregates.filter(({ symbol }) => wanted.has(symbol));
    const { kind = 'count', symbol } = aggregate ?? {};
    const all = another || (kind !== 'count' && kind !== 'sum') ? undefined : this.membersOf(node);
    if (!all || this.mustStop()) return undefined;
    const lane = node.aggregates.indexOf(aggregate!);
    const readsKeys = node.keys.some((key) => wanted.has(key.symbol));
    const known = new Map<string, Range>();
    const groups = all.map((members): GroupPenalty => {
      const tally = sumOf(members.columns);
      const sum = kind === 'count' ? tally : sumOf(members.columns, members.amounts[lane]);
      const count = rangeOfSum(this.columns, tally);
      const range = kind === 'count' ? { min: Math.max(count.min, 1), max: count.max } : rangeOfSum(this.columns, sum);
      const penaltyOver = (sums: Range) => {
        const name = `${sums.min} ${sums.max}`;
        if (known.has(name)) return known.get(name)!;
        node.keys.forEach((key, at) => this.tuples.frame.set(key.symbol, members.key[at]!));
        const penalty = this.penaltyAfter(steps, sink, new Map(symbol ? [[symbol, clamped(sums, symbol)]] : []));
        if (!readsKeys) known.set(name, penalty);
        return penalty;
      };
      return { members, mayBeEmpty: count.min === 0, range, penaltyOver, ...sum };
    });
    return { kind: 'groups', groups };
  }

  private penaltyAfter(steps: readonly (FilterNode | MapNode)[], sink: SinkNode, ranges: Map<Sym, Range>): Range {
    const { frame } = this.tuples;
    const bind = (symbol: Sym, range: Range) => {
      if (range.min < range.max) return void ranges.set(symbol, range);
      ranges.delete(symbol);
      frame.set(symbol, range.min);
    };
    for (const [symbol, range] of ranges) bind(symbol, range);
    let mayPassBy = false;
    for (const step of steps) {
      if (step.kind === 'map')
        for (const { symbol, value } of step.bindings) bind(symbol, clamped(frame.rangeOf(value, ranges), symbol));
      else {
        const test = frame.rangeOf(step.test, ranges);
        if (test.max === 0) return NOTHING;
        mayPassBy ||= test.min === 0;
      }
    }
    const penalty = frame.rangeOf(sink.penalty, ranges);
    return mayPassBy ? union(penalty, NOTHING) : penalty;
  }
}
