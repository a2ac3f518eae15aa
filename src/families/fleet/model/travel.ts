// The legs of a route in each measure, and the time spent at its stops.
import { decimal, matrix, nullable, ref, type Bool, type Matrix, type Num, type NumLike } from '../../api.js';
import { greatestOf, isReload, type Measure, type Task } from '../fleet.js';
import type { Draft, PlaceRow, StopRow, VehicleRow } from './draft.js';

type Leg = (vehicle: VehicleRow, from: PlaceRow, to: PlaceRow) => Num;

/** A stop answers for the leg that reaches it and, if it is the last, for the leg to the vehicle's end. */
export interface Legs {
  into(stop: StopRow): Num;
  home(stop: StopRow): Num;
  both(stop: StopRow): Num;
}

const originOf = (stop: StopRow) => stop.previous.place.orElse(stop.vehicle.start);

export function addTravel(draft: Draft) {
  const { roads, vehicles } = draft.fleet;
  const profiles = [...new Set(vehicles.map(({ profile }) => profile))];
  const profileOf = draft.vehicles.number('profileNumber', ({ profile }) => profiles.indexOf(profile));
  const isOpen = vehicles.some(({ start, end }) => start === undefined || end === undefined);

  /** Where a profile has no `leg`, or a route no start or end, the leg counts 0. */
  const legsOf = (byProfile: readonly (Leg | undefined)[]): Legs => {
    const between: Leg = (vehicle, from, to) => {
      const amounts = byProfile.map((leg): NumLike => leg?.(vehicle, from, to) ?? 0);
      const amount = amounts.reduceRight((other, own, index) => profileOf(vehicle).eq(index).choose(own, other)) as Num;
      return (isOpen ? from.isNull().or(to.isNull()).choose(0, amount) : amount).orElse(0);
    };
    const into = (stop: StopRow) => between(stop.vehicle, originOf(stop), stop.place);
    const home = (stop: StopRow) => between(stop.vehicle, stop.place, stop.vehicle.end);
    return { into, home, both: (stop) => into(stop).plus(stop.next.isNull().choose(home(stop), 0)) };
  };

  const gaps = profiles.map((): ((from: PlaceRow, to: PlaceRow) => Bool)[] => []);
  const measured = (measure: Measure): Legs | undefined => {
    const { places, greatest, hasGaps } = roads.measures[measure];
    const cell = decimal(places, { round: true });
    const byProfile = profiles.map((profile, index): Leg | undefined => {
      const table = roads.profiles.get(profile)![measure];
      if (!table) return undefined;
      const field = hasGaps ? matrix('places', nullable(cell)) : matrix('places', cell);
      const row = draft.places.fact<Matrix<PlaceRow>>(`${measure}${index}`, field, (place) => table[place]);
      if (!hasGaps) return (_, from, to) => row(from).at(to);
      gaps[index]!.push((from, to) => row(from).at(to).isNull());
      return (_, from, to) => row(from).at(to).orElse(greatest);
    });
    return byProfile.some(Boolean) ? legsOf(byProfile) : undefined;
  };

  const durations = measured('durations')!;
  const usesDistance = vehicles.some(({ maxDistance, costs }) => maxDistance < Infinity || costs.perKm > 0);
  const distance = usesDistance || roads.measures.distances.hasGaps ? measured('distances') : undefined;
  const cost = measured('costs');
  if (gaps.some((tests) => tests.length > 0)) {
    const missing = legsOf(
      gaps.map((tests) =>
        tests.length === 0
          ? undefined
          : (_, from, to) =>
              tests
                .map((test) => test(from, to))
                .reduce((one, other) => one.or(other))
                .choose(1, 0),
      ),
    );
    draft.rule('No road', ({ forEach }) => forEach('stops').penalize('hard', missing.both));
  }

  const paceOf = vehicles.some(({ pace }) => pace !== 1) && draft.vehicles.number('pace', ({ pace }) => pace);
  const paced = (part: keyof Legs) => (stop: StopRow) =>
    paceOf ? durations[part](stop).times(paceOf(stop.vehicle)) : durations[part](stop);
  const driving: Legs = { into: paced('into'), home: paced('home'), both: paced('both') };
  draft.formula('driving', driving.into);
  return { driving, distance, cost, work: addWork(draft), longestStep: longestStepOf(draft) };
}

export type Travel = ReturnType<typeof addTravel>;

/** The most that a leg and the work at its end can take. */
function longestStepOf({ fleet: { roads, vehicles, tasks } }: Draft): number {
  const longestWork = greatestOf(tasks, ({ setup, service }) => Math.max(...setup) + Math.max(...service));
  return Math.ceil(roads.measures.durations.greatest * greatestOf(vehicles, ({ pace }) => pace) + longestWork);
}

/** The time from the start of a stop to its end. */
function addWork(draft: Draft): (stop: StopRow) => Num {
  const { vehicles, tasks, timePlaces } = draft.fleet;
  const differs = (times: readonly number[]) => times.some((time) => time !== times[0]);
  const hasTypes = tasks.some(({ service, setup }) => differs(service) || differs(setup));
  if (hasTypes) draft.list('types', [...new Set(vehicles.map(({ type }) => type))]);
  const typeOf = hasTypes && draft.vehicles.fact<unknown>('typeNumber', ref('types'), ({ type }) => type);
  const timeOf = (name: string, times: (task: Task) => readonly number[]): ((stop: StopRow) => Num) => {
    if (!typeOf) return draft.stops.number(name, (task) => times(task)[0]!);
    const row = draft.stops.fact<Matrix<unknown>>(name, matrix('types', decimal(timePlaces)), times);
    return (stop) => row(stop).at(typeOf(stop.vehicle));
  };

  const service = timeOf('serviceTime', (task) => task.service);
  const withSetup = tasks.filter(({ setup }) => setup.some((time) => time > 0));
  if (withSetup.length === 0) return service;
  const setup = timeOf('setupTime', (task) => task.setup);
  const callers = new Map<number | undefined, number>();
  for (const place of [...tasks.map(({ place }) => place), ...vehicles.map(({ start }) => start)]) {
    callers.set(place, (callers.get(place) ?? 0) + 1);
  }
  // A time that does not depend on the stop before is priced faster.
  if (withSetup.every((task) => !isReload(task) && callers.get(task.place) === 1)) {
    return (stop) => service(stop).plus(setup(stop));
  }
  return (stop) => {
    const stays = originOf(stop).eq(stop.place).orElse(false);
    const endsTrip = draft.isReload?.(stop).and(draft.isReload(stop.previous).not().orElse(false));
    return service(stop).plus((endsTrip ? stays.and(endsTrip.not()) : stays).choose(0, setup(stop)));
  };
}
