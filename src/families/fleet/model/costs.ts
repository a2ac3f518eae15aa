// What vehicles, driving, work and waiting cost.
import { count, sum, type Builder, type Num } from '../../api.js';
import { decimalsOf } from '../../text/line.js';
import { greatestOf, roundTo, type Vehicle } from '../fleet.js';
import type { Clock } from './clock.js';
import { lastStops, type Draft, type FleetSchema, type StopRow } from './draft.js';

/** An hourly rate seldom has a finite number of decimals for a second, so the score keeps this many digits of it. */
const RATE_DIGITS = 6;
/** The most that a field may have. */
const MOST_DECIMALS = 9;
/** Room for the other costs of the level, and for the slack in the solver's own bounds. */
const RANGE_MARGIN = 64;

export function addCosts(
  draft: Draft,
  { travel, longestIdle }: Clock,
  idle: ((stop: StopRow) => Num) | undefined,
): void {
  const { vehicles, tasks, roads, timePlaces, fewestVehicles } = draft.fleet;
  const { isReload } = draft;
  const used = ({ forEach }: Builder<FleetSchema>) =>
    isReload
      ? forEach('stops')
          .filter((stop) => isReload(stop).not())
          .groupBy((stop) => [stop.vehicle, count()])
          .map((vehicle) => [vehicle])
      : forEach('vehicles').filter((vehicle) => vehicle.route.size().gt(0));
  if (fewestVehicles) draft.rule('Vehicles', (builder) => used(builder).penalize('medium'));
  if (vehicles.some(({ costs }) => costs.fixed > 0)) {
    const fixed = draft.vehicles.number('fixedCost', ({ costs }) => costs.fixed);
    draft.rule('Fixed cost', (builder) => used(builder).penalize('soft', fixed));
  }

  const rates = {
    driving: ({ costs }: Vehicle) => (costs.perDrivingHour + costs.perHour) / 3600,
    service: ({ costs }: Vehicle) => (costs.perServiceHour + costs.perHour) / 3600,
    waiting: ({ costs }: Vehicle) => (idle ? costs.perHour / 3600 : 0),
    distance: ({ costs }: Vehicle) => costs.perKm / 1000,
  };
  const { distances, costs } = roads.measures;
  const dearestStep =
    greatestOf(vehicles, (vehicle) => {
      const ofTime = (rates.driving(vehicle) + rates.service(vehicle)) * travel.longestStep;
      return (
        ofTime +
        rates.waiting(vehicle) * longestIdle +
        rates.distance(vehicle) * distances.greatest +
        vehicle.costs.fixed
      );
    }) +
    costs.greatest +
    greatestOf(tasks, ({ prize = 0 }) => prize);
  /** The decimal places that the level can have, if the cost of any plan is to stay exact. */
  const room = Math.floor(Math.log10(2 ** 53 / (RANGE_MARGIN * (tasks.length + vehicles.length) * dearestStep)));

  const rateField = (name: keyof typeof rates, amountPlaces: number) => {
    const dearest = greatestOf(vehicles, rates[name]);
    if (dearest === 0) return undefined;
    const firstDigit = -Math.floor(Math.log10(dearest));
    const wanted = Math.min(firstDigit + RATE_DIGITS - 1, Math.max(room - amountPlaces, firstDigit + 1));
    const places = Math.max(0, Math.min(wanted, MOST_DECIMALS));
    const rateOf = (vehicle: Vehicle) => roundTo(rates[name](vehicle), places);
    return draft.vehicles.number(`${name}Rate`, rateOf, Math.min(places, decimalsOf(vehicles.map(rateOf))));
  };
  const charge = (name: string, amount: (stop: StopRow) => Num, rate: ReturnType<typeof rateField>) => {
    if (!rate) return;
    draft.rule(name, ({ forEach }) =>
      forEach('stops')
        .groupBy((stop) => [stop.vehicle, sum(amount(stop))])
        .penalize('soft', (vehicle, total) => total.times(rate(vehicle))),
    );
  };
  const { driving, distance, cost, work } = travel;
  charge('Driving cost', driving.both, rateField('driving', timePlaces));
  if (distance) charge('Distance cost', distance.both, rateField('distance', distances.places));
  if (cost) draft.rule('Leg cost', ({ forEach }) => forEach('stops').penalize('soft', cost.both));
  charge('Service cost', work, rateField('service', timePlaces));
  const waitingRate = rateField('waiting', timePlaces);
  if (idle && waitingRate) {
    draft.rule('Waiting cost', (builder) =>
      lastStops(builder).penalize('soft', (stop) => idle(stop).times(waitingRate(stop.vehicle))),
    );
  }
}
