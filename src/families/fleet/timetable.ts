// Works out the times of one route, and where its breaks go, by the same rules as the model.
import { dueOf, isReload, roundTo, startWithin, type Break, type Fleet, type Task, type Vehicle } from './fleet.js';
import { measureLeg } from './roads.js';

export interface TakenBreak {
  readonly rest: Break;
  readonly start: number;
  /** When the leg would have ended without this break. */
  readonly legEnd: number;
}

/** The times at a task, or at the end of the route, with the breaks on the leg before it. */
export interface Timing {
  readonly previous: Timing | undefined;
  readonly breaks: readonly TakenBreak[];
  readonly driving: number;
  readonly arrival: number;
  readonly start: number;
  readonly setup: number;
  readonly end: number;
}

export interface Timetable {
  readonly departure: number;
  readonly finish: Timing;
  readonly isLate: boolean;
}

export function drivingTime(fleet: Fleet, vehicle: Vehicle, from: number | undefined, to: number | undefined): number {
  return roundTo(measureLeg(fleet.roads, 'durations', vehicle, from, to) * vehicle.pace, fleet.timePlaces);
}

/** The earliest that the vehicle can leave. If it has left, it did so in time for its first stop. */
export function departureOf(fleet: Fleet, vehicle: Vehicle): number {
  const [first] = vehicle.route;
  if (!first?.done) return vehicle.shift[0];
  return Math.max(0, roundTo(dueOf(first) - drivingTime(fleet, vehicle, vehicle.start, first.place), fleet.timePlaces));
}

function setupOf(vehicle: Vehicle, before: Task | undefined, task: Task): number {
  const endsTrip = isReload(task) && before && !isReload(before);
  return (before?.place ?? vehicle.start) === task.place && !endsTrip ? 0 : task.setup[vehicle.type]!;
}

/** The timetable that ends first. */
export function drive(fleet: Fleet, vehicle: Vehicle, route: readonly Task[], departure: number): Timetable {
  const { breaks } = vehicle;
  const exact = (time: number) => roundTo(time, fleet.timePlaces);
  // For each number of breaks taken, the earliest way to get this far.
  let ways: (Timing | undefined)[] | undefined;
  const arrive = (taken: number, driving: number, goodsReady: number) => {
    let best: Pick<Timing, 'previous' | 'breaks' | 'arrival'> | undefined;
    for (let before = 0; before <= (ways ? taken : 0); before++) {
      const previous = ways?.[before];
      if (ways && !previous) continue;
      let clock = previous?.end ?? departure;
      let arrival = exact(Math.max(clock, goodsReady) + driving);
      const onTheWay = breaks.slice(before, taken).map((rest): TakenBreak => {
        const [start, legEnd] = [startWithin(rest.windows, clock), arrival];
        clock = exact(start + rest.duration);
        arrival = exact(Math.max(arrival, start) + rest.duration);
        return { rest, start, legEnd };
      });
      if (!best || arrival < best.arrival) best = { previous, breaks: onTheWay, arrival };
    }
    return best;
  };

  const goodsReady = route.map(({ release }) => release);
  for (let at = route.length - 2; at >= 0; at--) {
    if (!isReload(route[at]!)) goodsReady[at] = Math.max(goodsReady[at]!, goodsReady[at + 1]!);
  }
  let isLate = false;
  route.forEach((task, at) => {
    const before = route[at - 1];
    const driving = drivingTime(fleet, vehicle, before?.place ?? vehicle.start, task.place);
    const setup = setupOf(vehicle, before, task);
    const next: (Timing | undefined)[] = [];
    let first = Infinity;
    for (let taken = 0; taken <= (task.done ? 0 : breaks.length); taken++) {
      const way = arrive(taken, driving, goodsReady[at]!);
      if (!way) continue;
      const start = task.done ? dueOf(task) : startWithin(task.windows, way.arrival);
      const end = exact(start + setup + task.service[vehicle.type]!);
      if (end > (breaks[taken]?.latest ?? Infinity)) continue;
      const arrival = Math.min(way.arrival, start);
      next[taken] = { previous: way.previous, breaks: way.breaks, driving, arrival, start, setup, end };
      first = Math.min(first, start);
    }
    isLate ||= first > dueOf(task);
    ways = next.map((way) => (way!.start <= Math.max(dueOf(task), first) ? way : undefined));
  });
  const driving = drivingTime(fleet, vehicle, route.at(-1)!.place, vehicle.end);
  const home = arrive(breaks.length, driving, 0)!;
  return { departure, isLate, finish: { ...home, driving, start: home.arrival, setup: 0, end: home.arrival } };
}

/** One for each task, and then the finish. */
export function timingsOf({ finish }: Timetable): Timing[] {
  const timings = [];
  for (let timing: Timing | undefined = finish; timing; timing = timing.previous) timings.push(timing);
  return timings.reverse();
}

/** The timetable for a later departure, if it keeps every window and ends no later. */
export function postponed(fleet: Fleet, vehicle: Vehicle, route: readonly Task[], first: Timetable, departure: number) {
  if (vehicle.done > 0 || departure > (vehicle.breaks[0]?.latest ?? Infinity)) return undefined;
  const later = drive(fleet, vehicle, route, departure);
  return later.isLate || later.finish.end > first.finish.end ? undefined : later;
}

/** The vehicle leaves as late as it can without ending later. With `keepStarts`, no stop starts later either. */
export function timetableOf(fleet: Fleet, vehicle: Vehicle, route: readonly Task[], keepStarts: boolean): Timetable {
  const first = drive(fleet, vehicle, route, departureOf(fleet, vehicle));
  const starts = timingsOf(first).map(({ start }) => start);
  const scale = 10 ** fleet.timePlaces;
  let best = first;
  for (let low = Math.round(first.departure * scale), high = Math.round(first.finish.end * scale); low < high;) {
    const middle = low + Math.ceil((high - low) / 2);
    const later = postponed(fleet, vehicle, route, first, middle / scale);
    if (later && (!keepStarts || timingsOf(later).every(({ start }, at) => start <= starts[at]!))) {
      [best, low] = [later, middle];
    } else high = middle - 1;
  }
  return best;
}
