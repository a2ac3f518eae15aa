// A quick look at what could be a schedule, so that the analysis is loaded only where it may find one.
import type { Plan } from '../ir/plan.js';
import type { Space } from '../search/space.js';

/** The analysis runs in one piece, and decoding takes more than linear time. */
const MOST_TASKS = 20_000;

/** The lists whose shadows may be those of machine queues. */
export function queueCandidates({ lists, shadows, routes }: Plan): number[] {
  return routes || !shadows.some(({ recursive }) => recursive)
    ? []
    : [...lists.keys()].filter((list) => !lists[list]!.optional && lists[list]!.elements.rows <= MOST_TASKS);
}

/** The variables that may be starts, those with the widest range first. */
export function startCandidates({ score, routes, stages }: Plan, { variables }: Space): number[] {
  const hard = stages.flatMap(({ level, nodes }) => (level < score.hardLevels ? nodes : []));
  if (routes || !hard.some((node) => 'left' in node || 'keys' in node)) return [];
  return [...variables.keys()]
    .filter((index) => variables[index]!.strengths === undefined && variables[index]!.codes > 2)
    .filter((index) => variables[index]!.pinned.length <= MOST_TASKS)
    .sort((one, other) => variables[other]!.codes - variables[one]!.codes);
}

export function mayBeSchedule(plan: Plan, space: Space): boolean {
  return queueCandidates(plan).length + startCandidates(plan, space).length > 0;
}
