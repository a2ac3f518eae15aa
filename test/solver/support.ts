// Small problems, with optima that are found here by plain enumeration.
import {
  defineModel,
  id,
  int,
  listVariable,
  nextIn,
  ownerOf,
  pinned,
  previousIn,
  solve,
  sum,
  variable,
} from '../../src/index.js';

export const rows = <T>(length: number, make: (index: number) => T) =>
  Array.from({ length }, (_, index) => make(index));

export const packing = defineModel({
  bins: { id: id(), size: int(), price: int() },
  items: { id: id(), size: int(), locked: pinned(), bin: variable('bins') },
}).constraints(({ forEach }) => ({
  Overfull: forEach('items')
    .groupBy((item) => [item.bin, sum(item.size)])
    .penalize('hard', (bin, used) => used.minus(bin.size).max(0)),
  Postage: forEach('items').penalize('soft', (item) => item.size.times(item.size).times(item.bin.price)),
}));

/** The bins have a little more room than the items need. */
export function parcels(bins: number, items: number) {
  const sizes = rows(items, (index) => 2 + ((index * 7) % 11));
  const share = Math.ceil(sizes.reduce((total, size) => total + size) / bins);
  return {
    bins: rows(bins, (index) => ({ id: `b${index}`, size: share + 2 + (index % 3), price: 1 + ((index * 5) % 13) })),
    items: sizes.map((size, index) => ({ id: `i${index}`, size })),
  };
}

/** Every item is in a bin already, in turn, so that a search starts from a known and poor solution. */
export function spread(bins: number, items: number) {
  const problem = parcels(bins, items);
  return { ...problem, items: problem.items.map((item, index) => ({ ...item, bin: `b${index % bins}` })) };
}

export function cheapestPacking({ bins, items }: ReturnType<typeof parcels>): number {
  const room = bins.map(({ size }) => size);
  const from = (index: number): number => {
    if (index === items.length) return 0;
    const { size } = items[index];
    const costs = bins.map(({ price }, bin) => {
      room[bin] -= size;
      const cost = room[bin] < 0 ? Infinity : size * size * price + from(index + 1);
      room[bin] += size;
      return cost;
    });
    return Math.min(...costs);
  };
  return from(0);
}

export const tour = defineModel({
  vans: { id: id(), route: listVariable('stops') },
  stops: {
    id: id(),
    x: int(),
    y: int(),
    van: ownerOf('vans', 'route'),
    previous: previousIn('vans', 'route'),
    next: nextIn('vans', 'route'),
  },
}).constraints(({ forEach }) => ({
  Driving: forEach('stops').penalize('soft', ({ x, y, previous }) =>
    x
      .minus(previous.x.orElse(0))
      .abs()
      .plus(y.minus(previous.y.orElse(0)).abs()),
  ),
}));

export function town(vans: number, stops: number) {
  const places = rows(stops, (index) => ({
    id: index,
    x: ((index * 37) % 41) - 20,
    y: ((index * index * 11) % 31) - 15,
  }));
  const route = (van: number) => places.map((stop) => stop.id).filter((stop) => stop % vans === van);
  return { vans: rows(vans, (van) => ({ id: `v${van}`, route: route(van) })), stops: places };
}

/** Routes start at the origin and do not return. */
export function shortestTour({ vans, stops }: ReturnType<typeof town>): number {
  const origin = { x: 0, y: 0 };
  const from = (at: typeof origin, left: typeof stops, spare: number): number => {
    if (left.length === 0) return 0;
    const onward = left.map(
      (stop) =>
        Math.abs(stop.x - at.x) +
        Math.abs(stop.y - at.y) +
        from(
          stop,
          left.filter((other) => other !== stop),
          spare,
        ),
    );
    return Math.min(...onward, spare > 0 && at !== origin ? from(origin, left, spare - 1) : Infinity);
  };
  return from(origin, stops, vans.length - 1);
}

/** One level, so that scores can be compared as numbers: each dial loses its distance from its goal. */
export const dials = defineModel(
  { dials: { id: id(), goal: int(), value: variable({ min: 0, max: 99 }) } },
  { score: 'simple' },
).constraints(({ forEach }) => ({
  Off: forEach('dials').penalize('soft', ({ value, goal }) => value.minus(goal).abs()),
}));

export const panel = (count: number, value = 99) => ({
  dials: rows(count, (index) => ({ id: index, goal: index % 10, value })),
});

/** What the dials lose at the start and after each step, and the move count at each. */
export async function trace(phase: any, termination: any, problem = panel(20)) {
  const losses: number[] = [];
  const moves = [0];
  const result = await solve(dials, problem, {
    phases: [phase],
    termination,
    onStart: ({ score }) => losses.push(0 - score.soft),
    onStep({ stepScore, stats }) {
      losses.push(0 - stepScore.soft);
      moves.push(stats.moves);
    },
  });
  return { ...result, losses, moves, rises: losses.slice(1).map((loss, step) => loss - losses[step]) };
}
