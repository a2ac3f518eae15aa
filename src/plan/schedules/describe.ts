// What describePlan says of a schedule.
import type { Plan, SinkNode } from '../ir/plan.js';
import type { Space } from '../search/space.js';
import { scheduleOf } from './index.js';
import type { Schedule } from './plan.js';

function shapeOf(plan: Plan, schedule: Schedule): string {
  if (schedule.kind === 'project') {
    const { table, field } = plan.variables[schedule.variable]!;
    const precedences = schedule.successors.reduce((count, { length }) => count + length, 0);
    const parts = `${precedences} precedences and ${schedule.profiles.flat().length} resources`;
    const confirming = schedule.needsConfirming ? '; each start is tried on the hard side constraints' : '';
    return `${table.name}.${field}: decoded from an order of the rows, with ${parts}${confirming}`;
  }
  const { owners, field } = plan.lists[schedule.list]!;
  const { kind, timings, precedences } = schedule;
  const shape =
    kind === 'flowShop'
      ? `a flow shop of ${timings.stages} stages`
      : `a job shop with ${precedences.length} precedences`;
  return `${owners.name}.${field}: ${shape}, priced from heads and tails`;
}

export function describeSchedule(plan: Plan, space: Space): string[][] {
  const schedule = scheduleOf(plan, space);
  if (!schedule) return [];
  const names = (sinks: readonly SinkNode[]) =>
    new Set(sinks.map(({ constraint }) => plan.constraints[constraint]!.name));
  const side = names(schedule.side);
  const known = [...names(schedule.known)].filter((name) => !side.has(name));
  return [
    [
      'Schedule (for the default search)',
      shapeOf(plan, schedule),
      ...known.map((name) => `  ${name}: part of the schedule`),
      ...[...side].map((name) => `  ${name}: side constraint`),
    ],
  ];
}
