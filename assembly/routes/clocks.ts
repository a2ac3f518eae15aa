// Times along a route. Each stop knows how late it may be reached, so the end of a route is priced without walking it
// unless it would be late (Savelsbergh's forward slack).
import { NONE } from '../store/entities';
import {
  clockDeadline,
  clockFloor,
  clockGap,
  clockIsStrict,
  clockLastDeadline,
  clockLastPenalty,
  clockPenalty,
  clockStart,
  longAt,
  routeClockCount,
  setLong,
} from './holes';
import { penaltiesOf, Route, Stop, timingOf } from './stops';

/** Before any time that a model can hold. A double holds it exactly. */
export const DAWN: f64 = -1152921504606846976;

/** The time at `to`, if `time` is that at `from`. */
@inline
export function timeAt(clock: i32, owner: i32, from: i32, time: i64, to: i32): i64 {
  if (from == NONE) return clockStart(clock, owner, to);
  return max(time + clockGap(clock, owner, from, to), clockFloor(clock, owner, from, to));
}

function retime(route: Route, clock: i32): void {
  const depot = route.depot;
  const owner = route.owner;
  let from = NONE;
  let time: i64 = 0;
  for (let stop = depot.next; stop != depot; stop = stop.next) {
    timingOf(stop, clock).time = time = timeAt(clock, owner, from, time, stop.row);
    from = stop.row;
  }
  let rest: i64 = 0;
  let latest: i64 = 0;
  if (from != NONE) {
    rest = clockLastPenalty(clock, owner, from, time);
    latest = clockLastDeadline(clock, owner, from);
  }
  timingOf(depot, clock).rest = rest;
  for (let stop = depot.previous; stop != depot; stop = stop.previous) {
    const timing = timingOf(stop, clock);
    const to = stop.row;
    timing.rest = rest += clockPenalty(clock, owner, to, timing.time);
    timing.latest = latest = min(latest, clockDeadline(clock, owner, to));
    from = stop.previous.row;
    if (from == NONE) break;
    const isReachable = clockFloor(clock, owner, from, to) <= latest && latest > <i64>DAWN;
    latest = select(latest - clockGap(clock, owner, from, to), <i64>DAWN, isReachable);
  }
  setLong(penaltiesOf(route), clock, rest);
}

export function ensureTimed(route: Route): void {
  if (routeClockCount() == 0 || route.isTimed) return;
  for (let clock = 0; clock < routeClockCount(); clock++) retime(route, clock);
  route.isTimed = true;
}

/** The penalty of a timed route up to a stop, and with it. */
export function penaltyUpTo(clock: i32, stop: Stop): i64 {
  return longAt(penaltiesOf(stop.route), clock) - timingOf(stop.next, clock).rest;
}

/**
 * The penalty from `stop` to the end of its timed route, if it came after `from` at that `time`. The owner must be of
 * the route's kind. Once the penalty passes `most`, any figure past that will do.
 */
export function penaltyFrom(clock: i32, owner: i32, from: i32, time: i64, stop: Stop, most: f64): i64 {
  let total: i64 = 0;
  for (; stop.row != NONE; stop = stop.next) {
    const timing = timingOf(stop, clock);
    time = timeAt(clock, owner, from, time, stop.row);
    if (time <= timing.latest) return total;
    if (time == timing.time) return total + timing.rest;
    const foreseen = total + time - timing.latest;
    if (clockIsStrict(clock) && timing.time <= timing.latest && <f64>foreseen > most) return foreseen;
    total += clockPenalty(clock, owner, stop.row, time);
    from = stop.row;
  }
  return from == NONE ? 0 : total + clockLastPenalty(clock, owner, from, time);
}

/** What the clock's penalty gains when an element comes after `left`. `most` is as in `penaltyFrom`. */
@inline
export function delayOf(clock: i32, left: Stop, element: i32, most: f64): i64 {
  const owner = left.route.owner;
  const time = timeAt(clock, owner, left.row, timingOf(left, clock).time, element);
  const own = clockPenalty(clock, owner, element, time) - timingOf(left.next, clock).rest;
  if (clockIsStrict(clock) && <f64>own > most) return own;
  return own + penaltyFrom(clock, owner, element, time, left.next, most - <f64>own);
}
