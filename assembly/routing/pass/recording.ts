// Runs the pass over a whole route, and keeps what it finds at each stop.
import { NONE } from '../../solution/entities';
import { copyLongs, NO_STOP, passRecordOf, Route } from '../stops';
import {
  backwardBytes,
  newlyShared,
  passIsLinked,
  passReach,
  passReadsNext,
  recordPass,
  reliefBetween,
  sharedBytes,
  stepBackward,
  storeCarried,
  storeTotals,
} from './holes';
import {
  backwardOf,
  differ,
  placedPartnerOf,
  RANK_STEP,
  recordOf,
  sharedOf,
  stepOn,
  totalsOf,
  totalsUpTo,
} from './records';

/** A route that reads a shared value which has changed is left untimed. */
export function recordStops(route: Route): void {
  const owner = route.owner;
  for (let stop = route.depot.next, from = NONE; stop.row != NONE; from = stop.row, stop = stop.next) {
    const partner = placedPartnerOf(stop);
    stepOn(owner, from, stop, stop.next, backwardOf(stop.next), partner);
    storeCarried(passRecordOf(stop));
    storeTotals(totalsUpTo(stop));
    if (!passIsLinked()) continue;
    recordOf(stop).rank = recordOf(stop.previous).rank + RANK_STEP;
    if (!differ(sharedOf(stop), newlyShared(), sharedBytes())) continue;
    copyLongs(sharedOf(stop), newlyShared(), sharedBytes());
    if (partner != NO_STOP) partner.route.isTimed = false;
  }
  storeTotals(totalsOf(route));
}

/** For a recorded route. An insertion changes the step before it too, if that one was the last or reads what follows. */
export function weighRelief(route: Route): void {
  const depot = route.depot;
  const totals = totalsOf(route);
  const whole = (recordOf(depot).routeRelief = reliefBetween(totalsUpTo(depot), totals, totals));
  let reached = depot;
  for (let steps = 1; steps < passReach() && reached.next != depot; steps++) reached = reached.next;
  let stop = depot;
  do {
    if (whole == 0 || backwardBytes() > 0) recordOf(stop).relief = whole;
    else {
      if (reached.next != depot) reached = reached.next;
      const fixed = stop != depot && (passReadsNext() || stop.next == depot) ? stop.previous : stop;
      recordOf(stop).relief = reliefBetween(totalsUpTo(fixed), totalsUpTo(reached), totals);
    }
  } while ((stop = stop.next) != depot);
}

export function recordRoute(route: Route): void {
  if (backwardBytes() > 0) {
    for (let stop = route.depot.previous; stop.row != NONE; stop = stop.previous)
      stepBackward(route.owner, stop.row, stop.next.row, backwardOf(stop.next), backwardOf(stop));
  }
  recordPass(changetype<usize>(route));
  recordOf(route.depot).isConcatenated = false;
  weighRelief(route);
}
