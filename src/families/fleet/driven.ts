// Reads the routes that a request starts from, and fixes the parts that have been driven.
import type { Entry } from '../text/entry.js';
import { breaksFrom } from './breaks.js';
import { isReload, MOST_PLACES, needsLoading, roundTo, sumOf, type Task, type Vehicle } from './fleet.js';
import { readNumber } from './values.js';

/** Hands out each task once, by its id in the request. */
export function taskFinder(tasks: readonly Task[]): (id: Entry) => Task {
  const left = new Map<string, Task[]>();
  for (const task of tasks) (left.get(`${task.name}`) ?? left.set(`${task.name}`, []).get(`${task.name}`)!).push(task);
  const holders = new Map<string, Entry>();
  return (entry) => {
    const named = left.get(String(entry.id()));
    if (!named) throw entry.mustBe('the id of a stop or a reload');
    if (named.length === 0)
      throw entry.error(`is one reload too many at ${JSON.stringify(entry.value)}. Raise its count.`);
    if (isReload(named[0]!)) return named.shift()!;
    entry.claim(holders);
    return named[0]!;
  };
}

export function readRoutes(entries: readonly Entry[], vehicles: readonly Vehicle[], tasks: readonly Task[]): void {
  const take = taskFinder(tasks);
  vehicles.forEach((vehicle, index) => {
    const [done, ahead] = [entries[index]!.at('done').items(), entries[index]!.at('route').items()];
    let clock = 0;
    const behind = done.map((entry) => {
      const task = take(entry.fields(['id', 'start', 'end']).id);
      if (task.kind === 'delivery' && !task.partner!.done)
        throw entry.error('is a delivery that comes before its pickup.');
      clock = fixTimes(task, entry, vehicle, clock);
      return task;
    });
    vehicle.route = [...behind, ...ahead.map(take)];
    vehicle.done = behind.length;
    if (behind.length === 0) return;
    vehicle.breaks = breaksFrom(vehicle.breaks, clock);
    keepGoodsOnBoard(vehicle);
  });
}

/** What has happened breaks no window and needs no skill. Gives the time at which the task ended. */
function fixTimes(task: Task, entry: Entry, { type }: Vehicle, previousEnd: number): number {
  const start = entry.at('start').number(MOST_PLACES);
  if (start < previousEnd) throw entry.at('start').mustBe(`at least ${previousEnd}, when the stop before it ends`);
  const end = readNumber(entry.at('end')) ?? roundTo(start + task.setup[type]! + task.service[type]!, MOST_PLACES);
  if (end < start) throw entry.at('end').mustBe(`at least its start, ${start}`);
  task.done = true;
  task.windows = [[start, start]];
  task.service = task.service.map(() => roundTo(end - start, MOST_PLACES));
  task.setup = task.setup.map(() => 0);
  task.release = 0;
  task.skills = [];
  return end;
}

/** The deliveries planned for the rest of the present trip take up room whether or not they are made. */
function keepGoodsOnBoard(vehicle: Vehicle): void {
  const ahead = vehicle.route.slice(vehicle.done);
  const tripEnd = ahead.findIndex(isReload);
  const loaded = (tripEnd < 0 ? ahead : ahead.slice(0, tripEnd)).filter(needsLoading);
  const total = (loaded[0]?.delivery ?? []).map((_, dimension) =>
    roundTo(
      sumOf(loaded, ({ delivery }) => delivery[dimension]!),
      MOST_PLACES,
    ),
  );
  const lastReload = vehicle.route.slice(0, vehicle.done).findLast(isReload);
  if (lastReload) lastReload.shipped = total;
  else vehicle.aboard = total;
  for (const task of loaded) {
    task.carrier = vehicle;
    task.shipped = task.delivery.map((amount) => 0 - amount);
    task.delivery = [];
    task.release = 0;
  }
}
