// Moves of machine queues that a schedule picks and tries in its own arrays (scheduling/queues).
import { pickBestInsertion } from '../../scheduling/queues/flow-shop';
import { pickReinsertion } from '../../scheduling/queues/job-shop';
import { describeRescheduling } from '../descriptor';
import { LinkedView } from './view';

export function reinsertionMove<V>(view: V): bool {
  if (view instanceof LinkedView) return describeRescheduling(pickReinsertion());
  else return false;
}

export function bestInsertionMove<V>(view: V): bool {
  if (view instanceof LinkedView) return describeRescheduling(pickBestInsertion());
  else return false;
}
