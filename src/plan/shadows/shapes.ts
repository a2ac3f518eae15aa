// Tells recurrences along one list from precedence graphs, which need an order and can have cycles.
import type { Expr } from '../ir/expr.js';
import { operandsOf, partsOf } from '../ir/graph.js';
import type { Formula, FormulaRead, Plan, PlanList, ShadowStep } from '../ir/plan.js';
import { cellsWrittenBy, LINK } from '../records.js';
import { isFixed } from './fact-order.js';

export type CellExpr = Extract<Expr, { kind: 'cell' }>;

/** The formulas of the step that write one of the cells read. */
export function writersOf({ formulas }: ShadowStep, { table, cells }: FormulaRead): Formula[] {
  return formulas.filter(
    (formula) => formula.table === table && cellsWrittenBy(formula).some((cell) => cells.includes(cell)),
  );
}

/** The formula whose cell an expression reads. Its range of entities tells the table. */
export function formulaRead(formulas: readonly Formula[], { entity, cell }: CellExpr): Formula | undefined {
  return formulas.find((formula) => {
    const { first, rows } = formula.table;
    return entity.max >= first && entity.max < first + rows && cellsWrittenBy(formula).includes(cell);
  });
}

export interface Chain {
  /** In the order in which to work them out on one row. */
  readonly formulas: readonly Formula[];
  /** The link cells against and with the flow of values. */
  readonly upstream: number;
  readonly downstream: number;
}

export function chainOf(plan: Plan, step: ShadowStep): Chain | undefined {
  const { table } = step.formulas[0]!;
  if (step.formulas.some((formula) => formula.table !== table)) return undefined;
  const formulas = orderWithinRow(step);
  const paths = step.formulas
    .flatMap(({ reads }) => reads)
    .filter((read) => read.hops.length > 0 && writersOf(step, read).length > 0)
    .map(({ hops }) => hops);
  const flowsAlong = (cell: number) =>
    paths.every(([hop, ...rest]) => rest.length === 0 && hop!.kind === 'cell' && hop!.cell === cell);
  for (const { elements, elementCell } of plan.lists) {
    if (!formulas || elements !== table) continue;
    const [previous, next] = [elementCell + LINK.previous, elementCell + LINK.next];
    if (flowsAlong(next)) return { formulas, upstream: previous, downstream: next };
    if (flowsAlong(previous)) return { formulas, upstream: next, downstream: previous };
  }
  return undefined;
}

/** Undefined if the formulas of one row read each other in a circle. */
function orderWithinRow(step: ShadowStep): Formula[] | undefined {
  const ordered: Formula[] = [];
  const isReady = (formula: Formula) =>
    !ordered.includes(formula) &&
    formula.reads.every(
      (read) => read.hops.length > 0 || writersOf(step, read).every((writer) => ordered.includes(writer)),
    );
  for (let next = step.formulas.find(isReady); next; next = step.formulas.find(isReady)) ordered.push(next);
  return ordered.length === step.formulas.length ? ordered : undefined;
}

/** The plan's steps, with each chain joined by the steps after it that one walk along the list can work out too. */
export function joinedSteps(plan: Plan): ShadowStep[] {
  const steps: ShadowStep[] = [];
  for (const step of plan.shadows) {
    const last = steps.at(-1);
    const joined = { recursive: true, formulas: [...(last?.formulas ?? []), ...step.formulas] };
    if (last?.recursive && step.recursive && chainOf(plan, joined)) steps[steps.length - 1] = joined;
    else steps.push(step);
  }
  return steps;
}

/**
 * The formulas of a graph that are worked out together. Where only one reads other rows, as a start does and its end does
 * not, a row is on a cycle with all of them or none, and so can be one task. That one comes first.
 */
export function unitsOf(step: ShadowStep): (readonly Formula[])[] {
  const entries = step.formulas.filter(({ reads }) =>
    reads.some((read) => read.hops.length > 0 && writersOf(step, read).length > 0),
  );
  const ordered = entries.length === 1 ? orderWithinRow(step) : undefined;
  return ordered ? [ordered] : step.formulas.map((formula) => [formula]);
}

