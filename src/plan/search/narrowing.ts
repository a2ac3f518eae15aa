// Node consistency: takes out of each row's range the values with which it breaks a hard constraint by itself.
import { declaredRange, type VariableColumn } from '../../problem/dataset.js';
import { endsStep, finish, type Steps } from '../../problem/steps.js';
import type { Plan } from '../ir/plan.js';
import { LINK } from '../records.js';
import type { ListSpace, Narrowed, Space, VariableSpace } from './space.js';
import { unaryConstraintsOf, type UnaryConstraint } from './unary.js';

/** A variable that needs more tests of a value than this keeps its range, so that loading stays short. */
const MOST_TESTS = 1_000_000;

/** The same space, with the ranges that the default search and the default construction draw from. */
export function narrow(plan: Plan, space: Space): Space {
  return finish(narrowInSteps(plan, space));
}

export function* narrowInSteps(plan: Plan, space: Space): Steps<Space> {
  const unary = unaryConstraintsOf(plan);
  const variables: VariableSpace[] = [];
  for (const [index, column] of space.variables.entries()) {
    yield;
    const { table, cell, optional } = plan.variables[index]!;
    const own = unary.filter((each) => each.table === table && each.cell === cell);
    variables.push(own.length > 0 ? { ...column, narrowed: yield* narrowedBy(own, column, optional) } : column);
  }
  const lists: ListSpace[] = [];
  for (const [index, column] of space.lists.entries()) {
    const { owners, elements, elementCell } = plan.lists[index]!;
    const own = unary.filter((each) => each.table === elements && each.cell === elementCell + LINK.owner);
    const pinned = new Uint8Array(elements.rows);
    const ofOwners = { codes: owners.rows, offset: 0, permitted: { kind: 'all' as const }, pinned };
    // The routes price such a constraint for less than it takes to look it up.
    const isNarrowed = own.length > 0 && plan.routes?.list !== index;
    lists.push(isNarrowed ? { ...column, narrowed: yield* narrowedBy(own, ofOwners, true) } : column);
  }
  return { variables, lists };
}

/** For each row, the first row that has the same range and is alike to the constraints. Undefined past the budget. */
function* representativesOf(
  constraints: readonly UnaryConstraint[],
  column: VariableColumn,
): Steps<Int32Array | undefined> {
  const representatives = new Int32Array(column.pinned.length);
  const known = new Map<string, number>();
  for (let row = 0, tests = 0; row < representatives.length; row++) {
    if (endsStep(row)) yield;
    if (column.pinned[row]) continue;
    const [from, to] = declaredRange(column, row);
    const signature = `${from} ${to} ${constraints.map((each) => each.signatureOf(row)).join(' ')}`;
    if (!known.has(signature)) {
      known.set(signature, row);
      if ((tests += (to - from) * constraints.length) > MOST_TESTS) return undefined;
    }
    representatives[row] = known.get(signature)!;
  }
  return representatives;
}

function* narrowedBy(
  constraints: readonly UnaryConstraint[],
  column: VariableColumn,
  optional: boolean,
): Steps<Narrowed | undefined> {
  const representatives = yield* representativesOf(constraints, column);
  if (!representatives) return undefined;
  const choices = new Int32Array(2 * representatives.length);
  const items: number[] = [];
  let [declared, kept, hasChoice] = [0, 0, false];
  for (let row = 0; row < representatives.length; row++) {
    if (endsStep(row)) yield;
    if (column.pinned[row]) continue;
    const like = representatives[row]!;
    const [from, to, codes] = declaredRange(column, row);
    if (like === row) {
      const start = items.length;
      for (let at = from; at < to; at++) {
        const code = codes ? codes[at]! : at;
        if (!constraints.some((each) => each.isBrokenBy(row, code))) items.push(code);
      }
      if (items.length === start) for (let at = from; at < to; at++) items.push(codes ? codes[at]! : at);
      choices.set([start, items.length - start], 2 * row);
    }
    choices[2 * row] = choices[2 * like]!;
    const count = (choices[2 * row + 1] = choices[2 * like + 1]!);
    declared += Math.max(0, to - from);
    kept += count;
    hasChoice ||= count + Number(optional) > 1;
  }
  // With no choice left in any row, a search would find no move of this variable to make.
  if (kept === declared || !hasChoice) return undefined;
  const names = [...new Set(constraints.map(({ name }) => name))];
  return { constraints: names, choices, items: Int32Array.from(items), declared, kept };
}
