// A worker's part in `threads: N`: it searches, reports to the leader, and takes what is better.
import type { Task } from '../../pool/protocol.js';
import { countsOf } from '../counts.js';
import { nextTurn, now } from '../host.js';
import { kernelFor, type Job } from '../job.js';
import { FIRST_WORK, nextWork } from '../pace.js';
import { phaseType } from '../phases/index.js';
import type { Horizon } from '../terminations/watch.js';
import { Inbox } from './inbox.js';
import { Lane, type Best, type Report } from './lane.js';

interface Assignment {
  /** It has one phase, and `startedAt` is when that began. */
  readonly job: Job;
  readonly share: Horizon;
  /** The best solution so far. */
  readonly records: Int32Array;
}

/** In step, each report is answered, with a better solution or without. */
export type Order = { readonly best: Best | undefined } | 'stop';

export const helpTask: Task<Assignment, void, Order, Report> = async ({ job, share, records }, link) => {
  const orders = new Inbox<Order>();
  link.listen(orders.put);
  const { type, options } = job.phases[0]!;
  const kernel = await kernelFor(job);
  kernel.load(records);
  kernel.offerBest(true);
  const context = { job, kernel, horizon: share, isTerminated: () => false, threads: link.threads, count() {} };
  const lane = new Lane(kernel, await phaseType(type).start(options, context), share, job.startedAt);
  // The leader waits for the last report only of a helper that it has heard from.
  if (!lane.isInStep) link.send(lane.report(false));

  for (let work = FIRST_WORK; !lane.isSpent; await nextTurn()) {
    if (lane.isDue) {
      link.send(lane.report(false));
      lane.scheduleExchange();
      if (lane.isInStep) await orders.arrival();
    }
    for (const order of orders.takeAll()) {
      if (order === 'stop') return link.send(lane.report(true));
      if (order.best) lane.adopt(order.best);
    }
    const before = now();
    const progress = lane.isInStep ? undefined : Math.min(1, (before - job.startedAt) / share.time);
    await lane.run({ work, ...countsOf(() => Infinity), progress });
    work = nextWork(work, now() - before, lane.isDue);
  }
  link.send(lane.report(true));
};
