// The time from departure to return, for a vehicle that leaves as late as it can.
import { sum, type Num } from '../../api.js';
import { countsDuration } from '../fleet.js';
import { departureOf } from '../timetable.js';
import type { Clock, Ends, Time } from './clock.js';
import { excess, lastStops, type Draft, type StopRow } from './draft.js';

/** Limits the duration. Gives, for a last stop, the part of it that is neither driving nor work, if there can be any. */
export function addDuration(draft: Draft, clock: Clock, ends: Ends): Time | undefined {
  const { fleet } = draft;
  const { vehicles, timePlaces } = fleet;
  if (!vehicles.some(countsDuration)) return undefined;
  const { travel, horizon, longestIdle } = clock;
  const limit =
    vehicles.some(({ maxDuration }) => maxDuration < Infinity) &&
    draft.vehicles.number('durationLimit', ({ maxDuration }) => Math.min(maxDuration, horizon));

  if (longestIdle === 0 && !clock.isDone) {
    if (!limit) return undefined;
    draft.rule('Duration', ({ forEach }) =>
      forEach('stops')
        .groupBy((stop) => [stop.vehicle, sum(travel.driving.both(stop).plus(travel.work(stop)))])
        .penalize('hard', (vehicle, duration) => excess(duration, limit(vehicle))),
    );
    return undefined;
  }

  const toStart: Time = draft.shadow('busyToStart', timePlaces, (stop) =>
    toEnd(stop.previous).orElse(0).plus(stop.driving),
  );
  const toEnd = draft.shadow('busyToEnd', timePlaces, (stop) => toStart(stop).plus(travel.work(stop)));
  const leaveBy = ends.addLeaveBy({ toStart, toEnd });
  const active: Time = (stop) => toEnd(stop).plus(travel.driving.home(stop));
  // The cap changes no value on a route that is in time. It tells the range check that timestamps are not durations.
  const idleIn = (stop: StopRow, elapsed: Num) => elapsed.minus(active(stop)).max(ends.resting(stop)).min(longestIdle);
  let idle: Time = (stop) => idleIn(stop, ends.finish(stop).minus(leaveBy(stop)));
  let duration: Time = (stop) => active(stop).plus(idle(stop));
  if (clock.isDone) {
    const hasLeft = draft.vehicles.flag('hasLeft', ({ done }) => done > 0);
    const departures = vehicles.map((each) => (each.done > 0 ? departureOf(fleet, each) : Infinity));
    const first = departures.reduce((one, other) => Math.min(one, other));
    const left = draft.vehicles.number('leftAt', (each) => (each.done > 0 ? departureOf(fleet, each) : first));
    const elapsed: Time = (stop) => ends.finish(stop).minus(left(stop.vehicle));
    const [plannedIdle, planned] = [idle, duration];
    idle = (stop) => hasLeft(stop.vehicle).choose(idleIn(stop, elapsed(stop)), plannedIdle(stop));
    duration = (stop) => hasLeft(stop.vehicle).choose(elapsed(stop), planned(stop));
  }
  if (limit) {
    draft.rule('Duration', (builder) =>
      lastStops(builder).penalize('hard', (stop) => excess(duration(stop), limit(stop.vehicle))),
    );
  }
  return idle;
}
