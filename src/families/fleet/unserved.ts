// Says why a stop is in no route, by trying it in each.
import { isReload, type Fleet, type Task, type Vehicle } from './fleet.js';
import type { UnservedStop } from './request.js';
import { brokenRules } from './rules.js';

export type Routes = ReadonlyMap<Vehicle, readonly Task[]>;
type Verdict = Omit<UnservedStop, 'id'>;

export function unservedTasks({ tasks }: Fleet, routes: Routes): Task[] {
  const served = new Set([...routes.values()].flat());
  return tasks.filter((task) => !served.has(task) && !isReload(task));
}

export function explainUnserved(fleet: Fleet, routes: Routes): UnservedStop[] {
  const reloads = [
    ...new Map(fleet.tasks.filter((task) => isReload(task) && !task.done).map((task) => [task.name, task])).values(),
  ];
  const verdicts = new Map<Task, Verdict>();
  return unservedTasks(fleet, routes).map((task) => {
    const verdict = (task.partner && verdicts.get(task.partner)) ?? judge(fleet, routes, reloads, task);
    verdicts.set(task, verdict);
    return { id: task.name, ...verdict };
  });
}

function judge(fleet: Fleet, routes: Routes, reloads: readonly Task[], task: Task): Verdict {
  const order = task.kind === 'stop' ? [task] : task.kind === 'pickup' ? [task, task.partner!] : [task.partner!, task];
  const firstBroken = (vehicle: Vehicle, route: readonly Task[]): string | undefined =>
    brokenRules(fleet, vehicle, route).next().value;

  const alone: string[] = [];
  const able = fleet.vehicles.filter((vehicle) => {
    const done = vehicle.route.slice(0, vehicle.done);
    const rest = order.filter((each) => !done.includes(each));
    const trips = [rest, ...(done.length > 0 ? reloads.map((reload) => [reload, ...rest]) : [])];
    // A shipment that it has picked up already is no fault of this order.
    const broken = trips.map((trip) => firstBroken(vehicle, [...done, ...trip]));
    if (broken.some((rule) => rule === undefined || rule === 'Undelivered')) return true;
    alone.push(broken.at(-1)!);
    return false;
  });
  if (able.length === 0) return { reason: 'impossible', rules: byFrequency(alone) };

  const inTheWay: string[] = [];
  for (const vehicle of able) {
    const route = (routes.get(vehicle) ?? []).filter((each) => each.done || !order.includes(each));
    const [first, second] = order.filter((each) => !route.includes(each));
    for (let at = vehicle.done; at <= route.length; at++) {
      const withFirst = inserted(route, at, first!);
      for (let after = at + 1; after <= (second ? withFirst.length : at + 1); after++) {
        const rule = firstBroken(vehicle, second ? inserted(withFirst, after, second) : withFirst);
        if (rule === undefined) return { reason: task.prize === undefined ? 'other' : 'unprofitable', rules: [] };
        inTheWay.push(rule);
        // No later place for the delivery mends a load that is too great, or a route that the pickup alone spoils.
        if (rule.startsWith('Capacity') || (second && after === at + 1 && spoils(fleet, vehicle, withFirst))) break;
      }
    }
  }
  return { reason: 'no room', rules: byFrequency(inTheWay) };
}

const spoils = (fleet: Fleet, vehicle: Vehicle, withPickup: readonly Task[]) =>
  [...brokenRules(fleet, vehicle, withPickup)].some((rule) => !/^(Capacity|Undelivered|No road)/.test(rule));

const inserted = (route: readonly Task[], at: number, task: Task) => [...route.slice(0, at), task, ...route.slice(at)];

function byFrequency(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
}
