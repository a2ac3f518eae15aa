// A job shop scored from scratch after every move, in Kahn's order over the links of jobs and machines.
import type { Shop } from '../shops/instances.js';
import { CAPACITY, greater, LIST_MOVE_SIZE, type ListScorer } from './list-moves.js';

export const jobShopScorer = (() => {
  const NO_STEP = CAPACITY - 1;
  const jobPrevious = new Int32Array(CAPACITY);
  const jobNext = new Int32Array(CAPACITY);
  const previous = new Int32Array(CAPACITY);
  const next = new Int32Array(CAPACITY);
  const machineOf = new Int32Array(CAPACITY);
  const minutes = new Int32Array(CAPACITY);
  /** How many steps each waits for, in all and still. */
  const inputs = new Int32Array(CAPACITY);
  const waiting = new Int32Array(CAPACITY);
  const queue = new Int32Array(CAPACITY);
  const firstSteps = new Int32Array(CAPACITY);
  const lastSteps = new Int32Array(CAPACITY);
  const dues = new Int32Array(CAPACITY);
  const ends = new Int32Array(CAPACITY);

  const CYCLE = 2 ** 30 - 1;

  function link(first: number, second: number): void {
    next[first] = second;
    previous[second] = first;
    inputs[second] = Number(first !== NO_STEP) + Number(jobPrevious[second] !== NO_STEP);
  }

  function insert(step: number, machine: number, length: number, before: number, after: number): void {
    link(before, step);
    link(step, after);
    machineOf[step] = machine;
    minutes[step] = length;
  }

  /** Branches on the counts are slower, even where the processor can learn them. */
  function score(ownInputs: Int32Array, jobs: number, hasDues: boolean): number {
    waiting.set(ownInputs);
    waiting[NO_STEP] = CYCLE;
    let count = 0;
    for (let job = 0; job < jobs; job++) if (waiting[firstSteps[job]!] === 0) queue[count++] = firstSteps[job]!;
    for (let at = 0; at < count; at++) {
      const step = queue[at]!;
      ends[step] = greater(ends[jobPrevious[step]!]!, ends[previous[step]!]!) + minutes[step]!;
      const inJob = jobNext[step]!;
      const onMachine = next[step]!;
      queue[count] = inJob;
      count = (count + ((--waiting[inJob]! - 1) >>> 31)) | 0;
      queue[count] = onMachine;
      count = (count + ((--waiting[onMachine]! - 1) >>> 31)) | 0;
    }
    if (count < ownInputs.length) return CYCLE;
    let cost = 0;
    for (let job = 0; job < jobs; job++) {
      const end = ends[lastSteps[job]!]!;
      cost = hasDues ? (cost + greater(0, (end - dues[job]!) | 0)) | 0 : greater(cost, end);
    }
    return cost;
  }

  return function open(shop: Shop): ListScorer & { readonly ends: Int32Array } {
    const { steps, machines } = shop;
    const inJob = (step: number, other: number) => (steps[other]?.job === steps[step]!.job ? other : NO_STEP);
    steps.forEach(({ job }, step) => {
      [jobPrevious[step], jobNext[step]] = [inJob(step, step - 1), inJob(step, step + 1)];
      if (jobPrevious[step] === NO_STEP) firstSteps[job] = step;
      lastSteps[job] = step;
    });
    dues.set(shop.dues ?? []);
    const lengths = Int32Array.from(steps.flatMap((step) => step.minutes));
    const [ownInputs, jobs, hasDues] = [
      inputs.subarray(0, steps.length),
      steps.at(-1)!.job + 1,
      shop.dues !== undefined,
    ];
    let current = 0;
    return {
      ends,
      cost: () => current,
      reset(lists) {
        lists.forEach((list, machine) =>
          list.forEach((step, at) =>
            insert(step, machine, lengths[step * machines + machine]!, list[at - 1] ?? NO_STEP, NO_STEP),
          ),
        );
        current = score(ownInputs, jobs, hasDues);
      },
      lists() {
        score(ownInputs, jobs, hasDues);
        const order = [...queue.subarray(0, steps.length)];
        return Array.from({ length: machines }, (_, machine) => order.filter((step) => machineOf[step] === machine));
      },
      replay(moves) {
        let priced = 0;
        for (let at = 0; at < moves.length; at += LIST_MOVE_SIZE) {
          const step = moves[at]!;
          const to = moves[at + 1]!;
          const place = moves[at + 2]!;
          if (machineOf[place] !== to || previous[step] === place) continue;
          priced++;
          const from = machineOf[step]!;
          const before = previous[step]!;
          const after = next[step]!;
          link(before, after);
          insert(step, to, lengths[step * machines + to]!, place, next[place]!);
          const cost = score(ownInputs, jobs, hasDues);
          if (cost <= current) current = cost;
          else {
            link(previous[step]!, next[step]!);
            insert(step, from, lengths[step * machines + from]!, before, after);
          }
        }
        return priced;
      },
    };
  };
})();
