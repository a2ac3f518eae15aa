// Says why a stop is in no route, by trying it in each.
import { dueOf, isReload, startWithin, type Fleet, type Task, type Vehicle } from './fleet.js';
import type { UnservedStop } from './request.js';
import { brokenRules } from './rules.js';
import { drivingTime } from './timetable.js';

export type Routes = ReadonlyMap<Vehicle, readonly Task[]>;
type Verdict = Omit<UnservedStop, 'id'>;

/** Less than any time that a request can state, and more than the noise in a sum of them. */
const TOLERANCE = 5e-7;

export function unservedTasks({ tasks }: Fleet, routes: Routes): Task[] {
  const served = new Set([...routes.values()].flat());
  return tasks.filter((task) => !served.has(task) && !isReload(task));
}

export function explainUnserved(fleet: Fleet, routes: Routes): UnservedStop[] {
  const reloads = new Map(fleet.tasks.filter((task) => isReload(task) && !task.done).map((task) => [task.name, task]));
  const hosts = fleet.vehicles.map(
    (vehicle) => new Host(fleet, vehicle, routes.get(vehicle) ?? [], [...reloads.values()]),
  );
  const verdicts = new Map<Task, Verdict>();
  return unservedTasks(fleet, routes).map((task) => {
    const verdict = (task.partner && verdicts.get(task.partner)) ?? judge(hosts, task);
    verdicts.set(task, verdict);
    return { id: task.name, ...verdict };
  });
}

function judge(hosts: readonly Host[], task: Task): Verdict {
  const order = task.kind === 'stop' ? [task] : task.kind === 'pickup' ? [task, task.partner!] : [task.partner!, task];
  const [alone, inTheWay] = [[], []] as [string[], string[]];
  for (const host of hosts) {
    const barrier = host.barrierTo(order);
    if (barrier) alone.push(barrier);
    else {
      for (const rule of host.tryPlaces(order)) {
        if (rule === undefined) return { reason: task.prize === undefined ? 'other' : 'unprofitable', rules: [] };
        inTheWay.push(rule);
      }
    }
  }
  const isImpossible = alone.length === hosts.length;
  return { reason: isImpossible ? 'impossible' : 'no room', rules: byFrequency(isImpossible ? alone : inTheWay) };
}

function byFrequency(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
}

const inserted = (route: readonly Task[], at: number, task: Task) => [...route.slice(0, at), task, ...route.slice(at)];

/** A vehicle with its route, in which orders are tried. An order is a stop, or the two of a shipment. */
class Host {
  /** Bounds that leave out breaks and setups: when the vehicle is free before each place, and when it must be there. */
  private readonly free: number[];
  private readonly deadlines: { time: number; rule: string }[];

  constructor(
    private readonly fleet: Fleet,
    private readonly vehicle: Vehicle,
    private readonly route: readonly Task[],
    private readonly reloads: readonly Task[],
  ) {
    this.free = [vehicle.shift[0]];
    route.forEach((task, at) => {
      const start = task.done ? dueOf(task) : this.startAt(at, task);
      this.free.push(start + task.service[vehicle.type]!);
    });
    this.deadlines = [{ time: vehicle.shift[1], rule: 'Overtime' }];
    for (let at = route.length - 1; at >= 0; at--) {
      const [task, { time, rule }] = [route[at]!, this.deadlines[0]!];
      const latest = time - this.timeFrom(task, at + 1);
      this.deadlines.unshift(latest < dueOf(task) ? { time: latest, rule } : { time: dueOf(task), rule: 'Late' });
    }
  }

  /** The rule that keeps the vehicle from serving the order, even with nothing else ahead of it. */
  barrierTo(order: readonly Task[]): string | undefined {
    const done = this.route.slice(0, this.vehicle.done);
    const rest = order.filter((task) => !done.includes(task));
    const trips = [rest, ...(done.length > 0 ? this.reloads.map((reload) => [reload, ...rest]) : [])];
    const broken = trips.map((trip) => this.firstBroken([...done, ...trip]));
    // A shipment that it has picked up already is no fault of this order.
    return broken.some((rule) => rule === undefined || rule === 'Undelivered') ? undefined : broken.at(-1);
  }

  /** For each way to insert the order, the first rule that it breaks. Ways that cannot do better are skipped. */
  *tryPlaces(order: readonly Task[]): Generator<string | undefined> {
    const { route } = this;
    const [first, second] = order.filter((task) => !route.includes(task)) as [Task, Task?];
    const onlyDelivers = !second && first.pickup.every((amount) => amount === 0) && !route.some(isReload);
    for (let at = this.vehicle.done; at <= route.length; at++) {
      const late = this.lateness(at, first);
      if (late) {
        yield late;
        continue;
      }
      const withFirst = inserted(route, at, first);
      for (let next = at; next <= (second ? route.length : at); next++) {
        const rule =
          (second && next > at && this.lateness(next, second)) ||
          this.firstBroken(second ? inserted(withFirst, next + 1, second) : withFirst);
        yield rule;
        const isFull = rule?.startsWith('Capacity');
        if (rule === 'Stops' || (isFull && onlyDelivers)) return;
        if (isFull) break;
      }
    }
  }

  /** The rule of time that the task is sure to break at this place, found in a few steps. */
  private lateness(at: number, task: Task): string | undefined {
    const [start, { time, rule }] = [this.startAt(at, task), this.deadlines[at]!];
    if (start > dueOf(task) + TOLERANCE) return 'Late';
    return start + this.timeFrom(task, at) > time + TOLERANCE ? rule : undefined;
  }

  private startAt(at: number, task: Task): number {
    const { fleet, vehicle, route } = this;
    const leg = drivingTime(fleet, vehicle, route[at - 1]?.place ?? vehicle.start, task.place);
    return startWithin(task.windows, this.free[at]! + leg - TOLERANCE);
  }

  /** From the start of the task to the arrival at a place in the route. */
  private timeFrom(task: Task, at: number): number {
    const { fleet, vehicle, route } = this;
    return task.service[vehicle.type]! + drivingTime(fleet, vehicle, task.place, route[at]?.place ?? vehicle.end);
  }

  private firstBroken(route: readonly Task[]): string | undefined {
    return brokenRules(this.fleet, this.vehicle, route).next().value;
  }
}
