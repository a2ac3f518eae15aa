// Start times with breaks, which are no elements of a route. For each number of breaks taken so far, a stop has the
// earliest time at which it can end: a dynamic programme along the route, which finds room for the breaks if there is any.
import type { Num } from '../../api.js';
import { countsDuration, greatestOf, type Break, type Vehicle } from '../fleet.js';
import { ALWAYS } from '../values.js';
import type { Clock, Ends } from './clock.js';
import type { Draft, StopRow } from './draft.js';
import { addWindows } from './windows.js';

/** Fills up the breaks of a vehicle that has fewer than others. */
const NO_BREAK: Break = { id: '', duration: 0, windows: [ALWAYS], latest: Infinity };

type Time = (stop: StopRow) => Num;

const earliest = (times: readonly Num[]) => times.reduce((one, other) => one.min(other));

export function addStartsWithBreaks(draft: Draft, clock: Clock): Ends {
  const { travel, windows, horizon, isDone } = clock;
  const { vehicles, timePlaces } = draft.fleet;
  const never = horizon + 1;
  const breaks = Array.from({ length: greatestOf(vehicles, (vehicle) => vehicle.breaks.length) }, (_, index) => {
    const of = (vehicle: Vehicle) => vehicle.breaks[index] ?? NO_BREAK;
    return {
      duration: draft.vehicles.number(`break${index}Duration`, (vehicle) => of(vehicle).duration),
      latest: draft.vehicles.number(`break${index}Latest`, (vehicle) => Math.min(of(vehicle).latest, horizon)),
      windows: addWindows(draft.vehicles, `break${index}`, vehicles, (vehicle) => of(vehicle).windows, horizon),
    };
  });

  /**
   * For a vehicle that is free at some time with `before` breaks behind it, the arrival once it has taken `after`.
   * It drives on while it waits for a break's window.
   */
  const arrivalsWithBreaks = (name: string, before: number, free: Time, direct: Time) => {
    const arrivals = [direct];
    let clock = free;
    for (const [index, { windows, duration }] of breaks.slice(before).entries()) {
      const [from, sofar] = [clock, arrivals.at(-1)!];
      const formula: Time = (stop) => windows.startFrom(stop.vehicle, from(stop));
      // Several windows read the clock several times, and along a chain of breaks that would multiply.
      const isKept = windows.count > 1 && before + index < breaks.length - 1;
      const start = isKept ? draft.shadow(`${name}${before}Break${index}`, timePlaces, formula) : formula;
      clock = (stop) => start(stop).plus(duration(stop.vehicle));
      arrivals.push((stop) => sofar(stop).max(start(stop)).plus(duration(stop.vehicle)));
    }
    return (stop: StopRow, after: number) => arrivals[after - before]!(stop);
  };

  const leavesLate = vehicles.some(countsDuration) && draft.vehicles.flag('leavesLate', countsDuration);
  /** Where duration counts, just in time for the first stop and for the breaks that could come before it. */
  const departure = (stop: StopRow) => {
    const [{ vehicle }, ready] = [stop, windows.ready(stop)];
    const first = clock.shiftStart(vehicle);
    if (!leavesLate) return first;
    const inTime = breaks.reduce(
      (time, rest) => time.minus(rest.windows.ready(vehicle).lt(ready).choose(rest.duration(vehicle), 0)),
      ready.minus(stop.driving),
    );
    return leavesLate(vehicle).choose(inTime.min(breaks[0]!.latest(vehicle)).max(first), first);
  };

  const counts = [...Array(breaks.length + 1).keys()];
  const ways = counts.map((before) => {
    const free: Time = (stop) => ends[before]!(stop.previous).orElse(before === 0 ? departure(stop) : never);
    return arrivalsWithBreaks('into', before, free, (stop) => clock.arrivalFrom(stop, free(stop)));
  });
  const starts = counts.map((taken) => {
    const arrival = draft.shadow(`arrivalAfter${taken}`, timePlaces, (stop) => {
      const time = earliest(ways.slice(0, taken + 1).map((way) => way(stop, taken))).min(never);
      return isDone && taken > 0 ? isDone(stop).choose(never, time) : time;
    });
    const next = breaks[taken];
    return draft.shadow(`startAfter${taken}`, timePlaces, (stop) => {
      const start = windows.startFrom(stop, arrival(stop));
      return next ? start.plus(travel.work(stop)).lte(next.latest(stop.vehicle)).choose(start, never) : start;
    });
  });
  draft.formula('start', (stop) => earliest(starts.map((start) => start(stop))));
  // If every way is late, the least late goes on, so that the penalty says by how much.
  const ends: Time[] = starts.map((start, taken) =>
    draft.shadow(`endAfter${taken}`, timePlaces, (stop) =>
      start(stop)
        .lte(windows.due(stop).max(stop.start))
        .choose(start(stop).plus(travel.work(stop)), never),
    ),
  );
  const waysHome = ends.map((end, before) =>
    arrivalsWithBreaks('home', before, end, (stop) => end(stop).plus(travel.driving.home(stop))),
  );
  const finish: Time = (stop) => earliest(waysHome.map((way) => way(stop, breaks.length)));
  return { finish, departure };
}
