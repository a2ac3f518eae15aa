// What the pass charges for an insertion. Another stop makes most soft terms no cheaper, though only the data says
// so: it delays the end of a shift, but it may well shorten a wait. A term that is seldom seen to fall gives no relief.
import { longAt, routeCumulCount } from '../holes';
import * as tuned from '../parameters';
import { NO_ROUTE, Stop } from '../stops';
import { isHard, routeTermAt } from '../terms';
import { passChanges, passIsLinked, passTermCount } from './holes';
import { recordOf } from './records';
import { followPartners, priceTrial, wasWalkedInFull } from './trial';

let walks: i32 = 0;

/** For an unassigned stop on trial, which comes `steps` after `left`. Its partner then sees it as placed. */
@inline
export function pretendPlaced(stop: Stop, left: Stop, steps: i32): void {
  if (!passIsLinked()) return;
  stop.route = left.route;
  recordOf(stop).rank = recordOf(left).rank + steps;
}


@inline
export function stopPretending(stop: Stop): void {
  if (passIsLinked()) stop.route = NO_ROUTE;
}

/** As `priceTrial`, for stops that are added to the route of `left`. */
@inline
export function priceInsertion(left: Stop, tail: Stop, limit: f64): f64 {
  const cost = priceTrial(left, tail, limit, false);
  if (wasWalkedInFull()) {
    walks++;
    for (let index = 0; index < passTermCount(); index++)
      routeTermAt(routeCumulCount() + index).falls += i32(longAt(passChanges(), index) < 0);
  }
  return passIsLinked() ? cost + followPartners(left.route, limit - cost) : cost;
}

/** After a change of weights. */
export function reviewRelief(): void {
  const isDue = walks >= tuned.WALKS_PER_REVIEW;
  for (let index = 0; index < passTermCount(); index++) {
    const term = routeTermAt(routeCumulCount() + index);
    if (isDue) {
      term.seldomFalls = !isHard(term) && <f64>term.falls < tuned.LEAST_FALLING_SHARE * <f64>walks;
      term.falls = 0;
    }
    term.reliefWeight = term.seldomFalls ? 0 : term.weight;
  }
  if (isDue) walks = 0;
}
