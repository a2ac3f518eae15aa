import { pack as testingPack } from '../../src/codegen/packs/testing.generated.js';
import {
  count,
  countDistinct,
  decimal,
  defineModel,
  id,
  indexIn,
  int,
  listVariable,
  matrix,
  nextIn,
  ownerOf,
  pinned,
  pinnedPrefix,
  previousIn,
  ref,
  refs,
  shadow,
  sum,
} from '../../src/index.js';
import { modelNode } from '../../src/model/model.js';
import { buildPlan } from '../../src/plan/build.js';
import { encodeRecords } from '../../src/plan/records.js';
import { spaceOf } from '../../src/plan/search/space.js';
import { loadProblem } from '../../src/problem/load.js';
import { createKernelNow } from '../../src/kernel/create-now.js';
import { Random } from '../support/random.js';

type Make = (builder: any) => Record<string, any>;

export const home = (visit: any) => visit.place.minutes.at(visit.van.depot);
const isLast = (visit: any) => visit.next.isNull();

/** Shadows that the rules below choose from. `arrival`, `begin` and `leave` feed each other. */
const formulas: Record<string, (visit: any) => any> = {
  leg: ({ previous, van, place }) => previous.place.orElse(van.depot).minutes.at(place),
  start: ({ previous, van, leg, ready }) =>
    previous.start.plus(previous.service).orElse(van.opens).plus(leg).max(ready),
  arrival: ({ previous, van, leg }) => previous.leave.orElse(van.opens).plus(leg.times(van.slowness)),
  begin: ({ arrival, ready }) => arrival.lt(ready).choose(ready, arrival),
  leave: ({ begin, service }) => begin.plus(service),
  waited: ({ previous, leg, ready }) => {
    const arrival = previous.waited.orElse(0).plus(leg);
    return arrival.plus(ready.minus(arrival).max(0));
  },
  onBoard: ({ previous, load }) => previous.onBoard.orElse(0).plus(load.minus(4)),
};

export function fleetModel(
  make: Make,
  { optional = false, visits = {}, shadows = {}, tables = {}, score = 'hardSoft' }: any = {},
): any {
  const schema = {
    places: { id: id(), minutes: matrix('places', int()) },
    skills: { id: id() },
    vans: {
      ...{ id: id(), depot: ref('places'), capacity: int(), opens: int(), closes: int(), skills: refs('skills') },
      ...{ rate: decimal(1), fixed: int(), slowness: int(), locked: pinned('route'), done: pinnedPrefix('route') },
      route: listVariable('visits', { allowUnassigned: optional }),
    },
    visits: {
      ...{ id: id(), place: ref('places'), load: int(), kind: int(), needs: refs('skills') },
      ...{ ready: int(), due: int(), service: int(), index: indexIn('vans', 'route') },
      ...{ van: ownerOf('vans', 'route'), previous: previousIn('vans', 'route'), next: nextIn('vans', 'route') },
      ...Object.fromEntries(Object.keys(formulas).map((name) => [name, shadow(int())])),
      ...visits,
    },
    ...tables,
  };
  return (defineModel as any)(schema, { score })
    .shadows(() => ({ visits: { ...formulas, ...shadows } }))
    .constraints(make);
}

const perVan = (builder: any, columns: (visit: any) => unknown[]) =>
  builder.forEach('visits').groupBy((visit: any) => [visit.van, ...columns(visit)]);
const each = (level: string, weight: (visit: any) => any, test?: (visit: any) => any) => (builder: any) =>
  (test ? builder.forEach('visits').filter(test) : builder.forEach('visits')).penalize(level, weight);

