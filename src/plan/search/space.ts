// What a search needs to know of a problem besides its plan. It is plain data, so it can cross threads.
import { valueTableOf } from '../../model/schema.js';
import type { Dataset, DataTable, ListColumn, VariableColumn } from '../../problem/dataset.js';
import type { Plan } from '../ir/plan.js';
import { timelineOf, type Timeline } from './timeline.js';

/** The values of a variable that break no unary hard constraint. Pinned rows are left out. */
export interface Narrowed {
  /** The names of those constraints. */
  readonly constraints: readonly string[];
  /** For each row, where its sorted codes start in `items` and how many there are. Rows that are alike share them. */
  readonly choices: Int32Array;
  readonly items: Int32Array;
  /** The sizes of the ranges, added up over the rows. */
  readonly declared: number;
  readonly kept: number;
}

export interface VariableSpace extends VariableColumn {
  /** For each code, how much it has to offer: the sum of its numeric facts, each against that fact's largest. */
  readonly strengths: Float64Array | undefined;
  readonly timeline: Timeline | undefined;
  /** Set by `narrow`. */
  readonly narrowed?: Narrowed | undefined;
}

export interface ListSpace extends ListColumn {
  /** The owners that each element may have. Set by `narrow`. */
  readonly narrowed?: Narrowed | undefined;
}

export interface Space {
  /** By index into `Plan.variables`. */
  readonly variables: readonly VariableSpace[];
  /** By index into `Plan.lists`. */
  readonly lists: readonly ListSpace[];
}

export function spaceOf(plan: Plan, data: Dataset): Space {
  const names = new Set(plan.variables.map(({ table }) => table.name));
  const timelines = new Map([...names].map((name) => [name, timelineOf(data, name, plan.factUses)]));
  return {
    variables: plan.variables.map(({ table, field }) => {
      const target = valueTableOf(data.schema.get(table.name)!.get(field)!);
      return {
        ...data.tables.get(table.name)!.variables.get(field)!,
        strengths: target === undefined ? undefined : strengthsOf(data, data.tables.get(target)!),
        timeline: timelines.get(table.name),
      };
    }),
    lists: plan.lists.map(({ owners, field }) => data.tables.get(owners.name)!.lists.get(field)!),
  };
}

function strengthsOf(data: Dataset, table: DataTable): Float64Array {
  const strengths = new Float64Array(table.rows.length);
  for (const [field, column] of table.facts) {
    const declared = data.schema.get(table.name)!.get(field)!;
    if (column.kind !== 'scalar' || declared.kind !== 'number') continue;
    const largest = column.values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 1);
    column.values.forEach((value, row) => (strengths[row]! += value / largest || 0));
  }
  return strengths;
}
