import { describe, expect, test } from 'vitest';
import { defineFleet } from '../../src/families/index.js';
import { bool, describePlan, explain, int, solve } from '../../src/index.js';

/** Five places on a line, 100 s and 1 km apart. */
const line = (step) => [0, 1, 2, 3, 4].map((from) => [0, 1, 2, 3, 4].map((to) => step * Math.abs(from - to)));
const matrices = { car: { durations: line(100), distances: line(1000) } };
const van = (more = {}) => ({ id: 'van', start: 0, end: 0, ...more });
const stop = (place, more = {}) => ({ id: `s${place}`, place, ...more });

/** The report of the routes that the request starts with. */
function given(request) {
  const { model, problem, report } = defineFleet({ matrices, ...request });
  const { score, constraints } = explain(model, problem);
  const broken = Object.fromEntries(
    constraints.filter((each) => each.score.hard).map((each) => [each.name, -each.score.hard]),
  );
  const plan = report(problem);
  const column = (key) => plan.routes[0].steps.map((step) => step[key]);
  return { ...plan, score, broken, column };
}

async function solved(request) {
  const { model, problem, report } = defineFleet({ matrices, ...request });
  const { solution, score } = await solve(model, problem, { termination: { moves: 1000 } });
  const plan = report(solution);
  return {
    ...plan,
    score,
    orders: plan.routes.map(({ steps }) =>
      steps
        .slice(1, -1)
        .map(({ id }) => id)
        .join(' '),
    ),
  };
}

describe('times', () => {
  test('a vehicle leaves in time for its first stop, and waits for the next open window', () => {
    const stops = [
      stop(1, { windows: [[500, 600]], service: 50 }),
      stop(2, {
        windows: [
          [0, 600],
          [900, 950],
        ],
      }),
    ];
    const { column, routes } = given({ stops, vehicles: [van({ route: ['s1', 's2'] })] });
    expect(column('arrival')).toEqual([400, 500, 650, 1100]);
    expect(column('wait')).toEqual([0, 0, 250, 0]);
    expect(routes[0]).toMatchObject({ duration: 700, driving: 400, distance: 4000, cost: 400 });
  });

  test('paid time makes it leave as late as the windows allow', () => {
    const stops = [stop(1, { windows: [[0, 600]] }), stop(2, { windows: [[900, 950]] })];
    const { column, score, cost } = given({
      stops,
      vehicles: [van({ route: ['s1', 's2'], costs: { perHour: 36, fixed: 2 } })],
    });
    expect(column('start')).toEqual([500, 600, 900, 1100]);
    expect([cost, score.soft]).toEqual([8, -8]);
  });

  test('a break may be taken on the road, when neither end of the leg would do', () => {
    const breaks = [{ id: 'tea', duration: 30, windows: [[150, 160]] }];
    const { column, broken } = given({
      stops: [stop(4, { windows: [[0, 430]] })],
      vehicles: [van({ breaks, route: ['s4'] })],
    });
    expect(broken).toEqual({});
    expect(column('start')).toEqual([0, 150, 430, 830]);
    expect(column('distance')).toEqual([0, 1500, 4000, 8000]);
  });

  test('a break comes early, during a wait, when later it would make a stop late', () => {
    const stops = [stop(1, { windows: [[200, 200]] }), stop(2, { windows: [[300, 300]], service: 500 })];
    const withBreak = (duration) =>
      given({ stops, vehicles: [van({ breaks: [{ duration, windows: [[0, 700]] }], route: ['s1', 's2'] })] });
    expect(withBreak(100).column('kind')).toEqual(['start', 'break', 'stop', 'stop', 'end']);
    expect([withBreak(100).broken, withBreak(101).broken]).toEqual([{}, { Late: 101 }]);
  });

  test('a vehicle with no shift and a break at a timestamp leaves shortly before it', () => {
    const noon = 1_750_000_000;
    const paid = {
      costs: { perHour: 3600 },
      maxDuration: 830,
      breaks: [{ duration: 30, windows: [[noon, noon + 60]] }],
    };
    const { score, routes } = given({ stops: [stop(4)], vehicles: [van({ ...paid, route: ['s4'] })] });
    expect([score.hard, score.soft, routes[0].duration]).toEqual([0, -830, 830]);
  });

  test('a setup is saved at the place of the stop before', () => {
    const stops = [stop(1, { setup: 7 }), { id: 'again', place: 1, setup: 7 }];
    expect(given({ stops, vehicles: [van({ route: ['s1', 'again'] })] }).column('setup')).toEqual([0, 7, 0, 0]);
  });

  test('the most breaks with the most windows make a model that loads', () => {
    const breaks = Array.from({ length: 8 }, (_, index) => ({
      duration: 5,
      windows: [0, 1, 2, 3].map((at) => [100 * index + 10 * at, 100 * index + 10 * at + 5]),
    }));
    expect(given({ stops: [stop(4)], vehicles: [van({ breaks, maxDuration: 839, route: ['s4'] })] }).broken).toEqual({
      Duration: 1,
    });
  });
});

