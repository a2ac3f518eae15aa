// Finds the schedule of a plan, if it has one.
import type { Plan } from '../ir/plan.js';
import { withLeastPenalty } from '../optimize/least-penalty.js';
import type { Space } from '../search/space.js';
import { queueCandidates, startCandidates } from './candidates.js';
import { isHard, sinksOf } from './eligibility.js';
import type { Schedule } from './plan.js';
import { projectOf } from './project.js';
import { queuesOf } from './queues.js';

export function scheduleOf(plan: Plan, space: Space): Schedule | undefined {
  // A reward on a hard level could make up for a broken constraint.
  const mayGain = sinksOf(plan).some((sink) => isHard(plan, sink) && withLeastPenalty(sink).penalty.min < 0);
  const isCalculated = plan.constraints.some((each) => 'calculated' in each);
  if (isCalculated) return undefined;
  let schedule: Schedule | undefined;
  for (const list of queueCandidates(plan)) schedule ??= queuesOf(plan, list);
  for (const variable of startCandidates(plan, space)) schedule ??= projectOf(plan, space, variable);
  return mayGain && schedule ? { ...schedule, known: [], side: sinksOf(plan) } : schedule;
}
