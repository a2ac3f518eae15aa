// The ways in which a call on a job is turned down, wherever the job runs.
import { JobError } from '../errors.js';
import type { Id } from '../model/data-types.js';
import { describeValue } from '../problem/describe.js';
import { refuse } from '../solver/config/shape.js';

const about = (id: Id, text: string) => new JobError(`The job ${describeValue(id)} ${text}`);

export const alreadySolving = (id: Id) =>
  about(id, 'is already solving. Await its terminateEarly(), or use another id.');
export const notSolving = (id: Id) => about(id, 'is not solving, so its problem cannot be changed.');
export const endedFirst = (id: Id) => about(id, 'ended before the change was made.');
export const cancelled = (id: Id) => about(id, 'was cancelled before it started.');

export function checkId(id: unknown): void {
  if (typeof id !== 'string' && !Number.isFinite(id)) refuse("A job's id", id, 'text or a number');
}
