// Copies the stream behind a constraint so that a row enters it only once the cells that matter are final.
// Such rows never leave, and the copy tells whether the same holds for the tuples that they make.
import { NONE } from '../../problem/dataset.js';
import { isCumulative, operandsOfAggregate } from '../ir/aggregates.js';
import { and, conjunctsOf, eq, isOperation, ne, symbol } from '../ir/algebra.js';
import type { Binding, Expr, Sym } from '../ir/expr.js';
import { inputsOf } from '../ir/graph.js';
import { serialOf } from '../ir/intern.js';
import { FLAG } from '../ir/intervals.js';
import type { Aggregate, FilterNode, Plan, PlanNode, SourceNode } from '../ir/plan.js';
import { keysOf, readsOf } from '../ir/reads.js';
import type { Finality } from './finality.js';
import { ERRATIC, FALLS, RISES, STEADY, trendOf, type Trends } from '../ir/trends.js';

interface Gated {
  readonly node: PlanNode;
  /** Undefined when a tuple may vanish, or move to another key. */
  readonly trends: Trends | undefined;
}

function withInputs(node: Exclude<PlanNode, SourceNode>, inputs: readonly PlanNode[]): PlanNode {
  const [first, second] = inputs as [PlanNode, PlanNode];
  if (node.kind === 'concat')
    return { ...node, branches: node.branches.map((branch, at) => ({ ...branch, input: inputs[at]! })) };
  if ('left' in node) return { ...node, left: { ...node.left, input: first }, right: { ...node.right, input: second } };
  return { ...node, input: first };
}

function trendOfAggregate(aggregate: Aggregate, trends: Trends): number {
  if (aggregate.kind === 'count') return RISES;
  if (isCumulative(aggregate)) {
    const isSteady = operandsOfAggregate(aggregate).every((operand) => trendOf(operand, trends) === STEADY);
    return isSteady && aggregate.height.min >= 0 ? RISES : ERRATIC;
  }
  const { kind, value } = aggregate;
  const moves = trendOf(value, trends);
  if (kind === 'sum') return moves | (value.max > 0 ? RISES : STEADY) | (value.min < 0 ? FALLS : STEADY);
  if (kind === 'min') return aggregate.when.min === 1 ? moves | FALLS : ERRATIC;
  return RISES | trendOf(aggregate.when, trends) | (kind === 'distinct' && moves !== STEADY ? ERRATIC : moves);
}

/** The trends of a node's output, from those of inputs whose tuples stay. */
function trendsAfter(node: PlanNode, inputs: readonly Trends[]): Trends | undefined {
  if (!node.changing) return new Map();
  const before = new Map(inputs.flatMap((trends) => [...trends]));
  const after = new Map(before);
  const areSteady = (exprs: readonly Expr[]) => exprs.every((expr) => trendOf(expr, before) === STEADY);
  const note = (bindings: readonly Binding[], from: Trends) => {
    for (const { symbol, value } of bindings.filter((binding) => node.live.has(binding.symbol))) {
      after.set(symbol, { trend: trendOf(value, from) | (after.get(symbol)?.trend ?? STEADY), least: symbol.min });
    }
  };
  if (node.kind === 'filter') return trendOf(node.test, before) & FALLS ? undefined : after;
  if (node.kind === 'expand') return areSteady([node.row]) ? after : undefined;
  if (node.kind === 'runs' || node.kind === 'ranges') return undefined;
  if ('left' in node) {
    const mayFlip =
      node.kind === 'absent'
        ? node.right.input.changing || trendOf(node.test, before) & RISES
        : trendOf(node.test, before) & FALLS;
    return mayFlip || !areSteady([...keysOf(node.left), ...keysOf(node.right)]) ? undefined : after;
  }
  if (node.kind === 'map') note(node.bindings, before);
  if (node.kind === 'concat') node.branches.forEach(({ bindings }, at) => note(bindings, inputs[at]!));
  if (node.kind !== 'group') return after;
  if (!areSteady(node.keys.map(({ value }) => value))) return undefined;
  return new Map(
    node.aggregates.map((each) => [
      each.symbol,
      { trend: trendOfAggregate(each, before), least: each.kind === 'count' ? 1 : each.symbol.min },
    ]),
  );
}