describe('loads', () => {
  test('a reload unloads pickups and loads deliveries, and a shipment stays on board', () => {
    const request = {
      stops: [stop(1, { delivery: 4, pickup: 5 }), stop(3, { delivery: 6 })],
      shipments: [{ pickup: stop(2), delivery: stop(4), amount: 2 }],
      reloads: [{ id: 'yard', place: 0, service: 60 }],
    };
    const route = ['s1', 's2', 'yard', 's3', 's4'];
    const { column, broken } = given({ ...request, vehicles: [van({ capacity: 8, route })] });
    expect([column('load').flat(), broken]).toEqual([[4, 5, 7, 8, 2, 0, 0], {}]);
    expect(column('end')).toEqual([0, 100, 200, 460, 760, 860, 1260]);
    expect(given({ ...request, vehicles: [van({ capacity: 7, route })] }).routes[0].broken).toEqual(['Capacity']);
  });

  test('the search reloads as often as it must, and no more', async () => {
    const stops = [1, 2, 3].map((place) => stop(place, { delivery: 5, required: true }));
    const { cost, orders } = await solved({
      stops,
      vehicles: [van({ capacity: 10 })],
      reloads: [{ id: 'yard', place: 0, service: 60 }],
    });
    expect([cost, orders[0].match(/yard/g)]).toEqual([800, ['yard']]);
  });
});

describe('a plan that is partly driven', () => {
  const stops = [stop(1, { delivery: 1 }), stop(2, { delivery: 1 }), stop(4, { delivery: 1, windows: [[0, 10]] })];
  const away = van({ capacity: 5, done: [{ id: 's4', start: 300, end: 320 }], route: ['s1'] });

  test('keeps what has happened, and the goods stay with the vehicle that has them', async () => {
    const { orders, routes, score } = await solved({ stops, vehicles: [away, van({ id: 'spare', capacity: 5 })] });
    expect([orders, score.feasible]).toEqual([['s4 s1', 's2'], true]);
    expect(routes[0].steps.map(({ start, load }) => `${start} ${load}`)).toEqual(['0 2', '300 1', '620 0', '720 0']);
  });

  test('takes an overdue break at once', () => {
    const { column } = given({ stops, vehicles: [{ ...away, breaks: [{ duration: 30, windows: [[100, 200]] }] }] });
    expect(column('start')).toEqual([0, 300, 320, 650, 750]);
  });
});

describe('choice', () => {
  test('priority outranks the number of stops, which outranks cost', async () => {
    const stops = [stop(1, { delivery: 1 }), stop(2, { delivery: 1 }), stop(4, { delivery: 2 })];
    const vehicles = [van({ capacity: 2, end: undefined })];
    expect((await solved({ stops, vehicles })).orders).toEqual(['s1 s2']);
    expect((await solved({ stops: stops.with(2, { ...stops[2], priority: 1 }), vehicles })).orders).toEqual(['s4']);
  });

  test('each unserved stop has its reason', () => {
    const stops = [
      stop(1, { delivery: 3 }),
      { id: 'heavy', place: 1, delivery: 9 },
      { id: 'crane', place: 1, skills: ['crane'] },
      { id: 'early', place: 4, windows: [[0, 399]] },
      { id: 'second', place: 1, delivery: 3 },
      { id: 'cheap', place: 4, prize: 5 },
      { id: 'free', place: 1 },
    ];
    const shipments = [
      {
        pickup: { id: 'from', place: 2, windows: [[300, 400]] },
        delivery: { id: 'to', place: 3, windows: [[0, 399]] },
      },
    ];
    const { unserved, cost } = given({ stops, shipments, vehicles: [van({ capacity: 5, route: ['s1'] })] });
    expect(unserved.map(({ id, reason, rules }) => `${id}: ${reason} ${rules}`.trim())).toEqual([
      'heavy: impossible Capacity',
      'crane: impossible Skills',
      'early: impossible Late',
      'second: no room Capacity',
      'cheap: unprofitable',
      'free: other',
      'from: impossible Late',
      'to: impossible Late',
    ]);
    expect(cost).toBe(205);
  });

  test('no stops give no routes', async () => {
    expect(await solved({ vehicles: [van()] })).toMatchObject({ routes: [], unserved: [], cost: 0 });
  });
});