/** Whether the step's values go anywhere, such as into an index, where one outside its range would do harm. */
export function reliesOnRanges({ formulas }: ShadowStep): boolean {
  if (formulas.some(({ folds }) => folds.length > 0)) return true;
  const derived = new Set<Expr>();
  for (const part of partsOf(formulas.flatMap(({ outputs }) => outputs.map(({ value }) => value)))) {
    const takesDerived = operandsOf(part).some((operand) => derived.has(operand));
    const isHarmless =
      part.kind === 'binary' ? part.operator !== 'div' && part.operator !== 'rem' : HARMLESS.has(part.kind);
    if (takesDerived && !isHarmless) return true;
    if (takesDerived || (part.kind === 'cell' && formulaRead(formulas, part))) derived.add(part);
  }
  return false;
}

const HARMLESS: ReadonlySet<Expr['kind']> = new Set(['select', 'abs', 'not']);

export function isGraph(plan: Plan, step: ShadowStep): boolean {
  return step.recursive && !chainOf(plan, step);
}

/**
 * The tasks of its own step that a formula reads in rows that the solver chooses. Undefined if it chooses between rows,
 * or reads such a task in a fold, so that the edges of the graph cannot be told from the formula.
 */
export function inputsOf(step: ShadowStep, formula: Formula): { read: CellExpr; input: Formula }[] | undefined {
  const { outputs, loop, reads, row } = formula;
  const inputs: { read: CellExpr; input: Formula }[] = [];
  for (const read of partsOf([...outputs.map(({ value }) => value), ...(loop ? [loop.inherited] : [])])) {
    const input = read.kind === 'cell' && formulaRead(step.formulas, read);
    if (!input || inputs.some((known) => known.input === input && known.read.entity === read.entity)) continue;
    if ([...partsOf([read.entity])].some(({ kind }) => kind === 'cell')) inputs.push({ read, input });
  }
  const parts = [...partsOf(inputs.map(({ read }) => read.entity))];
  if (parts.some((part) => part.kind === 'select' || (part.kind === 'symbol' && part !== row))) return undefined;
  const edges = reads.filter(({ hops }) => !isFixed(hops)).flatMap((read) => writersOf(step, read));
  return inputs.length === edges.length ? inputs : undefined;
}

/** Where the critical paths through a list end. */
export interface Precedence {
  readonly formula: Formula;
  /** How many constraints in four care about its highest value alone. */
  readonly quarters: number;
}

/** Undefined unless the order in the list shapes a precedence graph on which the score depends. */
export function precedenceOf(plan: Plan, { elements, elementCell }: PlanList): Precedence | undefined {
  const isLink = (cell: number) => cell === elementCell + LINK.previous || cell === elementCell + LINK.next;
  const ordersStep = (step: ShadowStep) =>
    step.formulas.some(({ reads }) => reads.some(({ table, cells }) => table === elements && cells.some(isLink)));
  const start = plan.shadows.findIndex((step) => isGraph(plan, step) && ordersStep(step));
  if (start < 0) return undefined;

  const dependents = [...plan.shadows[start]!.formulas];
  for (const step of plan.shadows.slice(start + 1)) {
    const known = { recursive: false, formulas: dependents };
    const depends = step.formulas.some(({ reads }) => reads.some((read) => writersOf(known, read).length > 0));
    if (depends) dependents.push(...step.formulas);
  }
  const uses = plan.stages.flatMap(({ nodes }) => {
    const takesMax = nodes.some((node) => node.kind === 'group' && node.aggregates.some(({ kind }) => kind === 'max'));
    const isRead = ({ table, outputs }: Formula) =>
      nodes.some(
        (node) => node.kind === 'source' && node.table === table && node.live.has(node.cells[outputs[0]!.cell]!),
      );
    return dependents
      .filter((formula) => formula.table.rows > 0 && isRead(formula))
      .map((formula) => ({ formula, takesMax }));
  });
  const highest = uses.filter(({ takesMax }) => takesMax);
  const use = highest.at(-1) ?? uses.at(-1);
  return use && { formula: use.formula, quarters: Math.ceil((4 * highest.length) / uses.length) };
}

export function hasCriticalPath(plan: Plan, list: number): boolean {
  return precedenceOf(plan, plan.lists[list]!) !== undefined;
}