export class Gating {
  /** For each gate: the source behind it, and the cells that are read. */
  readonly gates = new Map<PlanNode, { readonly source: SourceNode; readonly cells: readonly number[] }>();
  private readonly copies = new Map<string, Gated>();

  /** With `isAcyclic`, only solutions without a shadow cycle need to be scored rightly. */
  constructor(
    private readonly plan: Plan,
    private readonly finality: Finality,
    private readonly isAcyclic: boolean,
  ) {}

  /** Undefined when a cell that matters is final only at a leaf. */
  copy(original: PlanNode, symbols: ReadonlySet<Sym>): Gated | undefined {
    const wanted = new Set([...symbols].filter((each) => original.live.has(each)));
    if (original.kind === 'source') return this.gate(original, wanted);
    const node = original.kind === 'filter' ? { ...original, test: this.testOf(original) } : original;
    const reads = readsOf(node, wanted);
    const inputs = inputsOf(node).map((input) => this.copy(input, reads));
    if (!inputs.every((input) => input !== undefined)) return undefined;
    const nodes = inputs.map((input) => input.node);
    return this.once([original, ...nodes].map(serialOf).join(), () => {
      const trends = inputs.map((input) => input.trends);
      return {
        node: withInputs(node, nodes),
        trends: trends.every((each) => each !== undefined) ? trendsAfter(node, trends) : undefined,
      };
    });
  }

  private once(key: string, make: () => Gated): Gated {
    if (!this.copies.has(key)) this.copies.set(key, make());
    return this.copies.get(key)!;
  }

  /** Leaves out what every solution satisfies, so that a row need not wait for variables that are not read. */
  private testOf({ input, test }: FilterNode): Expr {
    if (input.kind !== 'source' || !input.table) return test;
    const { variables, shadows } = this.plan;
    const required = variables
      .filter(({ table, optional }) => table === input.table && !optional)
      .map(({ cell }) => cell);
    const formulas = shadows
      .flatMap((step) => step.formulas)
      .filter(({ table }) => table === input.table && this.isAcyclic);
    const isGiven = (part: Expr) =>
      isOperation(part, 'ne')
        ? part.right.max === NONE && part.right.min === NONE && required.some((cell) => input.cells[cell] === part.left)
        : part.kind === 'not' && formulas.some(({ loop }) => loop && input.cells[loop.cell] === part.operand);
    return and(...conjunctsOf(test).filter((part) => !isGiven(part)));
  }

  private gate(original: SourceNode, wanted: ReadonlySet<Sym>): Gated | undefined {
    const cells = original.cells.flatMap((each, cell) => (wanted.has(each) ? [cell] : []));
    const gate = original.table ? this.finality.gateOf(original.table, cells) : [];
    if (!gate) return undefined;
    return this.once(`${serialOf(original)}: ${cells}`, () => {
      const { source, isFinal } = awaiting(original, gate, this.plan.width);
      const { live, changing, bound } = original;
      const node: PlanNode = { kind: 'filter', input: source, test: isFinal, live, changing, bound };
      this.gates.set(node, { source, cells });
      return { node, trends: new Map() };
    });
  }
}

/** A copy of a source that also reads the cells of a gate, and the test that the gate is open. */
export function awaiting(
  original: SourceNode,
  gate: readonly number[],
  width: number,
): { source: SourceNode; isFinal: Expr } {
  const length = Math.max(original.cells.length, ...gate.map((cell) => cell + 1));
  const cells = Array.from({ length }, (_, cell) => original.cells[cell] ?? symbol('final', FLAG));
  return {
    source: { ...original, cells, live: new Set([...original.live, ...gate.map((cell) => cells[cell]!)]) },
    isFinal: and(...gate.map((cell) => (cell < width ? ne(cells[cell]!, NONE) : eq(cells[cell]!, 1)))),
  };
}
