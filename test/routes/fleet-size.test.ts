// Plans that no single insertion leads to: a full new route, another vehicle, a reload, one route fewer.
import { expect, test } from 'vitest';
import * as p from '../../src/index.js';
import { Random } from '../support/random.js';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

function fleet(rules, { allowUnassigned = false } = {}) {
  const apart = (one, other) => one.x.minus(other.x).abs().plus(one.y.minus(other.y).abs());
  return p
    .defineModel({
      places: { id: p.id(), x: p.int(), y: p.int() },
      vans: {
        id: p.id(),
        depot: p.ref('places'),
        room: p.int(),
        hire: p.int(),
        route: p.listVariable('stops', { allowUnassigned }),
      },
      stops: {
        id: p.id(),
        place: p.ref('places'),
        size: p.int(),
        van: p.ownerOf('vans', 'route'),
        previous: p.previousIn('vans', 'route'),
        next: p.nextIn('vans', 'route'),
        load: p.shadow(p.int()),
      },
    })
    .shadows(() => ({
      stops: { load: ({ size, previous }) => size.eq(0).choose(0, previous.load.orElse(0).plus(size)) },
    }))
    .constraints((streams) => ({
      Room: streams.forEach('stops').penalize('hard', ({ load, van }) => load.minus(van.room).max(0)),
      Driving: streams
        .forEach('stops')
        .penalize('soft', ({ previous, van, place }) => apart(previous.place.orElse(van.depot), place)),
      Home: streams
        .forEach('stops')
        .filter(({ next }) => next.isNull())
        .penalize('soft', ({ van, place }) => apart(place, van.depot)),
      ...rules(
        streams,
        streams.forEach('vans').filter(({ route }) => route.size().gt(0)),
      ),
    }));
}

function problemOf(vans, stops) {
  return {
    places: [{ id: 'depot', x: 0, y: 0 }, ...stops.map(({ x, y }, id) => ({ id, x, y }))],
    vans: vans.map((van, id) => ({ id, depot: 'depot', hire: 0, ...van })),
    stops: stops.map(({ size = 1 }, id) => ({ id, place: id, size })),
  };
}

const scoreOf = async (model, problem, moves, config = {}) =>
  `${(await p.solve(model, problem, { termination: { moves }, ...config })).score}`;

test.each(['off', 'full'])(
  'a route opens that only many stops pay for, and none that they do not: assertions %s',
  async (assertions) => {
    const model = fleet(({ forEachUnassigned }) => ({ Skipped: forEachUnassigned('stops').penalize('soft', 10) }), {
      allowUnassigned: true,
    });
    // Forty stops in a row are worth 400 and cost 378 to serve. The other twenty would cost 338 for 200.
    const stops = [...times(40, (at) => ({ x: 150 + at, y: 0 })), ...times(20, (at) => ({ x: -150 - at, y: 0 }))];
    expect(await scoreOf(model, problemOf([{ room: 50 }, { room: 50 }], stops), 4000, { assertions })).toBe(
      '0hard/-578soft',
    );
  },
);

test('an optional reload comes with the stops that it makes room for', async () => {
  const skipped = ({ forEachUnassigned }) => ({
    Skipped: forEachUnassigned('stops')
      .filter(({ size }) => size.gt(0))
      .penalize('medium'),
  });
  const stops = [...times(9, (at) => ({ x: 101 + at, y: 0 })), ...times(3, () => ({ x: 0, y: 0, size: 0 }))];
  const score = await scoreOf(fleet(skipped, { allowUnassigned: true }), problemOf([{ room: 3 }], stops), 3000, {
    assertions: 'full',
  });
  expect(score).toBe('0hard/0medium/-636soft');
});

test('a route moves to a cheaper vehicle', async () => {
  const model = fleet((_, used) => ({ Hire: used.penalize('soft', ({ hire }) => hire) }));
  const problem = problemOf(
    [
      { room: 90, hire: 60 },
      { room: 90, hire: 50 },
    ],
    times(80, (at) => ({ x: 100 + at, y: 0 })),
  );
  problem.vans[0].route = problem.stops.map(({ id }) => id);
  const phases = [{ type: 'localSearch', moves: [{ kind: 'listRuinRecreate' }] }];
  expect(await scoreOf(model, problem, 500, { phases, assertions: 'step' })).toBe('0hard/-408soft');
});

test.each(['off', 'full'])('where vehicles outrank distance, routes are emptied: assertions %s', async (assertions) => {
  const model = fleet((_, used) => ({ Vans: used.penalize('medium') }));
  const random = new Random(1);
  // Each three sizes fill one van but for 2, so eight vans are enough.
  const sizes = times(8, () => [random.int(25, 40), random.int(25, 33)]).flatMap(([one, other]) => [
    one,
    other,
    98 - one - other,
  ]);
  const stops = sizes.map((size) => ({ x: random.int(-50, 50), y: random.int(-50, 50), size }));
  const score = await scoreOf(
    model,
    problemOf(
      times(12, () => ({ room: 100 })),
      stops,
    ),
    3000,
    { assertions },
  );
  expect(score).toMatch(/^0hard\/-8medium/);
});