/** Each takes the fast path. */
export const fastRules: Record<string, (builder: any) => any> = {
  driving: each('soft', (visit) => visit.leg),
  drivingHome: each('soft', home, isLast),
  drivingAtRate: each('soft', (visit) => visit.leg.plus(isLast(visit).choose(home(visit), 0)).times(visit.van.rate)),
  drivingOnward: each('soft', ({ place, next, van }) => place.minutes.at(next.place.orElse(van.depot))),
  drivingRounded: each('soft', (visit) => visit.leg.times(visit.van.rate).round()),
  changeover: each(
    'soft',
    () => 7,
    (visit) => visit.previous.kind.ne(visit.kind),
  ),
  capacity: (builder) =>
    perVan(builder, (visit) => [sum(visit.load)]).penalize('hard', (van: any, load: any) =>
      load.minus(van.capacity).max(0),
    ),
  stops: (builder) =>
    perVan(builder, (visit) => [count().where(visit.kind.eq(1))])
      .filter((_: any, stops: any) => stops.gt(3))
      .penalize('hard'),
  duration: (builder) =>
    perVan(builder, (visit) => [
      sum(visit.leg.plus(visit.service).plus(isLast(visit).choose(home(visit), 0))),
    ]).penalize('hard', (van: any, minutes: any) => minutes.minus(van.closes).max(0)),
  balance: (builder) =>
    perVan(builder, () => [count()])
      .complement('vans', () => [0])
      .penalize('soft', (_: any, stops: any) => stops.minus(4).times(stops.minus(4))),
  oneKind: (builder) =>
    perVan(builder, (visit) => [countDistinct(visit.kind)]).penalize('hard', (_: any, kinds: any) => kinds.minus(1)),
  fixedBySize: ({ forEach }) =>
    forEach('vans')
      .filter((van: any) => van.route.size().gt(0))
      .penalize('soft', (van: any) => van.fixed),
  fixedByExists: ({ forEach }) =>
    forEach('vans')
      .ifExists('visits', (van: any, visit: any) => visit.van.eq(van))
      .penalize('soft', (van: any) => van.fixed),
  fixedByFirst: each(
    'soft',
    (visit) => visit.van.fixed,
    (visit) => visit.previous.isNull(),
  ),
  skills: each(
    'hard',
    () => 1,
    (visit) => visit.van.skills.containsAll(visit.needs).not(),
  ),
  prize: ({ forEach }) => forEach('visits').reward('soft', (visit: any) => visit.load.times(9)),
  missed: ({ forEachUnassigned }) => forEachUnassigned('visits').penalize('soft', (visit: any) => visit.load.times(30)),
  late: each('hard', (visit) => visit.start.minus(visit.due).max(0)),
  lateHome: each(
    'hard',
    (visit) => visit.start.plus(visit.service).plus(home(visit)).minus(visit.van.closes).max(0),
    isLast,
  ),
  lateCounted: each(
    'soft',
    (visit) => visit.load,
    (visit) => visit.start.gt(visit.due),
  ),
  lateBegin: each(
    'hard',
    (visit) => visit.begin.minus(visit.due),
    (visit) => visit.begin.gt(visit.due),
  ),
  lateLeaving: each('soft', (visit) => visit.leave.minus(visit.due).max(0).times(visit.kind)),
  lateAfterWaiting: each('soft', (visit) => visit.waited.minus(visit.due).max(0)),
  finish: each('soft', (visit) => visit.start.plus(home(visit)).minus(visit.van.opens), isLast),
  overloaded: each('hard', (visit) => visit.onBoard.minus(visit.van.capacity.minus(20)).max(0)),
};

/** Each takes the forward pass. */
export const passRules: Record<string, (builder: any) => any> = {
  heavyFirst: each('soft', (visit) => visit.index.times(visit.load)),
  zigzag: each(
    'soft',
    () => 5,
    (visit) => visit.previous.kind.eq(visit.next.kind),
  ),
  lateInAll: (builder) =>
    perVan(builder, (visit) => [sum(visit.start.minus(visit.due).max(0))]).penalize('hard', (_: any, late: any) =>
      late.minus(20).max(0),
    ),
};

/** Each takes the general path. */
export const generalRules: Record<string, (builder: any) => any> = {
  mixedPairs: ({ forEachPair }) =>
    forEachPair('visits', (a: any, b: any) => a.van.eq(b.van).and(a.kind.ne(b.kind))).penalize('hard'),
  overtaken: ({ forEach }) =>
    forEach('visits')
      .join('visits', (a: any, b: any) => a.van.eq(b.van).and(a.index.lt(b.index)).and(a.load.lt(b.load)))
      .penalize('soft', 2),
};

export function modelOf(names: readonly string[], options?: object) {
  const rules = { ...fastRules, ...passRules, ...generalRules };
  return fleetModel((builder) => Object.fromEntries(names.map((name) => [name, rules[name]!(builder)])), options);
}

/** Asymmetric minutes, two depots, and vans that are alike only by chance. */
export function fleetProblem(seed: number, visits: number, vans: number): any {
  const random = new Random(seed);
  const range = (length: number) => Array.from({ length }, (_, index) => index);
  const points = range(visits + 2).map(() => [random.int(0, 40), random.int(0, 40)] as const);
  const minutes = (from: number, to: number) =>
    from === to
      ? 0
      : Math.round(Math.hypot(points[from]![0] - points[to]![0], points[from]![1] - points[to]![1])) + random.int(0, 6);
  return {
    skills: [{ id: 'a' }, { id: 'b' }],
    places: points.map((_, from) => ({ id: from, minutes: points.map((_, to) => minutes(from, to)) })),
    vans: range(vans).map((id) => {
      const type = id % 3;
      return {
        ...{ id, depot: type % 2, capacity: 40 - 5 * type, opens: 10 * type, closes: 400 - 30 * type },
        ...{ skills: ['a', 'b'].slice(type), rate: [1.5, 1, 0.7][type], fixed: 30 - type, slowness: 1 + (type % 2) },
      };
    }),
    visits: range(visits).map((id) => {
      const ready = random.int(0, 150);
      const needs = random.subset(['a', 'b'], 0.15);
      return {
        id,
        place: id + 2,
        load: random.int(1, 9),
        kind: random.int(0, 1),
        needs,
        ready,
        due: ready + random.int(60, 160),
        service: random.int(0, 5),
      };
    }),
  };
}

export function planOf(model: any, problem: any) {
  const node = modelNode(model);
  const data = loadProblem(node.schema, problem);
  return { data, plan: buildPlan(node, data) };
}

export function kernelOf(model: any, problem: any, options = {}) {
  const { plan, data } = planOf(model, problem);
  return createKernelNow(plan, spaceOf(plan, data), encodeRecords(plan, data.initial), {
    packs: [testingPack],
    ...options,
  });
}
