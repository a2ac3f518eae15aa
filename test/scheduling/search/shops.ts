// Job shops and flow shops on seeded data, in the forms that people write them in.
import * as p from '../../../src/index.js';
import { Random } from '../../support/random.js';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const length = (step) => step.minutes.at(step.machine).orElse(0);
const setup = (step) => step.setups.at(step.previous.colour).orElse(0);
const free = (step) => step.previous.end.orElse(0);
const ready = (step) => step.after.end.orElse(0);

export const SHOP_FORMS = {
  plain: { end: (step) => ready(step).max(free(step)).plus(length(step)) },
  'start and end': {
    start: (step) => ready(step).max(free(step)).max(step.release),
    end: (step) => step.start.plus(length(step)),
  },
  'starts alone': {
    start: (step) =>
      step.after.start.plus(step.after.fixed).orElse(0).max(step.previous.start.plus(step.previous.fixed).orElse(0)),
    end: (step) => step.start.plus(step.fixed),
  },
  'set-up ahead': {
    end: (step) =>
      ready(step)
        .max(free(step).plus(setup(step)))
        .plus(length(step)),
  },
  'set-up on arrival': { end: (step) => ready(step).max(free(step)).plus(setup(step)).plus(length(step)) },
  'many predecessors': {
    end: (step) =>
      step.needs
        .max((other) => other.end)
        .orElse(0)
        .max(free(step))
        .plus(length(step)),
  },
  lags: {
    start: (step) =>
      step.incoming
        .max((link) => link.from.end.plus(link.lag))
        .orElse(step.release)
        .max(free(step)),
    end: (step) => step.start.plus(length(step)),
  },
};

const SIDES = ({ forEach }) => ({
  Late: forEach('steps').penalize('soft', (step) => step.end.minus(step.due).max(0)),
  Deadline: forEach('steps').penalize('hard', (step) => step.end.minus(step.due).minus(30).max(0)),
});

export function jobShop(form, seed, { sides = [], jobs = 4, machines = 3, hasMakespan = true } = {}) {
  const random = new Random(seed);
  const formulas = SHOP_FORMS[form];
  const model = p
    .defineModel({
      colours: { id: p.id() },
      machines: { id: p.id(), started: p.pinnedPrefix('queue'), closed: p.pinned(), queue: p.listVariable('steps') },
      links: { from: p.ref('steps'), to: p.ref('steps'), lag: p.int() },
      steps: {
        id: p.id(),
        after: p.nullable(p.ref('steps')),
        needs: p.refs('steps'),
        incoming: p.inverseOf('links', 'to'),
        able: p.refs('machines'),
        minutes: p.matrix('machines', p.int()),
        fixed: p.int(),
        release: p.int(),
        due: p.int(),
        colour: p.ref('colours'),
        setups: p.matrix('colours', p.int()),
        machine: p.ownerOf('machines', 'queue', seed % 2 ? { among: 'able' } : {}),
        previous: p.previousIn('machines', 'queue'),
        ...Object.fromEntries(Object.keys(formulas).map((name) => [name, p.shadow(p.int())])),
      },
    })
    .shadows(() => ({ steps: formulas }))
    .constraints((streams) => ({
      Able:
        seed % 2
          ? undefined
          : streams
              .forEach('steps')
              .filter((step) => step.able.contains(step.machine).not())
              .penalize('hard'),
      Makespan: hasMakespan
        ? streams
            .forEach('steps')
            .groupBy(({ end }) => [p.max(end)])
            .penalize('soft', (end) => end.times(3))
        : undefined,
      ...Object.fromEntries(sides.map((name) => [name, SIDES(streams)[name]])),
    }));
  const ids = times(machines, (id) => id);
  const steps = times(3 * jobs, (id) => ({
    id,
    after: id % 3 ? id - 1 : null,
    needs: random.subset(
      times(id, (other) => other),
      0.2,
    ),
    able: [...new Set([random.pick(ids), ...random.subset(ids, 0.3)])],
    minutes: ids.map(() => random.int(0, 9)),
    fixed: random.int(0, 9),
    release: random.int(0, 12),
    due: random.int(5, 25),
    colour: random.int(0, 2),
    setups: times(3, () => random.int(0, 6)),
  }));
  const links = steps.flatMap(({ id, needs }) => needs.map((from) => ({ from, to: id, lag: random.int(0, 4) })));
  return { model, problem: { colours: times(3, (id) => ({ id })), machines: ids.map((id) => ({ id })), links, steps } };
}

export function flowShop(seed, { stages = 3, count = 7, hasSetups = false, hasReleases = false, isLate = false } = {}) {
  const random = new Random(seed);
  const each = (make) => Object.fromEntries(times(stages, make));
  const model = p
    .defineModel({
      lines: { id: p.id(), started: p.pinnedPrefix('order'), order: p.listVariable('jobs') },
      jobs: {
        id: p.id(),
        size: p.int(),
        release: p.int(),
        previous: p.previousIn('lines', 'order'),
        ...each((stage) => [`time${stage}`, p.int()]),
        ...each((stage) => [`end${stage}`, p.shadow(p.int())]),
      },
    })
    .shadows(() => ({
      jobs: each((stage) => [
        `end${stage}`,
        (job) =>
          job.previous[`end${stage}`]
            .plus(hasSetups ? job.size.minus(job.previous.size).abs() : 0)
            .orElse(0)
            .max(stage > 0 ? job[`end${stage - 1}`] : hasReleases ? job.release : 0)
            .plus(job[`time${stage}`]),
      ]),
    }))
    .constraints(({ forEach }) => ({
      Makespan: forEach('jobs')
        .groupBy((job) => [p.max(job[`end${stages - 1}`])])
        .penalize('soft', (end) => end),
      Late: isLate ? forEach('jobs').penalize('soft', (job) => job.end1.minus(20).max(0).times(job.size)) : undefined,
    }));
  const jobs = times(count, (id) => ({
    id,
    size: random.int(0, 4),
    release: random.int(0, 30),
    ...each((stage) => [`time${stage}`, random.int(0, 9)]),
  }));
  return { model, problem: { lines: [{ id: 0 }], jobs } };
}
