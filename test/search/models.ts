// Plain models whose rows have to move together, each with the best cost that is possible.
import {
  bool,
  countDistinct,
  defineModel,
  id,
  int,
  listVariable,
  matrix,
  ownerOf,
  previousIn,
  ref,
  refs,
  sum,
  variable,
} from '../../src/index.js';

export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

export function dice(seed) {
  return (low, high) => low + (((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) >>> 12) % (high - low + 1));
}

/** A post keeps its doctor for a fortnight. */
export function posts() {
  const model = defineModel({
    doctors: { id: id() },
    shifts: { post: int(), day: int(), block: int(), dislike: matrix('doctors', int()), doctor: variable('doctors') },
  }).constraints(({ forEach, forEachPair }) => ({
    'One a day': forEachPair('shifts', (a, b) => a.doctor.eq(b.doctor).and(a.day.eq(b.day))).penalize('hard'),
    'Same as yesterday': forEach('shifts')
      .join('shifts', (a, b) => a.post.eq(b.post).and(a.block.eq(b.block)).and(a.day.plus(1).eq(b.day)))
      .filter((a, b) => a.doctor.ne(b.doctor))
      .penalize('hard'),
    Dislike: forEach('shifts').penalize('soft', (shift) => shift.dislike.at(shift.doctor)),
  }));
  const roll = dice(39);
  const doctors = times(7, (id) => ({ id }));
  const shifts = times(28, (day) =>
    times(5, (post) => ({ post, day, block: day < 14 ? 0 : 1, dislike: doctors.map(() => roll(0, 9)) })),
  ).flat();
  const cheapest = (block, post, taken) => {
    if (post === 5) return 0;
    const own = shifts.filter((shift) => shift.post === post && shift.block === block);
    const costOf = (id) =>
      own.reduce((cost, { dislike }) => cost + dislike[id], cheapest(block, post + 1, [...taken, id]));
    return Math.min(...doctors.filter(({ id }) => !taken.includes(id)).map(({ id }) => costOf(id)));
  };
  return { model, problem: { doctors, shifts }, best: cheapest(0, 0, []) + cheapest(1, 0, []) };
}

/** Orders may be split among lorries, and each drop has a price. */
export function drops() {
  const model = defineModel({
    lorries: { id: id(), payload: int() },
    sites: { id: id(), order: int() },
    drops: { lorry: ref('lorries'), site: ref('sites'), price: int(), kg: variable({ min: 0, max: 2000 }) },
  }).constraints(({ forEach }) => ({
    Payload: forEach('drops')
      .groupBy((drop) => [drop.lorry, sum(drop.kg)])
      .penalize('hard', (lorry, kg) => kg.minus(lorry.payload).max(0)),
    Delivered: forEach('drops')
      .groupBy((drop) => [drop.site, sum(drop.kg)])
      .penalize('hard', (site, kg) => kg.minus(site.order).abs()),
    Drops: forEach('drops')
      .filter((drop) => drop.kg.gt(0))
      .penalize('soft', (drop) => drop.price),
  }));
  const roll = dice(44);
  const lorries = times(4, (id) => ({ id, payload: 2000 }));
  const sites = [3150, 1730, 1120, 840, 460].map((order, id) => ({ id, order }));
  const drops = sites.flatMap((site) =>
    lorries.map((lorry) => ({ site: site.id, lorry: lorry.id, price: roll(20, 90) })),
  );
  // A site's mask holds its lorries. By Hall's condition, no set of lorries may be left with more than it can carry.
  const lorriesIn = (mask) => lorries.filter(({ id }) => (mask >> id) & 1);
  const loadOf = (masks, set) => masks.reduce((kg, mask, site) => kg + (mask & ~set ? 0 : sites[site].order), 0);
  let best = Infinity;
  const branch = (masks, cost) => {
    if (cost >= best || times(16, (set) => loadOf(masks, set) > 2000 * lorriesIn(set).length).includes(true)) return;
    if (masks.length === sites.length) best = cost;
    else
      for (let mask = 1; mask < 16; mask++)
        branch(
          [...masks, mask],
          lorriesIn(mask).reduce((sum, { id }) => sum + drops[4 * masks.length + id].price, cost),
        );
  };
  branch([], 0);
  return { model, problem: { lorries, sites, drops }, best };
}

