// A model as a user writes it, with no thought for the fast path.
import { defineModel, id, int, listVariable, nextIn, ownerOf, previousIn, ref, shadow, sum } from '../../src/index.js';

const metres = (a: { x: number; y: number }, b: { x: number; y: number }) =>
  Math.round(Math.hypot(a.x - b.x, a.y - b.y));

export const delivery = defineModel({
  places: { id: id(), x: int(), y: int() },
  vans: { id: id(), depot: ref('places'), capacity: int(), route: listVariable('visits') },
  visits: {
    id: id(),
    place: ref('places'),
    load: int(),
    ready: int(),
    due: int(),
    van: ownerOf('vans', 'route'),
    previous: previousIn('vans', 'route'),
    next: nextIn('vans', 'route'),
    leg: shadow(int()),
    start: shadow(int()),
  },
})
  .shadows(({ precompute }) => ({
    visits: {
      leg: (visit) => precompute([visit.previous.place.orElse(visit.van.depot), visit.place], metres),
      start: (visit) => visit.previous.start.orElse(0).plus(visit.leg).max(visit.ready),
    },
  }))
  .constraints(({ forEach, precompute }) => ({
    Capacity: forEach('visits')
      .groupBy((visit) => [visit.van, sum(visit.load)])
      .penalize('hard', (van, load) => load.minus(van.capacity).max(0)),
    Late: forEach('visits').penalize('hard', (visit) => visit.start.minus(visit.due).max(0)),
    Driving: forEach('visits').penalize('soft', (visit) => visit.leg),
    'Driving home': forEach('visits')
      .filter((visit) => visit.next.isNull())
      .penalize('soft', (visit) => precompute([visit.place, visit.van.depot], metres)),
  }));
