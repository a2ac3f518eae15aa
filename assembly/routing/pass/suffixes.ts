// Where the steps of a pass can be concatenated, each stop knows what all those after it but the last do to the carried
// values. A walk then leaps over the unchanged end of a route.
import { NONE } from '../../solution/entities';
import { Route } from '../stops';
import { clearSuffix, prependStep } from './holes';
import { recordOf, suffixOf } from './records';

/** For a timed route of two stops or more. */
export function concatenate(route: Route): void {
  recordOf(route.depot).isConcatenated = true;
  let stop = route.depot.previous.previous;
  clearSuffix(suffixOf(stop));
  for (; stop.previous.row != NONE; stop = stop.previous)
    prependStep(route.owner, stop.previous.row, stop.row, suffixOf(stop), suffixOf(stop.previous));
}
