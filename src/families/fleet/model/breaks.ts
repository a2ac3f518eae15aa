// Start times with breaks, which are no elements of a route. For each number of breaks taken so far, a stop has the
// earliest time at which it can end: a dynamic programme along the route, which finds room for the breaks if there is any.
import type { Num } from '../../api.js';
import { greatestOf, roundTo, sumOf, type Break, type Vehicle } from '../fleet.js';
import { ALWAYS } from '../values.js';
import type { Busy, Clock, Ends, Time } from './clock.js';
import type { Draft, StopRow } from './draft.js';
import { addWindows } from './windows.js';

/** Fills up the breaks of a vehicle that has fewer than others. */
const NO_BREAK: Break = { id: '', duration: 0, windows: [ALWAYS], latest: Infinity };

const earliest = (times: readonly Num[]) => times.reduce((one, other) => one.min(other));
const latest = (times: readonly Num[]) => times.reduce((one, other) => one.max(other));

/** One leg, begun with some breaks taken. `after` counts those taken by its end. */
interface Way {
  arrival(stop: StopRow, after: number): Num;
  /** Lowers a latest departure, so that each break stays in its window. `busy` is the driving and work before the leg. */
  leaveBy(stop: StopRow, after: number, sofar: Num, busy: Num): Num;
}

function addBreaks({ vehicles: table, fleet: { vehicles, timePlaces } }: Draft, horizon: number) {
  return Array.from({ length: greatestOf(vehicles, ({ breaks }) => breaks.length) }, (_, index) => {
    const of = (vehicle: Vehicle) => vehicle.breaks[index] ?? NO_BREAK;
    const upTo = ({ breaks }: Vehicle) =>
      roundTo(
        sumOf(breaks.slice(0, index + 1), ({ duration }) => duration),
        timePlaces,
      );
    return {
      duration: table.number(`break${index}Duration`, (vehicle) => of(vehicle).duration),
      /** With those before it. */
      total: table.number(`break${index}Total`, upTo),
      latest: table.number(`break${index}Latest`, (vehicle) => Math.min(of(vehicle).latest, horizon)),
      windows: addWindows(table, `break${index}`, vehicles, (vehicle) => of(vehicle).windows, horizon),
    };
  });
}

export function addStartsWithBreaks(draft: Draft, clock: Clock): Ends {
  const { travel, windows, horizon, isDone } = clock;
  const { timePlaces } = draft.fleet;
  const never = horizon + 1;
  const breaks = addBreaks(draft, horizon);
  const counts = [...Array(breaks.length + 1).keys()];
  const resting = (stop: StopRow, taken: number) => breaks[taken - 1]?.total(stop.vehicle) ?? 0;

  /** The vehicle drives on while it waits for a break's window. */
  const wayOf = (name: string, before: number, free: Time, direct: Time): Way => {
    const [arrivals, closes] = [[direct], [] as Time[]];
    let time = free;
    for (const [index, { windows, duration }] of breaks.slice(before).entries()) {
      const [from, sofar] = [time, arrivals.at(-1)!];
      const formula: Time = (stop) => windows.startFrom(stop.vehicle, from(stop));
      // Several windows read the time several times, and along a chain of breaks that would multiply.
      const start = windows.count > 1 ? draft.shadow(`${name}${before}Break${index}`, timePlaces, formula) : formula;
      time = (stop) => start(stop).plus(duration(stop.vehicle));
      arrivals.push((stop) => sofar(stop).max(start(stop)).plus(duration(stop.vehicle)));
      closes.push((stop) => windows.dueAt(stop.vehicle, start(stop)).minus(resting(stop, before + index)));
    }
    return {
      arrival: (stop, after) => arrivals[after - before]!(stop),
      leaveBy: (stop, after, sofar, busy) =>
        earliest([sofar, ...closes.slice(0, after - before).map((close) => close(stop).minus(busy))]),
    };
  };

  const ways = counts.map((before) => {
    const free: Time = (stop) =>
      ends[before]!(stop.previous).orElse(before === 0 ? clock.shiftStart(stop.vehicle) : never);
    return wayOf('into', before, free, (stop) => clock.arrivalFrom(stop, free(stop)));
  });
  const starts = counts.map((taken) => {
    const arrival = draft.shadow(`arrivalAfter${taken}`, timePlaces, (stop) => {
      const time = earliest(ways.slice(0, taken + 1).map((way) => way.arrival(stop, taken))).min(never);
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
    wayOf('home', before, end, (stop) => end(stop).plus(travel.driving.home(stop))),
  );
  const finish: Time = (stop) => earliest(waysHome.map((way) => way.arrival(stop, breaks.length)));

  // Of the ways that are as early as any, the one that lets the vehicle leave last.
  const addLeaveBy = (busy: Busy): Time => {
    const leaveBy: Time[] = starts.map((start, taken) =>
      draft.shadow(`leaveByAfter${taken}`, timePlaces, (stop) => {
        const byWay = ways.slice(0, taken + 1).map((way, before) => {
          const time = way.leaveBy(
            stop,
            taken,
            leaveBy[before]!(stop.previous).orElse(horizon),
            busy.toEnd(stop.previous).orElse(0),
          );
          return way.arrival(stop, taken).lte(start(stop)).choose(time, -horizon);
        });
        return latest(byWay).min(
          windows.dueAt(stop, start(stop)).minus(busy.toStart(stop)).minus(resting(stop, taken)),
        );
      }),
    );
    const finished = draft.shadow('finishIfLast', timePlaces, finish);
    return (stop) =>
      latest(
        waysHome.map((way, before) =>
          way
            .arrival(stop, breaks.length)
            .lte(finished(stop))
            .choose(way.leaveBy(stop, breaks.length, leaveBy[before]!(stop), busy.toEnd(stop)), -horizon),
        ),
      );
  };
  return { finish, addLeaveBy, resting: (stop) => resting(stop, breaks.length) };
}
