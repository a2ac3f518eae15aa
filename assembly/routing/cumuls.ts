// Times along a route. Each stop knows how late it may be reached, so the end of a route is priced without walking it
// unless it would be late (Savelsbergh's forward slack).
import { NONE } from '../solution/entities';
import {
  cumulDeadline,
  cumulFloor,
  cumulGap,
  cumulIsStrict,
  cumulLastDeadline,
  cumulLastPenalty,
  cumulPenalty,
  cumulStart,
  longAt,
  routeCumulCount,
  setLong,
} from './holes';
import { penaltiesOf, Route, Stop, timingOf } from './stops';

/** Before any time that a model can hold. A double holds it exactly. */
export const EARLIEST_TIME: f64 = -1152921504606846976;

/** The time at `to`, if `time` is that at `from`. */
@inline
export function timeAt(cumul: i32, owner: i32, from: i32, time: i64, to: i32): i64 {
  if (from == NONE) return cumulStart(cumul, owner, to);
  return max(time + cumulGap(cumul, owner, from, to), cumulFloor(cumul, owner, from, to));
}

function retime(route: Route, cumul: i32): void {
  const depot = route.depot;
  const owner = route.owner;
  let from = NONE;
  let time: i64 = 0;
  for (let stop = depot.next; stop != depot; stop = stop.next) {
    timingOf(stop, cumul).time = time = timeAt(cumul, owner, from, time, stop.row);
    from = stop.row;
  }
  let rest: i64 = 0;
  let latest: i64 = 0;
  if (from != NONE) {
    rest = cumulLastPenalty(cumul, owner, from, time);
    latest = cumulLastDeadline(cumul, owner, from);
  }
  timingOf(depot, cumul).rest = rest;
  for (let stop = depot.previous; stop != depot; stop = stop.previous) {
    const timing = timingOf(stop, cumul);
    const to = stop.row;
    timing.rest = rest += cumulPenalty(cumul, owner, to, timing.time);
    timing.latest = latest = min(latest, cumulDeadline(cumul, owner, to));
    from = stop.previous.row;
    if (from == NONE) break;
    const isReachable = cumulFloor(cumul, owner, from, to) <= latest && latest > <i64>EARLIEST_TIME;
    latest = select(latest - cumulGap(cumul, owner, from, to), <i64>EARLIEST_TIME, isReachable);
  }
  setLong(penaltiesOf(route), cumul, rest);
}

export function retimeCumuls(route: Route): void {
  for (let cumul = 0; cumul < routeCumulCount(); cumul++) retime(route, cumul);
}

/** The penalty of a timed route up to a stop, and with it. */
export function penaltyUpTo(cumul: i32, stop: Stop): i64 {
  return longAt(penaltiesOf(stop.route), cumul) - timingOf(stop.next, cumul).rest;
}

/**
 * The penalty from `stop` to the end of its timed route, if it came after `from` at that `time`. The owner must be of
 * the route's kind. Once the penalty passes `most`, any figure past that will do.
 */
export function penaltyFrom(cumul: i32, owner: i32, from: i32, time: i64, stop: Stop, most: f64): i64 {
  let total: i64 = 0;
  for (; stop.row != NONE; stop = stop.next) {
    const timing = timingOf(stop, cumul);
    time = timeAt(cumul, owner, from, time, stop.row);
    if (time <= timing.latest) return total;
    if (time == timing.time) return total + timing.rest;
    const foreseen = total + time - timing.latest;
    if (cumulIsStrict(cumul) && timing.time <= timing.latest && <f64>foreseen > most) return foreseen;
    total += cumulPenalty(cumul, owner, stop.row, time);
    from = stop.row;
  }
  return from == NONE ? 0 : total + cumulLastPenalty(cumul, owner, from, time);
}

/** What the cumul's penalty gains when an element comes after `left`. `most` is as in `penaltyFrom`. */
@inline
export function delayOf(cumul: i32, left: Stop, element: i32, most: f64): i64 {
  const owner = left.route.owner;
  const time = timeAt(cumul, owner, left.row, timingOf(left, cumul).time, element);
  const own = cumulPenalty(cumul, owner, element, time) - timingOf(left.next, cumul).rest;
  if (cumulIsStrict(cumul) && <f64>own > most) return own;
  return own + penaltyFrom(cumul, owner, element, time, left.next, most - <f64>own);
}
