// What the solution files of job shops have in common. A model keeps only the order on each machine, so times that
// overlap have to be refused here.
import type { Id, Score } from '../api.js';
import type { Line } from '../text/line.js';

export interface Scheduled {
  readonly id: Id;
  readonly job: number;
  readonly start: number;
  readonly end: number;
}

/** `lines` has that of each job. Gives the operations in order of time. */
export function checkedOrder<Operation extends Scheduled>(
  operations: readonly Operation[],
  machineOf: (operation: Operation) => Id,
  lines: readonly Line[],
): Operation[] {
  operations.forEach(({ id, job, start }, at) => {
    const before = operations[at - 1];
    if (before?.job === job && start < before.end)
      throw lines[job]!.error(`${id} starts at ${start}, but the step before it ends at ${before.end}.`);
  });
  const ordered = operations.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const running = new Map<Id, Operation>();
  for (const operation of ordered) {
    const { id, job, start } = operation;
    const machine = machineOf(operation);
    const before = running.get(machine);
    if (before && start < before.end)
      throw lines[job]!.error(
        `${id} starts at ${start}, but ${before.id} holds machine ${machine} until ${before.end}.`,
      );
    running.set(machine, operation);
  }
  return ordered;
}

/** A file may hold idle time that the score does not. */
export function makespanOf(operations: readonly { readonly end?: number | null | undefined }[], score: Score): number {
  return operations.reduce((latest, { end }) => Math.max(latest, end ?? 0), 0 - score.soft);
}
