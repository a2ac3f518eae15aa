// Capacities. Each kind gets the simplest formula that its goods allow.
import { nullable, ref, sum, type Num } from '../../api.js';
import { needsLoading, roundTo, sumOf, type Task } from '../fleet.js';
import { excess, type Draft, type StopRow, type VehicleRow } from './draft.js';

type Amount = (stop: StopRow) => Num;

export const capacityRule = (dimension: number, dimensions: number): string =>
  dimensions === 1 ? 'Capacity' : `Capacity ${dimension + 1}`;

export function addLoads(draft: Draft): void {
  for (let dimension = 0; dimension < draft.fleet.dimensions; dimension++) addCapacity(draft, dimension);
  addGoodsOnBoard(draft);
}

function addCapacity(draft: Draft, dimension: number): void {
  const { isReload } = draft;
  const { tasks, vehicles, dimensions, loadPlaces } = draft.fleet;
  if (vehicles.every(({ capacity }) => capacity.length === 0)) return;
  const factOf = (name: string, amountOf: (task: Task) => number) =>
    tasks.some((task) => amountOf(task) !== 0)
      ? draft.stops.number(`${name}${dimension}`, (task) => roundTo(amountOf(task), loadPlaces))
      : undefined;
  const own = (amounts: readonly number[]) => amounts[dimension] ?? 0;
  const delivery = factOf('delivered', (task) => own(task.delivery));
  const pickup = factOf('collected', (task) => own(task.pickup));
  const shipped = factOf('shipped', (task) => own(task.shipped));
  if (!delivery && !pickup && !shipped) return;
  const all = Math.ceil(sumOf(tasks, (task) => own(task.delivery) + own(task.pickup) + Math.abs(own(task.shipped))));
  const capacity = draft.vehicles.number(`capacity${dimension}`, (vehicle) => vehicle.capacity[dimension] ?? all);
  const name = capacityRule(dimension, dimensions);

  if (!isReload && !shipped && !(delivery && pickup)) {
    draft.rule(name, ({ forEach }) =>
      forEach('stops')
        .groupBy((stop) => [stop.vehicle, sum((delivery ?? pickup!)(stop))])
        .penalize('hard', (vehicle, load) => excess(load, capacity(vehicle))),
    );
    return;
  }

  const aboard = draft.vehicles.number(`aboard${dimension}`, (vehicle) => own(vehicle.aboard));
  const shadow = (field: string, formula: Amount) => draft.shadow(`${field}${dimension}`, loadPlaces, formula);
  /** A running total from the vehicle's first load. At a reload it falls back to what stays on board. */
  const running = (field: string, amounts: readonly (Amount | undefined)[], staying?: (stop: StopRow) => Num | 0) => {
    const total: Amount = shadow(field, (stop) => {
      const first = total(stop.previous).orElse(shipped ? aboard(stop.vehicle) : 0);
      const load = amounts.reduce((sofar, amount) => (amount ? sofar.plus(amount(stop)) : sofar), first);
      return isReload && staying ? isReload(stop).choose(staying(stop), load) : load;
    });
    return total;
  };
  const inTransit = shipped && (isReload || !pickup) ? running('inTransit', [shipped]) : undefined;
  const staying = (stop: StopRow) => inTransit?.(stop) ?? 0;
  // All that is on board after a stop, but for the deliveries still to come.
  const carried = pickup ? running('carried', [pickup, shipped], staying) : inTransit;
  // The greatest load of the trip, if it ended here: a delivery has been on board all the way.
  const peak: Amount = !delivery
    ? carried!
    : shadow('peakLoad', (stop) => {
        const before = peak(stop.previous)
          .orElse(shipped ? aboard(stop.vehicle) : 0)
          .plus(delivery(stop));
        const load = carried ? before.max(carried(stop)) : before;
        return isReload ? isReload(stop).choose(staying(stop), load) : load;
      });
  draft.rule(name, ({ forEach }) =>
    forEach('stops').penalize('hard', (stop) => excess(peak(stop), capacity(stop.vehicle))),
  );
}

/** A vehicle that has left keeps the deliveries that it has loaded, and takes no others before it reloads. */
function addGoodsOnBoard(draft: Draft): void {
  const { isReload } = draft;
  const { tasks, vehicles } = draft.fleet;
  if (vehicles.every(({ done }) => done === 0) || !tasks.some((task) => task.carrier || needsLoading(task))) return;
  const carrier = draft.stops.fact<VehicleRow>(
    'carrier',
    nullable(ref('vehicles')),
    (task) => task.carrier?.id ?? null,
  );
  const isAtDepot = draft.stops.flag('needsLoading', needsLoading);
  const isAway = draft.vehicles.flag('isAway', ({ done }) => done > 0);
  const isAhead = isReload && draft.stops.number('reloadAhead', (task) => Number(task.kind === 'reload' && !task.done));
  const reloads: Amount | undefined =
    isAhead && draft.shadow('reloadsAhead', 0, (stop) => reloads!(stop.previous).orElse(0).max(isAhead(stop)));
  draft.rule('Not on board', ({ forEach }) =>
    forEach('stops')
      .filter((stop) => {
        const unloaded = isAtDepot(stop).and(isAway(stop.vehicle));
        const elsewhere = carrier(stop).ne(stop.vehicle).orElse(false);
        return elsewhere.or(reloads ? unloaded.and(reloads(stop).eq(0)) : unloaded);
      })
      .penalize('hard'),
  );
}
