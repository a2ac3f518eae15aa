// Who may serve a stop, how much a vehicle may take on, and what it means to leave a stop out.
import { count, nullable, ref, refs, sum, type Num, type Refs } from '../../api.js';
import { greatestOf, hasSkillsFor, isReload, type Task, type Vehicle } from '../fleet.js';
import { excess, type Draft, type StopRow } from './draft.js';
import type { Travel } from './travel.js';

export function addSkills(draft: Draft): void {
  const { tasks, vehicles } = draft.fleet;
  if (tasks.every((task) => task.skills.length === 0 || vehicles.every((each) => hasSkillsFor(each, task)))) return;
  draft.list('skills', [...new Set([...tasks, ...vehicles].flatMap(({ skills }) => skills))]);
  const needs = draft.stops.fact<Refs<unknown>>('skills', refs('skills'), ({ skills }) => skills);
  const has = draft.vehicles.fact<Refs<unknown>>('skills', refs('skills'), ({ skills }) => skills);
  draft.rule('Skills', ({ forEach }) =>
    forEach('stops')
      .filter((stop) => has(stop.vehicle).containsAll(needs(stop)).not())
      .penalize('hard'),
  );
}

export function addShipments(draft: Draft): void {
  if (!draft.fleet.tasks.some(({ partner }) => partner)) return;
  const pickupOf = draft.stops.fact<StopRow>('pickedUpAt', nullable(ref('stops')), ({ kind, partner }) =>
    kind === 'delivery' ? partner!.id : null,
  );
  draft.rule('Pickup first', ({ forEach }) =>
    forEach('stops')
      .filter((stop) => {
        const pickup = pickupOf(stop);
        return pickup
          .isNull()
          .or(pickup.vehicle.eq(stop.vehicle).and(pickup.index.lt(stop.index)).orElse(false))
          .not();
      })
      .penalize('hard'),
  );
  if (!draft.isOptional) return;
  draft.rule('Undelivered', ({ forEachUnassigned }) =>
    forEachUnassigned('stops')
      .filter((stop) => pickupOf(stop).vehicle.isNull().not())
      .penalize('hard'),
  );
}

export function addLimits(draft: Draft, { driving, distance, longestStep }: Travel): void {
  const { tasks, vehicles, roads } = draft.fleet;
  const limit = (name: string, limitOf: (vehicle: Vehicle) => number, most: number, total: (stop: StopRow) => Num) => {
    if (vehicles.every((vehicle) => limitOf(vehicle) === Infinity)) return;
    const ample = Math.ceil((tasks.length + 1) * most);
    const allowed = draft.vehicles.number(`limitOf${name.replaceAll(' ', '')}`, (each) =>
      Math.min(limitOf(each), ample),
    );
    draft.rule(name, ({ forEach }) =>
      forEach('stops')
        .groupBy((stop) => [stop.vehicle, total(stop)])
        .penalize('hard', (vehicle, used) => excess(used, allowed(vehicle))),
    );
  };
  const orders = (stop: StopRow) => (draft.isReload ? count().where(draft.isReload(stop).not()) : count());
  limit('Stops', ({ maxStops }) => maxStops, 1, orders);
  limit(
    'Driving time',
    ({ maxDriving }) => maxDriving,
    longestStep,
    (stop) => sum(driving.both(stop)),
  );
  const { greatest } = roads.measures.distances;
  limit(
    'Distance',
    ({ maxDistance }) => maxDistance,
    greatest,
    (stop) => sum(distance!.both(stop)),
  );
}

export function addUnserved(draft: Draft): void {
  const { tasks, vehicles, fewestVehicles } = draft.fleet;
  const leftOut = (name: string, level: 'hard' | 'medium' | 'soft', weightOf: (task: Task) => number) => {
    if (!draft.isOptional || greatestOf(tasks, weightOf) === 0) return;
    const weight = draft.stops.number(`${level}IfUnserved`, weightOf);
    draft.rule(name, ({ forEachUnassigned }) =>
      forEachUnassigned('stops')
        .filter((stop) => weight(stop).gt(0))
        .penalize(level, weight),
    );
  };
  const isRanked = (task: Task) => !task.required && task.prize === undefined && !isReload(task);
  // One level ranks three things: a point of priority outweighs all stops, and a stop all vehicles.
  const perStop = fewestVehicles ? vehicles.length + 1 : 1;
  const perPoint = tasks.filter(isRanked).length + 1;
  leftOut('Required', 'hard', ({ required }) => Number(required));
  leftOut('Unserved', 'medium', (task) => (isRanked(task) ? perStop * (1 + perPoint * task.priority) : 0));
  leftOut('Prizes lost', 'soft', ({ prize = 0 }) => prize);
}
