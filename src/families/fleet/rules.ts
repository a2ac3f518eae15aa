// The loads and totals of one route, and the built-in hard constraints that it breaks.
import { hasSkillsFor, isReload, needsLoading, roundTo, sumOf, type Fleet, type Task, type Vehicle } from './fleet.js';
import { capacityRule } from './model/loads.js';
import { hasRoad, measureLeg } from './roads.js';
import { departureOf, drive, drivingTime, postponed } from './timetable.js';

type Place = number | undefined;

/** An amount for the leg to each task, and for the leg to the end. */
export function mapLegs<Amount>(vehicle: Vehicle, route: readonly Task[], amount: (from: Place, to: Place) => Amount) {
  const places = [vehicle.start, ...route.map(({ place }) => place), vehicle.end];
  return places.slice(1).map((to, at) => amount(places[at], to));
}

/** On board at the start, and after each task. */
export function loadsOf(fleet: Fleet, vehicle: Vehicle, route: readonly Task[], dimension: number): number[] {
  const toDeliver = Array<number>(route.length + 1).fill(0);
  for (let at = route.length - 1; at >= 0; at--) {
    if (!isReload(route[at]!)) toDeliver[at] = toDeliver[at + 1]! + (route[at]!.delivery[dimension] ?? 0);
  }
  let [shipped, collected] = [vehicle.aboard[dimension] ?? 0, 0];
  return toDeliver.map((ahead, at) => {
    const task = route[at - 1];
    if (task) {
      shipped += task.shipped[dimension] ?? 0;
      collected = isReload(task) ? 0 : collected + (task.pickup[dimension] ?? 0);
    }
    return roundTo(ahead + shipped + collected, fleet.loadPlaces) + 0;
  });
}

/** By name, the quickest to check first. */
export function* brokenRules(fleet: Fleet, vehicle: Vehicle, route: readonly Task[]): Generator<string> {
  const { roads, dimensions, timePlaces } = fleet;
  if (!route.every((task) => hasSkillsFor(vehicle, task))) yield 'Skills';
  if (sumOf(route, (task) => Number(!isReload(task))) > vehicle.maxStops) yield 'Stops';
  const nextReload = route.findIndex((task) => isReload(task) && !task.done);
  const isUnloaded = (task: Task, at: number) =>
    vehicle.done > 0 && needsLoading(task) && (nextReload < 0 || at < nextReload);
  if (route.some((task, at) => (task.carrier ?? vehicle) !== vehicle || isUnloaded(task, at))) yield 'Not on board';
  for (const [dimension, capacity] of vehicle.capacity.entries()) {
    if (loadsOf(fleet, vehicle, route, dimension).some((load) => load > capacity))
      yield capacityRule(dimension, dimensions);
  }
  if (Object.values(roads.measures).some(({ hasGaps }) => hasGaps)) {
    if (mapLegs(vehicle, route, (from, to) => hasRoad(roads, vehicle, from, to)).includes(false)) yield 'No road';
  }
  const exceeds = (limit: number, places: number, leg: (from: Place, to: Place) => number) =>
    limit < Infinity && roundTo(sumOf(mapLegs(vehicle, route, leg), Number), places) > limit;
  if (exceeds(vehicle.maxDriving, timePlaces, (from, to) => drivingTime(fleet, vehicle, from, to)))
    yield 'Driving time';
  const distance = (from: Place, to: Place) => measureLeg(roads, 'distances', vehicle, from, to);
  if (exceeds(vehicle.maxDistance, roads.measures.distances.places, distance)) yield 'Distance';

  const times = drive(fleet, vehicle, route, departureOf(fleet, vehicle));
  if (times.isLate) yield 'Late';
  if (times.finish.end > vehicle.shift[1]) yield 'Overtime';
  const needed = roundTo(times.finish.end - vehicle.maxDuration, timePlaces);
  if (needed > times.departure && !postponed(fleet, vehicle, route, times, needed)) yield 'Duration';

  if (route.some(({ kind, partner }, at) => kind === 'delivery' && !route.slice(0, at).includes(partner!)))
    yield 'Pickup first';
  if (route.some(({ kind, partner }) => kind === 'pickup' && !route.includes(partner!))) yield 'Undelivered';
}
