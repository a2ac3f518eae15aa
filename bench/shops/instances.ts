// Generated shops, with times from 1 to 99 as in Taillard's.
import { createRandom } from '../generate/random.js';

export interface Shop {
  readonly machines: number;
  /** Job after job. `minutes` is by machine, with 0 where the step cannot run. */
  readonly steps: readonly { readonly job: number; readonly minutes: readonly number[] }[];
  /** By job. With these the cost is the total tardiness, and without them the makespan. */
  readonly dues?: readonly number[];
}

export const times = <T>(length: number, make: (index: number) => T): T[] =>
  Array.from({ length }, (_, index) => make(index));

/** Each job has a step for each machine, which can also run on up to `others` more. */
export function jobShop(jobs: number, machines: number, others = 0): Shop {
  const { below } = createRandom(1);
  const steps = times(jobs, (job) => {
    const left = times(machines, (machine) => machine);
    return times(machines, () => {
      const able = [...left.splice(below(left.length), 1), ...times(others, () => below(machines))];
      return { job, minutes: times(machines, (machine) => (able.includes(machine) ? 1 + below(99) : 0)) };
    });
  });
  return { machines, steps: steps.flat() };
}

/** A job is due at 1.5 times its own work. */
export function withDues(shop: Shop): Shop {
  const work: number[] = [];
  for (const { job, minutes } of shop.steps) work[job] = (work[job] ?? 0) + Math.max(...minutes);
  return { ...shop, dues: work.map((minutes) => Math.round(1.5 * minutes)) };
}

export function flowShop(jobs: number, machines: number): number[][] {
  const { below } = createRandom(1);
  return times(jobs, () => times(machines, () => 1 + below(99)));
}

export const machinesOf = ({ minutes }: Shop['steps'][number]): number[] =>
  [...minutes.keys()].filter((machine) => minutes[machine]! > 0);

/** Takes the first step of every job, then the second, each to the machine that ends it soonest. */
export function dispatch({ machines, steps }: Shop): number[][] {
  const lists = times(machines, (): number[] => []);
  const free = times(machines, () => 0);
  const ready: number[] = [];
  for (const step of [...steps.keys()].sort((a, b) => (a % machines) - (b % machines))) {
    const { job, minutes } = steps[step]!;
    const endOn = (machine: number) => Math.max(free[machine]!, ready[job] ?? 0) + minutes[machine]!;
    const machine = machinesOf(steps[step]!).reduce((best, each) => (endOn(each) < endOn(best) ? each : best));
    ready[job] = free[machine] = endOn(machine);
    lists[machine]!.push(step);
  }
  return lists;
}
