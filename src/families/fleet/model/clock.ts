// When each stop starts and each route ends.
import type { Bool, Num, NumLike } from '../../api.js';
import { dueOf, greatestOf, sumOf, type Fleet, type Task } from '../fleet.js';
import { excess, lastStops, type Draft, type StopRow, type VehicleRow } from './draft.js';
import type { Travel } from './travel.js';
import { addWindows, type Windows } from './windows.js';

export type Time = (stop: StopRow) => Num;

/** What the formulas with and without breaks are made from. */
export interface Clock {
  readonly travel: Travel;
  readonly windows: Windows<StopRow>;
  /** Later than any time in any plan. */
  readonly horizon: number;
  /** The most that a vehicle which leaves late can wait and rest. */
  readonly longestIdle: number;
  readonly shiftStart: (vehicle: VehicleRow) => Num;
  /** Undefined if no stop is done. */
  readonly isDone: ((stop: StopRow) => Bool) | undefined;
  /** The arrival of a vehicle that is free to leave the stop before at this time, and takes no break. */
  readonly arrivalFrom: (stop: StopRow, free: Num) => Num;
}

/** The driving and work from the start of the route up to a stop. */
export interface Busy {
  readonly toStart: Time;
  readonly toEnd: Time;
}

/** Each time holds if the stop is the last of its route. */
export interface Ends {
  readonly finish: Time;
  /** The time of all breaks. */
  readonly resting: (stop: StopRow) => NumLike;
  /** The latest departure that keeps each stop and break in the window that it has. */
  readonly addLeaveBy: (busy: Busy) => Time;
}

export function addClock(draft: Draft, travel: Travel): Clock {
  const { fleet, isReload } = draft;
  const { tasks, timePlaces } = fleet;
  const { horizon, longestIdle } = boundsOf(fleet, travel.longestStep);
  const isDone = tasks.some(({ done }) => done) ? draft.stops.flag('isDone', ({ done = false }) => done) : undefined;
  let goodsReady: ((stop: StopRow) => Num) | undefined;
  if (tasks.some(({ release }) => release > 0)) {
    const release = draft.stops.number('releaseTime', (task) => task.release);
    // The latest release among the stops from here to the end of the trip.
    goodsReady = draft.shadow('goodsReady', timePlaces, (stop) => {
      const latest = goodsReady!(stop.next).orElse(0).max(release(stop));
      return isReload ? isReload(stop).choose(0, latest) : latest;
    });
  }
  return {
    travel,
    horizon,
    longestIdle,
    isDone,
    windows: addWindows(draft.stops, 'window', tasks, (task) => task.windows, horizon),
    shiftStart: draft.vehicles.number('shiftStart', ({ shift }) => shift[0]),
    arrivalFrom(stop, free) {
      const arrival = (goodsReady ? free.max(goodsReady(stop)) : free).plus(stop.driving);
      // A stop that is done starts when its window opens. Subtracting keeps the shape that is priced in constant time.
      return isDone ? arrival.minus(isDone(stop).choose(horizon, 0)) : arrival;
    },
  };
}

/** Only openings can make a vehicle wait, so a window that closes in the far future does not widen the model's numbers. */
function boundsOf({ tasks, vehicles }: Fleet, longestStep: number): Pick<Clock, 'horizon' | 'longestIdle'> {
  const lastOpening = ({ windows }: Pick<Task, 'windows'>) => windows.at(-1)![0];
  const lastWait = Math.max(
    greatestOf(tasks, (task) => Math.max(task.release, lastOpening(task))),
    greatestOf(vehicles, ({ shift, breaks }) => Math.max(shift[0], greatestOf(breaks, lastOpening))),
  );
  const resting = greatestOf(vehicles, ({ breaks }) => sumOf(breaks, ({ duration }) => duration));
  const firstClose = [...tasks, ...vehicles.flatMap(({ breaks }) => breaks)].reduce(
    (first, { windows }) => Math.min(first, windows[0]![1]),
    lastWait,
  );
  return {
    horizon: Math.ceil(lastWait + resting + (tasks.length + 1) * longestStep) + 1,
    longestIdle: Math.ceil(lastWait - firstClose + resting),
  };
}

export function addStarts(draft: Draft, { travel, windows, horizon, shiftStart, arrivalFrom }: Clock): Ends {
  const arrival = draft.shadow('arrivalTime', draft.fleet.timePlaces, (stop) =>
    arrivalFrom(stop, stop.previous.end.orElse(shiftStart(stop.vehicle))),
  );
  draft.formula('start', (stop) => windows.startFrom(stop, arrival(stop)));
  const addLeaveBy = (busy: Busy) => {
    const leaveBy: Time = draft.shadow('leaveBy', draft.fleet.timePlaces, (stop) =>
      leaveBy(stop.previous)
        .orElse(horizon)
        .min(windows.dueAt(stop, stop.start).minus(busy.toStart(stop))),
    );
    return leaveBy;
  };
  return { finish: (stop) => stop.end.plus(travel.driving.home(stop)), resting: () => 0, addLeaveBy };
}

export function addDeadlines(draft: Draft, { travel, windows, horizon }: Clock, { finish }: Ends): void {
  const { tasks, vehicles } = draft.fleet;
  draft.formula('end', (stop) => stop.start.plus(travel.work(stop)));
  if (tasks.some((task) => !task.done && dueOf(task) < Infinity)) {
    draft.rule('Late', ({ forEach }) =>
      forEach('stops').penalize('hard', (stop) => excess(stop.start, windows.due(stop))),
    );
  }
  if (vehicles.some(({ shift }) => shift[1] < Infinity)) {
    const shiftEnd = draft.vehicles.number('shiftEnd', ({ shift }) => Math.min(shift[1], horizon));
    draft.rule('Overtime', (builder) =>
      lastStops(builder).penalize('hard', (stop) => excess(finish(stop), shiftEnd(stop.vehicle))),
    );
  }
}
