// Projects on seeded data, in the forms that people write them in.
import * as p from '../../../src/index.js';
import { Random } from '../../support/random.js';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const above = (load, resource) => load.minus(resource.capacity).max(0);

/** Each takes the streams, and how a task's end is said. */
export const RULES = {
  Links: ({ forEach }, end) =>
    forEach('links').penalize('hard', ({ from, to, lag }) => end(from).plus(lag).minus(to.start).max(0).orElse(0)),
  Needs: ({ forEach }, end) =>
    forEach('tasks')
      .join('tasks', (task, other) => task.needs.contains(other))
      .filter((task, other) => end(other).gt(task.start))
      .penalize('hard'),
  Latest: ({ forEach }, end) =>
    forEach('tasks').penalize('hard', (task) => task.needs.max(end).minus(task.start).max(0).orElse(0)),
  Overload: ({ forEach }, end) =>
    forEach('tasks')
      .join('uses', (task, use) => use.task.eq(task))
      .groupBy((task, { resource, amount }) => [resource, p.overload(task.start, end(task), amount, resource.capacity)])
      .penalize('hard', (_, excess) => excess),
  Peak: ({ forEach }, end) =>
    forEach('uses')
      .groupBy(({ task, resource, amount }) => [resource, p.peakLoad(task.start, end(task), amount)])
      .penalize('hard', (resource, peak) => above(peak, resource)),
  Units: ({ forEach }, end) =>
    forEach('tasks')
      .join('uses', (task, use) => use.task.eq(task))
      .flatten((task) => task.start.through(end(task).minus(1)))
      .groupBy((_, { resource, amount }, time) => [resource, time, p.sum(amount)])
      .penalize('hard', (resource, _, load) => above(load, resource)),
  Outages: ({ forEach }, end) =>
    forEach('tasks')
      .join('uses', (task, use) => use.task.eq(task))
      .map((task, { resource, amount }) => [resource, task.start, end(task), amount])
      .concat(forEach('outages').map(({ resource, from, to, amount }) => [resource, from, to, amount]))
      .groupBy((resource, from, to, amount) => [resource, p.overload(from, to, amount, resource.capacity)])
      .penalize('hard', (_, excess) => excess),
  Ranges: ({ forEach }, end) =>
    forEach('tasks')
      .groupBy((task) => [task.room, p.connectedRanges(task.start, end(task))])
      .flatten((_, ranges) => ranges)
      .penalize('hard', (_room, _ranges, range) => range.peak.minus(2).max(0)),
  Pairs: ({ forEachPair }, end) =>
    forEachPair('tasks', (one, other) => one.room.eq(other.room)).penalize('hard', (one, other) =>
      end(one).min(end(other)).minus(one.start.max(other.start)).max(0),
    ),
  Crews: ({ forEachPair }, end) =>
    forEachPair('tasks', (one, other) => one.crew.eq(other.crew))
      .filter((one, other) => one.start.lt(end(other).plus(one.room)).and(other.start.lt(end(one).plus(other.room))))
      .penalize('hard'),
  Able: ({ forEach }) =>
    forEach('tasks')
      .filter((task) => task.crew.eq(task.banned))
      .penalize('hard'),
  Windows: ({ forEach }, end) =>
    forEach('tasks').penalize('hard', (task) =>
      task.release.minus(task.start).max(0).plus(end(task).minus(150).max(0)),
    ),
  Holidays: ({ forEach }, end) =>
    forEach('tasks')
      .join('outages', (task, outage) => task.start.lt(outage.to).and(end(task).gt(outage.from)))
      .penalize('hard'),
  Soon: ({ forEach }, end) =>
    forEach('links').penalize('hard', ({ from, to }) => to.start.minus(end(from)).minus(25).max(0).orElse(0)),
  Weekdays: ({ forEach }) =>
    forEach('tasks')
      .filter((task) => task.start.remainder(7).gt(4))
      .penalize('hard'),
  Budget: ({ forEach }) =>
    forEach('tasks')
      .groupBy((task) => [p.sum(task.crew.pay)])
      .penalize('hard', (pay) => pay.minus(14).max(0)),
  Makespan: ({ forEach }, end) =>
    forEach('tasks')
      .groupBy((task) => [p.max(end(task))])
      .penalize('soft', (latest) => latest.times(2)),
  Late: ({ forEach }, end) =>
    forEach('tasks').penalize('soft', (task) => end(task).minus(task.release).minus(8).max(0)),
  Early: ({ forEach }, end) =>
    forEach('tasks').penalize('soft', (task) => task.release.plus(9).minus(end(task)).max(0)),
  Dropped: ({ forEachIncludingUnassigned }) =>
    forEachIncludingUnassigned('tasks')
      .filter((task) => task.start.isNull())
      .penalize('soft', () => 9),
};

export function project(rules, seed, { count = 8, hasCrews = false, hasShadow = false, range = {} } = {}) {
  const random = new Random(seed);
  const formula = (task) => task.start.plus(hasCrews ? task.minutes.at(task.crew) : task.duration);
  const end = hasShadow ? (task) => task.end : formula;
  const declared = p.defineModel({
    crews: { id: p.id(), pay: p.int() },
    resources: { id: p.id(), capacity: p.int() },
    outages: { resource: p.ref('resources'), from: p.int(), to: p.int(), amount: p.int() },
    tasks: {
      id: p.id(),
      duration: p.int(),
      minutes: p.matrix('crews', p.int()),
      room: p.int(),
      release: p.int(),
      needs: p.refs('tasks'),
      banned: p.ref('crews'),
      fixed: p.pinned(),
      start: rules.includes('Dropped')
        ? p.variable({ min: 0, max: 200 }, { allowUnassigned: true })
        : p.variable({ min: 0, max: 200, ...range }),
      ...(hasCrews && { crew: p.variable('crews') }),
      ...(hasShadow && { end: p.shadow(p.int()) }),
    },
    links: { from: p.ref('tasks'), to: p.ref('tasks'), lag: p.int() },
    uses: { task: p.ref('tasks'), resource: p.ref('resources'), amount: p.int() },
  });
  const model = (hasShadow ? declared.shadows(() => ({ tasks: { end: formula } })) : declared).constraints((streams) =>
    Object.fromEntries(rules.map((name) => [name, RULES[name](streams, end)])),
  );
  const tasks = times(count, (id) => ({
    id,
    duration: random.int(0, 7),
    minutes: times(3, () => random.int(1, 7)),
    room: random.int(0, 2),
    release: random.int(0, 12),
    needs: random.subset(
      times(id, (other) => other),
      2 / count,
    ),
    banned: random.int(0, 2),
  }));
  const resources = times(5, (id) => ({ id, capacity: random.int(4, 6) }));
  const problem = {
    crews: times(3, (id) => ({ id, pay: id + 1 })),
    resources,
    outages: times(3, (at) => ({
      resource: at,
      from: 5 + 9 * at,
      to: 5 + 9 * at + random.int(1, 5),
      amount: random.pick([-2, 3]),
    })),
    tasks,
    links: tasks.flatMap(({ id, needs }) => needs.map((from) => ({ from, to: id, lag: random.int(0, 2) }))),
    uses: tasks.flatMap(({ id }) =>
      random.subset(resources, 0.7).map((each) => ({ task: id, resource: each.id, amount: random.int(1, 4) })),
    ),
  };
  return { model, problem };
}
