// A reload is an element of a route, like a stop. There are more than any plan needs, and the rest are spare.
import { greatestOf, hasSkillsFor, isReload, sumOf, type Fleet, type Task, type Vehicle } from './fleet.js';
import { ALWAYS } from './values.js';

/** A vehicle that reloads only when the next goods do not fit carries more than its capacity in any two trips running. */
export function ampleReloads(vehicles: readonly Vehicle[], orders: readonly Task[], dimensions: number): number {
  const trips = greatestOf([...Array(dimensions).keys()], (dimension) => {
    const goods = sumOf(orders, ({ delivery, pickup }) => Math.max(delivery[dimension] ?? 0, pickup[dimension] ?? 0));
    return greatestOf(vehicles, ({ capacity }) => (capacity[dimension] ? goods / capacity[dimension] : 0));
  });
  return Math.max(Math.ceil(2 * trips), vehicles.length);
}

/**
 * Whether the reload costs nothing at the head of this vehicle's route. Such reloads are required to be in routes,
 * where the search moves them more readily than it would add them.
 */
export function canBeSpare(reload: Task, vehicle: Vehicle): boolean {
  const isHome = vehicle.start === reload.place && vehicle.end === reload.place;
  return isHome && vehicle.done === 0 && reload.windows[0] === ALWAYS && hasSkillsFor(vehicle, reload);
}

/** A route for each vehicle, with the required reloads that none has. Where all are empty, the search places them. */
export function withSpareReloads({ tasks, vehicles }: Fleet, routes: readonly (readonly Task[])[]) {
  const placed = new Set(routes.flat());
  if (placed.size === 0) return routes;
  const spare = new Set(tasks.filter((task) => isReload(task) && task.required && !placed.has(task)));
  return vehicles.map((vehicle, index) => [
    ...[...spare].filter((reload) => canBeSpare(reload, vehicle) && spare.delete(reload)),
    ...routes[index]!,
  ]);
}

export function withoutSpareReloads(vehicle: Vehicle, route: readonly Task[]): Task[] {
  const kept = route.filter((task, at) => {
    const before = route[at - 1];
    const repeats = before
      ? isReload(before) && !before.done && before.place === task.place
      : vehicle.start === task.place;
    return task.done || !isReload(task) || !repeats;
  });
  const last = kept.at(-1);
  if (last && isReload(last) && !last.done && last.place === vehicle.end) kept.pop();
  return kept.every((task) => isReload(task) && !task.done) ? [] : kept;
}
