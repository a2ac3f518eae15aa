import { Random } from '../support/random.js';

/** A small request that uses each feature at random, in tight units so that every rule is often broken. */
export function randomFleet(seed: number) {
  const random = new Random(seed);
  const list = (length, make) => Array.from({ length }, (_, index) => make(index));
  const feature = () => {
    const isUsed = random.next() < 0.45;
    return (make, chance = 0.7) => (isUsed && random.next() < chance ? make() : {});
  };
  const [delivery, pickup, skills, windows, windows2, setup, types, release, prize, gaps, tenths] = list(11, feature);
  const [shipments, reloads, open, shift, breaks, speed, limits, duration, rates, profiles, done] = list(11, feature);
  const place = () => random.int(0, 5);
  const amount = () => [random.int(0, 5), random.int(0, 20) / 10];
  const window = (from, to, width) => ((start) => [start, start + width])(random.int(from, to));
  const cell = () =>
    ({
      value: random.int(1, 30),
      ...tenths(() => ({ value: random.int(1, 300) / 10 })),
      ...gaps(() => ({ value: null }), 0.05),
    }).value;
  const table = () => list(6, (from) => list(6, (to) => (from === to ? 0 : cell())));
  const call = (id) => ({
    id,
    place: place(),
    service: random.int(0, 15),
    ...windows(() => ({ windows: [window(0, 120, 90)] })),
    ...windows2(() => ({ windows: [window(0, 40, 20), window(80, 150, 60)] })),
    ...setup(() => ({ setup: random.int(1, 9) })),
    ...types(() => ({ serviceByType: { slow: 20 }, setupByType: { slow: 3 } })),
  });
  const order = () => ({
    ...skills(() => ({ skills: ['lift'] }), 0.2),
    ...prize(() => ({ prize: random.int(0, 99) })),
  });
  const matrices = {
    car: { durations: table(), distances: table() },
    ...profiles(() => ({ van: { durations: table(), distances: table(), costs: table() } }), 1),
  };
  const vehicle = (index) => ({
    id: `v${index}`,
    profile: random.pick(Object.keys(matrices)),
    ...{ start: 0, end: 0, ...open(() => random.pick([{ start: undefined }, { end: undefined }, { end: 1 }])) },
    capacity: [random.int(6, 14), 4.5],
    ...skills(() => ({ skills: ['lift'] })),
    ...types(() => ({ type: 'slow' })),
    ...shift(() => ({ shift: [random.int(0, 20), random.int(150, 260)] })),
    ...breaks(() => ({
      breaks: [
        { duration: 5, windows: [window(20, 30, 5), window(45, 50, 5)] },
        { duration: 12, windows: [window(60, 100, 10)] },
      ].slice(random.int(0, 1)),
    })),
    ...speed(() => ({ speed: random.int(7, 14) / 10 })),
    ...limits(() => ({ maxStops: 3, maxDriving: random.int(50, 110), maxDistance: random.int(50, 110) })),
    ...duration(() => ({ maxDuration: random.int(70, 170) })),
    ...rates(() => ({
      costs: { fixed: 10.5, perKm: 250, perServiceHour: 900, ...duration(() => ({ perHour: 1800 })) },
    })),
    ...(index === 0 && done(() => ({ done: [{ id: 's0', start: random.int(30, 70), end: 75 }], route: ['s1'] }), 1)),
  });
  const request = {
    matrices,
    vehicles: list(2, vehicle),
    stops: list(5, (index) => ({
      ...call(`s${index}`),
      ...order(),
      ...delivery(() => ({ delivery: amount() })),
      ...pickup(() => ({ pickup: amount() })),
      ...release(() => ({ release: random.int(0, 60) }), 0.4),
    })),
    ...shipments(
      () => ({ shipments: [{ pickup: call('from'), delivery: call('to'), amount: amount(), ...order() }] }),
      1,
    ),
    ...reloads(() => ({ reloads: [{ id: 'yard', place: 2, service: 7, count: 1 }] }), 1),
  };
  return { request, random };
}
