// The time from departure to return, for a vehicle that leaves as late as it can.
import { sum, type Num } from '../../api.js';
import { countsDuration } from '../fleet.js';
import { departureOf } from '../timetable.js';
import type { Clock, Ends } from './clock.js';
import { excess, lastStops, type Draft, type StopRow } from './draft.js';

/** Limits the duration. Gives, for a last stop, the part of it that is neither driving nor work, if there can be any. */
export function addDuration(draft: Draft, clock: Clock, ends: Ends): ((stop: StopRow) => Num) | undefined {
  const { fleet } = draft;
  const { vehicles, tasks, timePlaces } = fleet;
  if (!vehicles.some(countsDuration)) return undefined;
  const { travel, windows, horizon } = clock;
  const limit =
    vehicles.some(({ maxDuration }) => maxDuration < Infinity) &&
    draft.vehicles.number('durationLimit', ({ maxDuration }) => Math.min(maxDuration, horizon));

  const mayWait = tasks.some((task) => task.done || task.release > 0 || task.windows.some(([from]) => from > 0));
  if (!mayWait && !ends.departure) {
    if (!limit) return undefined;
    draft.rule('Duration', ({ forEach }) =>
      forEach('stops')
        .groupBy((stop) => [stop.vehicle, sum(travel.driving.both(stop).plus(travel.work(stop)))])
        .penalize('hard', (vehicle, duration) => excess(duration, limit(vehicle))),
    );
    return undefined;
  }

  // Driving and work up to the start of this stop.
  const busy: (stop: StopRow) => Num = draft.shadow('busyTime', timePlaces, (stop) =>
    busyThrough(stop.previous).orElse(0).plus(stop.driving),
  );
  const busyThrough = draft.shadow('busyThrough', timePlaces, (stop) => busy(stop).plus(travel.work(stop)));
  // The latest departure that keeps each stop so far in the window that it has.
  const leaveBy: (stop: StopRow) => Num = draft.shadow('leaveBy', timePlaces, (stop) =>
    ends.departure
      ? leaveBy(stop.previous).orElse(ends.departure(stop))
      : leaveBy(stop.previous)
          .orElse(horizon)
          .min(windows.dueAt(stop, stop.start).minus(busy(stop))),
  );
  const active = (stop: StopRow) => busyThrough(stop).plus(travel.driving.home(stop));
  const planned = (stop: StopRow) => ends.finish(stop).minus(leaveBy(stop)).max(active(stop));
  let duration = planned;
  if (clock.isDone) {
    const hasLeft = draft.vehicles.flag('hasLeft', ({ done }) => done > 0);
    const left = draft.vehicles.number('leftAt', (each) =>
      each.done > 0 ? departureOf(fleet, each, each.route[0]!) : 0,
    );
    duration = (stop) => hasLeft(stop.vehicle).choose(ends.finish(stop).minus(left(stop.vehicle)), planned(stop));
  }
  if (limit) {
    draft.rule('Duration', (builder) =>
      lastStops(builder).penalize('hard', (stop) => excess(duration(stop), limit(stop.vehicle))),
    );
  }
  return (stop) => excess(duration(stop), active(stop));
}
