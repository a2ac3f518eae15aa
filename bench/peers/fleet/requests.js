// Seeded requests in VROOM's JSON.

export const FEATURES = [
  ...['deliveries', 'pickups', 'shipments', 'skills', 'priorities', 'windows', 'several windows', 'setup', 'types'],
  ...['breaks', 'shifts', 'limits', 'ends', 'costs', 'profiles', 'cost matrix', 'speed', 'timestamps'],
];

const HOUR = 3600;

/** A day's work with about `tasks` tasks in a town 30 km wide. Without `features`, each is used at random. */
export function generateRequest(seed, { tasks = 12, vehicles = 3, features } = {}) {
  let state = seed * 7919 + 13;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const between = (low, high) => low + Math.floor(random() * (high - low + 1));
  const list = (length, make) => Array.from({ length }, (_, index) => make(index));
  list(5, random);
  const used = new Set(features ?? FEATURES.filter(() => random() < 0.5));
  const when = (feature, make, chance = 1) => (used.has(feature) && random() < chance ? make() : {});

  const points = list(tasks + 2, () => [30_000 * random(), 30_000 * random(), random()]);
  const matrix = (perMetre) =>
    points.map(([x, y, height]) =>
      points.map((to) =>
        Math.round(perMetre * Math.hypot(x - to[0], y - to[1]) * (1 + 0.2 * Math.max(0, to[2] - height))),
      ),
    );
  const matrices = {
    car: { durations: matrix(0.09), distances: matrix(1.2) },
    ...when('profiles', () => ({ truck: { durations: matrix(0.12), distances: matrix(1.3) } })),
    ...when('cost matrix', () => ({ toll: { durations: matrix(0.08), distances: matrix(1.1), costs: matrix(0.05) } })),
  };
  const midnight = used.has('timestamps') ? 1_750_000_000 : 0;
  const window = (from, hours) => [midnight + from * HOUR, midnight + (from + hours) * HOUR];
  const hasAmounts = ['deliveries', 'pickups', 'shipments'].some((feature) => used.has(feature));
  const amount = () => [between(1, 9), between(0, 4)];

  const task = (id, [earliest, latest]) => ({
    id,
    // Where there are setups, some tasks share a place.
    location_index: used.has('setup') && random() < 0.3 ? between(0, 3) : id + 1,
    service: 60 * between(5, 30),
    ...when('windows', () => ({ time_windows: [window(between(earliest, latest), 2)] }), 0.8),
    ...when('several windows', () => ({ time_windows: [window(between(8, 11), 1), window(between(13, 16), 1)] }), 0.5),
    ...when('setup', () => ({ setup: 60 * between(1, 10) }), 0.7),
    ...when('types', () => ({ service_per_type: { slow: 2400 }, setup_per_type: { quick: 30 } }), 0.5),
  });
  const order = () => ({
    ...when('skills', () => ({ skills: [between(1, 3)] }), 0.4),
    ...when('priorities', () => ({ priority: between(0, 5) })),
  });
  const pairs = used.has('shipments') ? Math.floor(tasks / 4) : 0;
  const jobs = list(tasks - 2 * pairs, (index) => ({
    ...task(2 * pairs + index + 1, [8, 15]),
    ...order(),
    ...when('deliveries', () => ({ delivery: amount() }), 0.8),
    ...when('pickups', () => ({ pickup: amount() }), 0.5),
  }));
  const shipments = list(pairs, (index) => ({
    pickup: task(2 * index + 1, [8, 11]),
    delivery: task(2 * index + 2, [11, 15]),
    amount: amount(),
    ...order(),
  }));

  const profiles = Object.keys(matrices);
  const share = Math.ceil(tasks / vehicles);
  const vehicle = (index) => {
    const profile = profiles[index % profiles.length];
    const ends = [
      { start_index: 0, end_index: 0 },
      { start_index: 0, end_index: 1 },
      { start_index: 1 },
      { end_index: 0 },
    ];
    const breaks = [
      { id: 1, service: 900, time_windows: [window(9, 0.25), window(10, 0.5)] },
      { id: 2, service: 1800, time_windows: [window(12, 1)] },
    ];
    const rates = () => (profile === 'toll' ? {} : { per_hour: between(1500, 5000), per_km: between(0, 60) });
    return {
      id: index + 1,
      profile,
      ...ends[used.has('ends') ? between(0, 3) : 0],
      ...(hasAmounts && { capacity: [between(4, 7) * share, between(2, 4) * share] }),
      ...when('skills', () => ({ skills: [1, 2, 3].filter(() => random() < 0.6) })),
      ...when('types', () => ({ type: ['slow', 'quick'][between(0, 1)] }), 0.7),
      ...when('shifts', () => ({ time_window: window(between(7, 8), between(7, 11)) })),
      ...when('breaks', () => ({ breaks: breaks.slice(between(0, 1)) }), 0.8),
      ...when('limits', () => ({ max_tasks: share + 1 }), 0.5),
      ...when('limits', () => ({ max_travel_time: between(5000, 9000) }), 0.5),
      ...when('limits', () => ({ max_distance: between(60_000, 120_000) }), 0.5),
      ...when('costs', () => ({ costs: { fixed: between(0, 3000), per_task_hour: between(0, 2000), ...rates() } })),
      ...when('speed', () => ({ speed_factor: between(7, 14) / 10 }), 0.7),
    };
  };
  return { vehicles: list(vehicles, vehicle), jobs, shipments, matrices };
}
