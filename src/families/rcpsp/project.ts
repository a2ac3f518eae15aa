// A project as either file format gives it, and the problem that it makes.
import type { Problem } from '../api.js';
import type { Line } from '../text/line.js';
import type { RcpspSchema } from './model.js';

const MOST_LISTED = 50;

export interface Task {
  readonly duration: number;
  /** One for each resource. */
  readonly demands: readonly number[];
  /** Tasks count from 1. */
  readonly successors: readonly number[];
  /** Where its successors are listed. */
  readonly line: Line;
}

export interface Project {
  readonly release: number;
  readonly capacities: readonly number[];
  readonly tasks: readonly Task[];
}

/** From the words that follow a task's number, if it has one. */
export function readNeeds(line: Line, words: readonly string[], resources: number): Pick<Task, 'duration' | 'demands'> {
  return {
    duration: line.integer(words[0], 'the duration'),
    demands: Array.from({ length: resources }, (_, at) =>
      line.integer(words[at + 1], `the demand on resource ${at + 1}`),
    ),
  };
}

export function readCapacities(line: Line, resources: number): number[] {
  const { words } = line;
  if (words.length !== resources) throw line.error(`expected ${resources} capacities, but found ${words.length}.`);
  return words.map((word) => line.integer(word, 'a capacity'));
}

export function problemOf({ release, capacities, tasks }: Project): Problem<RcpspSchema> {
  refuseCycle(tasks);
  const horizon = tasks.reduce((end, { duration }) => end + duration, release);
  return {
    resources: capacities.map((capacity, at) => ({ id: at + 1, capacity })),
    tasks: tasks.map(({ duration }, at) => ({
      id: at + 1,
      duration,
      earliestStart: release,
      latestStart: horizon - duration,
    })),
    precedences: tasks.flatMap(({ successors }, at) =>
      [...new Set(successors)].map((after) => ({ before: at + 1, after })),
    ),
    demands: tasks.flatMap(({ demands }, task) =>
      demands.flatMap((amount, at) => (amount > 0 ? [{ task: task + 1, resource: at + 1, amount }] : [])),
    ),
  };
}

/** A depth-first search, with a stack of its own as a chain of tasks may be long. */
function refuseCycle(tasks: readonly Task[]): void {
  const tried = new Int32Array(tasks.length + 1);
  const isOnPath = new Uint8Array(tasks.length + 1);
  for (let first = 1; first <= tasks.length; first++) {
    for (const path = [first]; path.length > 0;) {
      const task = path.at(-1)!;
      const { successors, line } = tasks[task - 1]!;
      const next = successors[tried[task]!++];
      isOnPath[task] = Number(next !== undefined);
      if (next === undefined) path.pop();
      else if (!isOnPath[next]) path.push(next);
      else {
        const cycle = path.slice(path.indexOf(next));
        const names = cycle.length > MOST_LISTED ? [...cycle.slice(0, MOST_LISTED), '…'] : cycle;
        throw line.error(`the successors form a cycle: ${[...names, next].join(' -> ')}. Remove one of these links.`);
      }
    }
  }
}
