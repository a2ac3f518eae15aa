// Which tasks are to blame for a resource's peak or overload.

interface Task {
  readonly start: number;
  readonly end: number;
  readonly height: number;
}

/** Those that add to the load while it is above the capacity, or without one, while it is at its peak. */
export function tasksAbove<Each extends Task>(tasks: readonly Each[], capacity: number | undefined): Each[] {
  const changes = new Map<number, number>();
  for (const { start, end, height } of tasks) {
    changes.set(start, (changes.get(start) ?? 0) + height);
    changes.set(end, (changes.get(end) ?? 0) - height);
  }
  let load = 0;
  const steps = [...changes].sort(([a], [b]) => a - b).map(([time, change]) => ({ time, load: (load += change) }));
  const limit = Math.max(0, capacity ?? steps.reduce((peak, step) => Math.max(peak, step.load), 0) - 1);
  let above = 0;
  const aboveBefore = new Map(steps.map((step) => [step.time, step.load > limit ? above++ : above]));
  return tasks.filter(({ start, end, height }) => height > 0 && aboveBefore.get(end)! > aboveBefore.get(start)!);
}