/** A trolley has four buckets, and a bucket holds picks of one order only. A fifth of the buckets are spare. */
export function picking() {
  const walk = (from, to) => Math.abs(from.x - to.x);
  const model = defineModel({
    spots: { id: id(), x: int() },
    trolleys: { id: id(), base: ref('spots'), picks: listVariable('picks') },
    picks: {
      id: id(),
      order: int(),
      spot: ref('spots'),
      trolley: ownerOf('trolleys', 'picks'),
      previous: previousIn('trolleys', 'picks'),
    },
  }).constraints(({ forEach, precompute }) => ({
    Buckets: forEach('picks')
      .groupBy((pick) => [pick.trolley, countDistinct(pick.order)])
      .penalize('hard', (_, used) => used.minus(4).max(0)),
    Split: forEach('picks')
      .groupBy((pick) => [pick.order, countDistinct(pick.trolley)])
      .penalize('soft', (_, trolleys) => trolleys.times(1000)),
    Walk: forEach('picks').penalize('soft', (pick) =>
      precompute([pick.previous.spot.orElse(pick.trolley.base), pick.spot], walk),
    ),
  }));
  const roll = dice(19);
  const picks = times(32, (order) => times(roll(6, 14), (at) => ({ id: `${order}.${at}`, order, spot: roll(0, 59) })));
  const [spots, trolleys] = [times(60, (id) => ({ id, x: id })), times(10, (id) => ({ id, base: 0 }))];
  return { model, problem: { spots, trolleys, picks: picks.flat() } };
}

/** Each job has 1,200 pairs of values to choose from. */
export function queue(jobs) {
  const model = defineModel({
    desks: { id: id(), weight: int() },
    days: { id: id(), index: int() },
    jobs: { id: id(), size: int(), desk: variable('desks'), day: variable('days') },
  }).constraints(({ forEach, forEachPair }) => ({
    Clash: forEachPair('jobs', (a, b) => a.desk.eq(b.desk).and(a.day.eq(b.day))).penalize('hard'),
    Late: forEach('jobs').penalize('soft', (job) => job.size.times(job.day.index).times(job.desk.weight)),
  }));
  const roll = dice(5);
  const problem = {
    desks: times(30, (id) => ({ id, weight: roll(1, 9) })),
    days: times(40, (id) => ({ id, index: id })),
    jobs: times(jobs, (id) => ({ id, size: roll(1, 99) })),
  };
  return { model, problem };
}

/** Costs run from 1 to 1,000. Thirty sets cover all at a quarter for each element, and no other set is as cheap. */
export function cover() {
  const model = defineModel({
    elements: { id: id() },
    sets: { cost: int(), covers: refs('elements'), chosen: variable(bool()) },
  }).constraints(({ forEach }) => {
    const chosen = forEach('sets').filter((set) => set.chosen);
    return {
      Uncovered: forEach('elements')
        .ifNotExists(chosen, (element, set) => set.covers.contains(element))
        .penalize('hard'),
      Cost: chosen.penalize('soft', (set) => set.cost),
    };
  });
  const roll = dice(8);
  const some = (count) => [...new Set(times(count, () => roll(0, 119)))];
  const sets = [
    ...times(300, () => ({ cost: roll(1, 2), covers: some(3) })),
    ...times(600, () => ({ cost: roll(10, 1000), covers: some(12) })),
    ...times(30, (at) => ({ cost: 1, covers: times(4, (step) => at + 30 * step) })),
  ];
  return { model, problem: { elements: times(120, (id) => ({ id })), sets }, best: 30 };
}

/** Each place on a line takes another of some points on a ray. The shortest way through them is from end to end. */
export function line() {
  const model = defineModel({
    points: { id: id(), x: int() },
    places: { position: int(), point: variable('points') },
  }).constraints(({ forEach, forEachPair }) => ({
    Twice: forEachPair('places', (a, b) => a.point.eq(b.point)).penalize('hard'),
    Way: forEach('places')
      .join('places', (a, b) => a.position.plus(1).eq(b.position))
      .penalize('soft', (a, b) => a.point.x.minus(b.point.x).abs()),
  }));
  const points = times(30, (id) => ({ id, x: ((id * 7 + 11) % 30) * 10 }));
  return { model, problem: { points, places: times(30, (position) => ({ position })) }, best: 290 };
}
