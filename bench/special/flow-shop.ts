// A permutation flow shop scored from scratch after every move.
import { CAPACITY, greater, LIST_MOVE_SIZE, type ListScorer } from './list-moves.js';

export const flowShopScorer = (() => {
  const order = new Int32Array(CAPACITY);
  const minutes = new Int32Array(CAPACITY);
  const ends = new Int32Array(CAPACITY);

  /** Two jobs at a time, which halves the loads and stores. */
  function score(jobs: number, machines: number): number {
    for (let machine = 0; machine < machines; machine++) ends[machine] = 0;
    for (let at = 0; at < jobs; at += 2) {
      const first = Math.imul(order[at]!, machines);
      const second = Math.imul(order[at + 1]!, machines);
      let firstEnd = 0;
      let secondEnd = 0;
      for (let machine = 0; machine < machines; machine++) {
        firstEnd = (greater(firstEnd, ends[machine]!) + minutes[(first + machine) | 0]!) | 0;
        secondEnd = (greater(secondEnd, firstEnd) + minutes[(second + machine) | 0]!) | 0;
        ends[machine] = secondEnd;
      }
    }
    return ends[machines - 1]!;
  }

  function shift(from: number, to: number): void {
    const job = order[from]!;
    for (let at = from; at < to; at++) order[at] = order[at + 1]!;
    for (let at = from; at > to; at--) order[at] = order[at - 1]!;
    order[to] = job;
  }

  function positionOf(job: number): number {
    let at = 0;
    while (order[at] !== job) at++;
    return at;
  }

  /** By job, the minutes on each machine. */
  return function open(table: readonly (readonly number[])[]): ListScorer {
    const [jobs, machines] = [table.length, table[0]!.length];
    // A job of no minutes fills up an odd number.
    minutes.fill(0).set(table.flat());
    order[jobs] = jobs;
    let current = 0;
    return {
      cost: () => current,
      reset([list]) {
        order.set(list!);
        current = score(jobs, machines);
      },
      lists: () => [[...order.subarray(0, jobs)]],
      replay(moves) {
        let priced = 0;
        for (let at = 0; at < moves.length; at += LIST_MOVE_SIZE) {
          const from = positionOf(moves[at]!);
          const place = positionOf(moves[at + 2]!);
          if (place === from - 1) continue;
          priced++;
          const to = place < from ? place + 1 : place;
          shift(from, to);
          const cost = score(jobs, machines);
          if (cost <= current) current = cost;
          else shift(to, from);
        }
        return priced;
      },
    };
  };
})();
