// Projects and flexible job shops as text. `unit` multiplies every duration, and so the horizon.
import { createRandom, range } from './random.js';

const RESOURCES = 4;
/** A task's successors are among so many that follow it. */
const REACH = 30;
const STEPS_IN_JOB = 10;

const textOf = (rows: readonly (readonly number[])[]) => rows.map((row) => `${row.join(' ')}\n`).join('');

/** In Patterson's format. */
export function generateProject(tasks: number, seed: number, unit = 1): string {
  const random = createRandom(seed);
  const capacities = range(RESOURCES).map(() => random.int(14, 22));
  const rows = range(tasks).map((task) => {
    const later = random.times(1, 3, () => task + 2 + random.below(REACH));
    const successors = [...new Set(later)].filter((other) => other <= tasks);
    const demands = capacities.map(() => (random.chance(0.6) ? random.int(1, 10) : 0));
    return [unit * random.int(1, 10), ...demands, successors.length, ...successors];
  });
  return textOf([[tasks, RESOURCES], capacities, ...rows]);
}

/** In Brandimarte's format. */
export function generateFlexibleShop(operations: number, seed: number, unit = 1, machines = 20): string {
  const random = createRandom(seed);
  const step = () => {
    const eligible = random.shuffled(range(machines)).slice(0, random.int(1, 3));
    return [eligible.length, ...eligible.flatMap((machine) => [machine + 1, unit * random.int(2, 20)])];
  };
  const jobs = range(Math.ceil(operations / STEPS_IN_JOB)).map(() => [
    STEPS_IN_JOB,
    ...range(STEPS_IN_JOB).flatMap(step),
  ]);
  return textOf([[jobs.length, machines, 2], ...jobs]);
}
