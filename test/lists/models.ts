// Small models of routes and of precedence, with seeded data.
import {
  bool,
  defineModel,
  id,
  int,
  listVariable,
  max,
  nextIn,
  nullable,
  ownerOf,
  pinned,
  pinnedPrefix,
  previousIn,
  ref,
  shadow,
  sum,
  variable,
} from '../../src/model/index.js';
import { Random } from '../support/random.js';

const apart = (from: { x: number }, to: { x: number }) => Math.abs(from.x - to.x);

/** Vans on a line. With `unread`, it also has shadows that no constraint reads. */
export function deliveryModel({ optional = false, unread = false } = {}): any {
  const extra: any = unread ? { carried: shadow(int()), double: shadow(int()) } : {};
  return defineModel({
    places: { id: id(), x: int() },
    vans: {
      id: id(),
      depot: ref('places'),
      capacity: int(),
      done: pinnedPrefix('route'),
      parked: pinned(),
      route: listVariable('visits', { allowUnassigned: optional }),
    },
    visits: {
      id: id(),
      place: ref('places'),
      load: int(),
      due: int(),
      worth: int(),
      van: ownerOf('vans', 'route'),
      previous: previousIn('vans', 'route'),
      next: nextIn('vans', 'route'),
      leg: shadow(int()),
      arrival: shadow(int()),
      ...(extra as object),
    },
  })
    .shadows(({ precompute }) => ({
      visits: {
        leg: (visit) => precompute([visit.previous.place.orElse(visit.van.depot), visit.place], apart),
        arrival: (visit) => visit.previous.arrival.orElse(0).plus(visit.leg),
        ...(unread && {
          carried: (visit: any) => visit.next.carried.orElse(0).plus(visit.load),
          double: (visit: any) => visit.arrival.times(2),
        }),
      },
    }))
    .constraints(({ forEach, forEachUnassigned, precompute }) => ({
      Capacity: forEach('visits')
        .groupBy((visit) => [visit.van, sum(visit.load)])
        .penalize('hard', (van, load) => load.minus(van.capacity).max(0)),
      Late: forEach('visits').penalize('hard', (visit) => visit.arrival.minus(visit.due).max(0)),
      Driving: forEach('visits').penalize('soft', (visit) => visit.leg),
      'Driving home': forEach('visits')
        .filter((visit) => visit.next.isNull())
        .penalize('soft', (visit) => precompute([visit.place, visit.van.depot], apart)),
      ...(optional && { Skipped: forEachUnassigned('visits').penalize('soft', (visit) => visit.worth) }),
    }));
}

/** Visit `i` is at `xs[i]`, and every van starts at 0. */
export function deliveries(
  xs: readonly number[],
  vans: readonly object[],
  visit: (index: number) => object = () => ({}),
): any {
  return {
    places: [{ id: 'depot', x: 0 }, ...xs.map((x, id) => ({ id, x }))],
    vans: vans.map((van, id) => ({ id, depot: 'depot', capacity: 1000, ...van })),
    visits: xs.map((_, id) => ({ id, place: id, load: 1, due: 1e6, worth: 0, ...visit(id) })),
  };
}

export function scatter(seed: number, count: number): number[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => random.int(-100, 100));
}

/** Any machine may do any step, and a rushed step takes half the time at a price. */
export const workshop: any = defineModel({
  machines: { id: id(), done: pinnedPrefix('queue'), queue: listVariable('steps') },
  steps: {
    id: id(),
    duration: int(),
    after: nullable(ref('steps')),
    rushed: variable(bool()),
    previous: previousIn('machines', 'queue'),
    start: shadow(int()),
    end: shadow(int()),
  },
})
  .shadows(() => ({
    steps: {
      start: (step) => step.after.end.orElse(0).max(step.previous.end.orElse(0)),
      end: (step) => step.start.plus(step.rushed.choose(step.duration, step.duration.times(2)).orElse(0)),
    },
  }))
  .constraints(({ forEach }) => ({
    Makespan: forEach('steps')
      .groupBy(({ end }) => [max(end)])
      .penalize('soft', (latest) => latest),
    Rush: forEach('steps')
      .filter(({ rushed }) => rushed)
      .penalize('soft', 5),
  }));

/** Jobs of `length` steps, some of no duration, dealt out to the machines in an order that has no cycle. */
export function jobs(seed: number, count: number, length: number, machineCount: number): any {
  const random = new Random(seed);
  const machines = Array.from({ length: machineCount }, (_, id) => ({ id, queue: [] as number[] }));
  const steps = Array.from({ length: count * length }, (_, id) => {
    random.pick(machines).queue.push(id);
    return { id, duration: random.int(0, 9), after: id < count ? null : id - count, rushed: false };
  });
  return { machines, steps };
}
