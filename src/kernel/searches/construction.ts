// Starts the construction of each kind of variable in turn, and that of basic variables, one table after another.
import * as codes from '../../codegen/kernel.generated.js';
import type { EntityTable } from '../../plan/ir/plan.js';
import { difficultiesOf } from '../../plan/search/difficulty.js';
import { NONE } from '../../problem/dataset.js';
import type { Kernel } from '../instance.js';
import type { ConstructionOptions, Search, SliceEnd } from '../search.js';
import { runSlice } from '../slices.js';
import { paceConstruction } from './construction-pace.js';

/** Past this many candidates in all, each entity tries a sample, so that the time stays linear in the entities. */
const MOST_CANDIDATES = 2_000_000;
const FEWEST_SAMPLED = 32;
const FEW_ENTITIES = 2000;
const CALCULATIONS_PER_OFFERED_ENTITY = 2;

export const PICKS = { inOrder: codes.Pick.InOrder, cheapest: codes.Pick.Cheapest, regret: codes.Pick.Regret };
const EARLY_PICKS = {
  never: codes.PickEarly.Never,
  firstNonDeteriorating: codes.PickEarly.IfNoWorse,
  firstFeasible: codes.PickEarly.IfFeasible,
  firstFeasibleOrNonDeterioratingHard: codes.PickEarly.IfHardNoWorse,
};

function ascending(keys: Float64Array, rows = Int32Array.from(keys.keys())): Int32Array {
  return rows.sort((first, second) => keys[first]! - keys[second]! || first - second);
}

export function rowsInOrder(
  { plan, space }: Kernel,
  table: EntityTable,
  { entities }: ConstructionOptions,
  isWanted: (row: number) => boolean = () => true,
): Int32Array {
  const given = typeof entities === 'string' ? undefined : entities.get(table.name);
  const rows = (given ?? new Int32Array(table.rows).map((_, row) => row)).filter(isWanted);
  if (entities !== 'decreasing' || rows.length < 2) return rows;
  return ascending(
    difficultiesOf(plan, space, table).map((difficulty) => -difficulty),
    rows,
  );
}

function valuesInOrder(
  kernel: Kernel,
  variable: number,
  { values, strengths }: ConstructionOptions,
): Int32Array | undefined {
  const column = kernel.space.variables[variable]!;
  if (values === 'input' || column.codes > MOST_CANDIDATES) return undefined;
  const order = strengths?.get(variable) ?? ascending(column.strengths ?? new Float64Array(column.codes));
  return values === 'weakest' ? order : order.toReversed();
}

export function startTableConstruction(kernel: Kernel, table: EntityTable, options: ConstructionOptions): Search {
  const { plan, space, exports } = kernel;
  const variables = [...plan.variables.keys()].filter((index) => plan.variables[index]!.table === table);
  const lacksValue = (row: number) => (index: number) =>
    exports.cellOf(table.first + row, plan.variables[index]!.cell) === NONE && !space.variables[index]!.pinned[row];
  // An element that waits for a list gets its values along with its place.
  const queue = rowsInOrder(
    kernel,
    table,
    options,
    (row) => variables.some(lacksValue(row)) && !exports.awaitsList(table.first + row),
  );
  const orders = Int32Array.from(variables, (index) => {
    const order = valuesInOrder(kernel, index, options);
    return order ? kernel.place(order) : 0;
  });
  exports.beginValuePlacer(variables[0]!, kernel.place(orders));
  const candidates = Math.max(FEWEST_SAMPLED, MOST_CANDIDATES / Math.max(1, queue.length));
  return drive(kernel, exports.construct, options, { table, queue, candidates, rivals: queue.length });
}

/** A half-built solution is offered only while a later one is sure to replace it, or the result would depend on the slices. */
export function offerConstructed(kernel: Kernel, end: SliceEnd): SliceEnd {
  if (end !== 'paused' || kernel.bestUnassigned() > 0) kernel.offerBest();
  return end;
}

interface Workload {
  readonly table: EntityTable;
  /** The rows to place, in order. */
  readonly queue: Int32Array;
  /** The most that a row tries, and how many rows compete to go first unless they go in order. */
  readonly candidates: number;
  readonly rivals: number;
}

/** `construct` is the kernel's driver for a placer that has begun. */
export function drive(
  kernel: Kernel,
  construct: () => number,
  { pick, pickEarly, budget }: ConstructionOptions,
  workload: Workload,
): Search {
  const { table, queue, candidates, rivals } = workload;
  const entities = kernel.place(queue.map((row) => table.first + row));
  const window = pick === 'inOrder' ? 1 : rivals;
  kernel.exports.beginConstruction(entities, queue.length, candidates, window, PICKS[pick], EARLY_PICKS[pickEarly]);
  const pace = budget && paceConstruction(kernel, budget, { entities: queue.length, window, candidates });
  // An offer goes over all entities. After every slice of a large problem, it would leave no time for the slices.
  const interval = CALCULATIONS_PER_OFFERED_ENTITY * (kernel.plan.entities - FEW_ENTITIES);
  let offeredAt = kernel.counters().calculations;
  return {
    run(slice) {
      pace?.(slice);
      const end = runSlice(kernel, slice, construct);
      const { calculations } = kernel.counters();
      if (end === 'paused' && calculations < offeredAt + interval) return end;
      offeredAt = calculations;
      return offerConstructed(kernel, end);
    },
  };
}

export function startConstruction(kernel: Kernel, options: ConstructionOptions): Search {
  return inSequence(kernel.kinds.flatMap((kind) => kind.construct(kernel, options)));
}

/** Each search is started when the one before it is done. */
function inSequence(starts: (() => Search)[]): Search {
  let current: Search | undefined;
  return {
    run(slice) {
      current ??= starts.shift()?.();
      const end = current?.run(slice) ?? 'done';
      if (end !== 'done') return end;
      current = undefined;
      return starts.length > 0 ? 'paused' : 'done';
    },
    flush: () => current?.flush?.(),
  };
}
