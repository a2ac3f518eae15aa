// Plain models of the shops, each with its problem for given lists.
import {
  defineModel,
  id,
  int,
  listVariable,
  matrix,
  max,
  nullable,
  ownerOf,
  previousIn,
  ref,
  refs,
  shadow,
  type AnyModel,
  type Num,
} from 'plankiln';
import { jobshopModel } from 'plankiln/problems';
import { machinesOf, times, type Shop } from './instances.js';

type Lists = readonly (readonly number[])[];

export interface Modelled {
  readonly model: AnyModel;
  readonly problem: unknown;
}

const before = ({ steps }: Shop, step: number) => (steps[step - 1]?.job === steps[step]!.job ? step - 1 : null);

function operationsOf(shop: Shop) {
  return shop.steps.map((step, id) => ({
    id,
    job: step.job,
    duration: Math.max(...step.minutes),
    requiredMachine: machinesOf(step)[0],
    previousInJob: before(shop, id),
    due: shop.steps[id + 1]?.job === step.job ? null : shop.dues?.[step.job],
  }));
}

export function jobShopOf(shop: Shop, lists: Lists): Modelled {
  const machines = lists.map((sequence, id) => ({ id, sequence }));
  return {
    model: shop.dues ? tardinessModel() : jobshopModel(),
    problem: { machines, operations: operationsOf(shop) },
  };
}

function tardinessModel() {
  return defineModel({
    machines: { id: id(), sequence: listVariable('operations') },
    operations: {
      id: id(),
      duration: int(),
      due: nullable(int()),
      requiredMachine: ref('machines'),
      previousInJob: nullable(ref('operations')),
      machine: ownerOf('machines', 'sequence'),
      previous: previousIn('machines', 'sequence'),
      start: shadow(int()),
      end: shadow(int()),
    },
  })
    .shadows(() => ({
      operations: {
        start: ({ previousInJob, previous }) => previousInJob.end.orElse(0).max(previous.end.orElse(0)),
        end: ({ start, duration }) => start.plus(duration),
      },
    }))
    .constraints(({ forEach }) => ({
      'Wrong machine': forEach('operations')
        .filter(({ machine, requiredMachine }) => machine.ne(requiredMachine))
        .penalize('hard'),
      Tardiness: forEach('operations')
        .filter(({ end, due }) => end.gt(due))
        .penalize('soft', ({ end, due }) => end.minus(due)),
    }));
}

export function flexibleShopOf(shop: Shop, lists: Lists): Modelled {
  const model = defineModel({
    machines: { id: id(), queue: listVariable('steps') },
    steps: {
      id: id(),
      after: nullable(ref('steps')),
      able: refs('machines'),
      minutes: matrix('machines', int()),
      machine: ownerOf('machines', 'queue'),
      previous: previousIn('machines', 'queue'),
      end: shadow(int()),
    },
  })
    .shadows(() => ({
      steps: {
        end: ({ after, previous, minutes, machine }) =>
          after.end.orElse(0).max(previous.end.orElse(0)).plus(minutes.at(machine).orElse(0)),
      },
    }))
    .constraints(({ forEach }) => ({
      Eligible: forEach('steps')
        .filter(({ able, machine }) => able.contains(machine).not())
        .penalize('hard'),
      Makespan: forEach('steps')
        .groupBy(({ end }) => [max(end)])
        .penalize('soft', (end) => end),
    }));
  const steps = shop.steps.map((step, id) => ({
    id,
    after: before(shop, id),
    able: machinesOf(step),
    minutes: step.minutes,
  }));
  return { model, problem: { machines: lists.map((queue, id) => ({ id, queue })), steps } };
}

type Times = Readonly<Record<`${'end' | 'minutes'}${number}`, Num>>;
type Job = Times & { readonly previous: Times };

/** A job has a time and an end for each machine. */
export function flowShopOf(jobs: readonly (readonly number[])[], [order]: Lists): Modelled {
  const machines = jobs[0]!.length;
  const each = <Name extends string, T>(name: Name, make: (machine: number) => T) =>
    Object.fromEntries(times(machines, (machine) => [`${name}${machine}`, make(machine)])) as Record<
      `${Name}${number}`,
      T
    >;
  const model = defineModel({
    lines: { id: id(), order: listVariable('jobs') },
    jobs: {
      id: id(),
      previous: previousIn('lines', 'order'),
      ...each('minutes', () => int()),
      ...each('end', () => shadow(int())),
    },
  })
    .shadows(() => ({
      jobs: each(
        'end',
        (machine) => (job: Job) =>
          job.previous[`end${machine}`]!.orElse(0)
            .max(machine > 0 ? job[`end${machine - 1}`]! : 0)
            .plus(job[`minutes${machine}`]!),
      ),
    }))
    .constraints(({ forEach }) => ({
      Makespan: forEach('jobs')
        .groupBy((job) => [max((job as unknown as Job)[`end${machines - 1}`]!)])
        .penalize('soft', (end) => end),
    }));
  const rows = jobs.map((minutes, id) => ({ id, ...each('minutes', (machine) => minutes[machine]) }));
  return { model, problem: { lines: [{ id: 0, order }], jobs: rows } };
}
