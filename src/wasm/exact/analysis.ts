// All that is worked out from a plan before a tree search starts.
import type { Plan } from '../../plan/plan.js';
import type { Space } from '../../plan/space.js';
import { boundingOf, type Bounding } from './bounding-plan.js';
import { capacityOf, type Capacity } from './capacity.js';
import { columnsOf, type Columns } from './columns.js';
import { limitsOf, type Limits } from './limits.js';

export interface Subject {
  readonly plan: Plan;
  readonly space: Space;
  /** Only what is pinned is read from them. */
  readonly records: Int32Array;
}

export interface Analysis extends Bounding, Limits {
  readonly columns: Columns;
  /** The levels on which a solution has no penalty. */
  readonly hardLevels: number;
  /** The first other level that decisions have a say in, or else the last level. */
  readonly objective: number;
  readonly capacity: Capacity | undefined;
  /** The plan holds only a part of the score. */
  readonly hasCalculator: boolean;
}

export function analyse({ plan, space, records }: Subject, feasibleOnly: boolean, hasCalculator: boolean): Analysis {
  const hardLevels = feasibleOnly ? plan.score.hardLevels : 0;
  const columns = columnsOf(plan, space, records);
  const bounding = boundingOf(plan, columns, hardLevels, hasCalculator);
  // A calculator may make up for any penalty.
  const limits = limitsOf(bounding.parts, columns, hasCalculator ? 0 : hardLevels);
  const levels = bounding.parts.flatMap(({ sink }) => (sink.changing && sink.level >= hardLevels ? [sink.level] : []));
  const objective = Math.min(...levels, plan.score.levels - 1);
  const capacity = capacityOf(columns, limits.rows, bounding.costs[objective]);
  return { ...bounding, ...limits, columns, hardLevels, objective, capacity, hasCalculator };
}
