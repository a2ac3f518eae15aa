// The warnings that go with the result of a solve.
import { decodeRecords } from '../../plan/records.js';
import { startCandidates } from '../../plan/schedules/candidates.js';
import type { Space } from '../../plan/search/space.js';
import type { Warning } from '../../score/warning.js';
import type { Scoring } from '../planning.js';
import { unknownIds } from './ids.js';
import { slowPaths } from './slow-paths.js';
import { mayTurnSign } from './suspects.js';

export async function warningsOf(
  scoring: Scoring,
  space: Space,
  records: Int32Array,
  isFeasible: boolean,
): Promise<Warning[]> {
  const suspects = mayTurnSign(scoring);
  const signs = suspects.length > 0 ? await import('./signs.js') : undefined;
  const cycles =
    !isFeasible && startCandidates(scoring.plan, space).length > 0 ? await import('./cycles.js') : undefined;
  return [
    ...(cycles?.precedenceCycles(scoring, space) ?? []),
    ...(signs?.negativeWeights(scoring, suspects, decodeRecords(scoring.plan, scoring.data, records)) ?? []),
    ...unknownIds(scoring),
    ...slowPaths(scoring),
  ];
}