test('a rule of your own reads fields of your own', async () => {
  const request = {
    matrices,
    stops: [stop(1, { frozen: true })],
    vehicles: [van({ cold: false }), van({ id: 'fridge', start: 4, end: 4, cold: true })],
  };
  const { model, problem, report } = defineFleet(request, { stops: { frozen: bool() }, vehicles: { cold: bool() } });
  const cooled = model.constraints(({ forEach }) => ({
    Thawed: forEach('stops')
      .filter((each) => each.frozen.and(each.vehicle.cold.not()))
      .penalize('hard'),
  }));
  const { solution } = await solve(cooled, problem, { termination: { moves: 200 } });
  expect(report(solution).routes.map(({ vehicle }) => vehicle)).toEqual(['fridge']);
  expect(() => defineFleet({ matrices, vehicles: [van()] }, { stops: { index: int() } })).toThrow(/"index" of its own/);
});

test('all that a plain request has is priced from running totals', () => {
  const gaps = line(150).map((row, from) => row.map((cell, to) => (from + to === 7 ? null : cell)));
  const limits = { shift: [0, 5000], capacity: [9, 9], maxStops: 3, maxDriving: 900, maxDistance: 9000 };
  const { model, problem } = defineFleet({
    matrices: { ...matrices, truck: { durations: gaps, distances: line(1200), costs: line(3) } },
    vehicles: [
      van({
        ...limits,
        profile: 'car',
        speed: 1.2,
        type: 'slow',
        costs: { fixed: 9, perKm: 2, perDrivingHour: 25, perServiceHour: 7 },
      }),
      { id: 'truck', profile: 'truck', end: 0, skills: ['lift'], done: [{ id: 's4', start: 40 }] },
    ],
    stops: [1, 2, 3, 4].map((place) =>
      stop(place, {
        pickup: [place, 1],
        setup: 5,
        serviceByType: { slow: 9 },
        windows: [[50, 900]],
        skills: place > 2 ? ['lift'] : [],
      }),
    ),
  });
  const plan = describePlan(model, problem);
  expect(plan.match(/.*general path/g)).toBeNull();
  expect(plan.match(/fast path/g)).toHaveLength(15);
});

test.each([
  [{ stops: [stop(1, { window: [0, 5] })] }, /^stops\[0\].window is not supported.*"windows"\?/],
  [{ stops: [stop(1, { prize: 3, required: true })] }, /prize .* cannot go with required/],
  [{ stops: [stop(1), stop(1)] }, /stops\[1\].id is "s1", and so is stops\[0\].id/],
  [{ stops: [stop(1, { service: 1 / 3 })] }, /service is 0.33+, but must be rounded to at most 4 decimal places/],
  [{ vehicles: [] }, /at least one vehicle/],
  [{ vehicles: [van({ profile: 'cat' })] }, /profile is "cat", but must be a key of matrices: car/],
  [{ vehicles: [van({ route: ['s9'] })] }, /vehicles\[0\].route\[0\] is "s9", but must be the id of a stop/],
  [
    { vehicles: [van({ shift: [100, 900], breaks: [{ duration: 5, windows: [[0, 50]] }] })] },
    /breaks\[0\] fits in none of its windows/,
  ],
  [{ vehicles: [van({ breaks: Array(9).fill({ duration: 1 }) })] }, /9 breaks, more than the limit of 8/],
])('a faulty request is refused by name: %#', (changes, message) => {
  expect(() => defineFleet({ matrices, vehicles: [van()], ...changes })).toThrow(message);
});
