// Warns of precedences between start variables that no schedule can keep.
import { scheduleOf } from '../../plan/schedules/index.js';
import type { Space } from '../../plan/search/space.js';
import { describeRow } from '../../problem/describe.js';
import type { Warning } from '../../score/warning.js';
import type { Scoring } from '../planning.js';

const MOST_LISTED = 50;

export function precedenceCycles({ plan, data }: Scoring, space: Space): Warning[] {
  const schedule = scheduleOf(plan, space);
  if (schedule?.kind !== 'project' || schedule.cycle.length === 0) return [];
  const { table, field } = plan.variables[schedule.variable]!;
  const names = schedule.cycle.map((row) => describeRow(data.tables.get(table.name)!, row));
  const listed = [...names.slice(0, MOST_LISTED), ...(names.length > MOST_LISTED ? ['…'] : []), names[0]];
  const message = `No plan is feasible, as each of these must start after the one before: ${listed.join(' -> ')}.`;
  return [{ kind: 'precedence cycle', name: `${table.name}.${field}`, message }];
}
