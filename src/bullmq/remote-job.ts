// A job in another process, as a client sees it through Redis.
import type { Queue } from 'bullmq';
import { JobError } from '../errors.js';
import { checkChanges } from '../manager/changes/shape.js';
import { Bell } from '../manager/deferred.js';
import type { JobBest, JobResult, JobStatus, JobChange } from '../manager/index.js';
import { cancelled, endedFirst, notSolving } from '../manager/refusals.js';
import type { Id } from '../model/data-types.js';
import type { Schema } from '../model/index.js';
import { unpackError } from '../pool/wire.js';
import { describeValue } from '../problem/describe.js';
import { asProperty } from '../score/warning.js';
import { unpack } from '../solver/threads/progress.js';
import { toJson } from './formats.js';
import type { Connection } from './redis.js';
import { RunStore } from './store.js';

/** How long what a client has written stays, where no worker will clear it away. */
const ORPHAN_MILLISECONDS = 86_400_000;

export interface Client {
  readonly connection: Connection;
  readonly queue: Queue;
  /** Rejects when the client is closed, which leaves commands unanswered. */
  guard<T>(work: Promise<T>): Promise<T>;
}

export class RemoteJob {
  readonly #client: Client;
  readonly #store: RunStore;
  #result: Promise<JobResult<Schema>> | undefined;

  constructor(
    readonly id: Id,
    run: string,
    client: Client,
  ) {
    this.#client = client;
    this.#store = new RunStore(client.connection, run);
  }

  get result(): Promise<JobResult<Schema>> {
    return (this.#result ??= this.#when(() => this.#hasEnded()).then(() => this.#outcome()));
  }

  status(): Promise<JobStatus> {
    return this.#client.guard(this.#status());
  }

  async #status(): Promise<JobStatus> {
    const state = await this.#client.queue.getJobState(this.#store.run);
    if (state === 'active') return (await this.#store.read('pulse'))?.isIdle ? 'idle' : 'active';
    return ['completed', 'failed', 'unknown'].includes(state) ? 'not solving' : 'scheduled';
  }

  async best(): Promise<JobBest<Schema> | undefined> {
    const checkpoint = await this.#client.guard(this.#store.read('checkpoint'));
    return checkpoint && unpack(checkpoint.best);
  }

  async change(...changes: JobChange[]): Promise<void> {
    const json = toJson(checkChanges(changes), 'change');
    // Calls in a row must reach the list in that order, so nothing is awaited before the push.
    const number = await this.#client.guard(this.#store.pushChange(json));
    if (number === undefined) throw notSolving(this.id);
    const verdict = () => this.#store.read(`verdict ${number}`);
    await this.#when(async () => (await verdict()) ?? this.#hasEnded());
    const given = await verdict();
    if (given?.error) throw unpackError(given.error);
    if (given) return;
    await this.#store.dropChanges();
    throw endedFirst(this.id);
  }

  async terminateEarly(): Promise<JobResult<Schema> | undefined> {
    if (!(await this.#hasEnded())) {
      await this.#store.requestStop();
      // This does nothing to a job that a worker holds.
      if (await this.#client.queue.remove(this.#store.run)) await this.#store.retire(this.id, ORPHAN_MILLISECONDS);
      await this.#store.announce();
      await this.#when(() => this.#hasEnded());
    }
    return this.#outcome().catch(() => undefined);
  }

  async *[Symbol.asyncIterator](): AsyncIterator<JobBest<Schema>> {
    for (let seen = 0, hasEnded = false; !hasEnded;) {
      let revision = seen;
      await this.#when(async () => {
        hasEnded = await this.#hasEnded();
        revision = await this.#store.revision();
        return hasEnded || revision > seen;
      });
      const best = revision > seen && (await this.best());
      seen = revision;
      if (best) yield best;
    }
    if (!(await this.#store.isStopRequested())) await this.#outcome();
  }

  async #hasEnded(): Promise<boolean> {
    return (await this.status()) === 'not solving';
  }

  async #outcome(): Promise<JobResult<Schema>> {
    const [ending, best] = await Promise.all([this.#store.read('ending'), this.best()]);
    if (ending?.error) throw unpackError(ending.error);
    if (best && ending?.reason)
      return {
        solution: best.solution,
        reason: ending.reason,
        ...unpack(ending.stats!),
        ...asProperty(ending.warnings ?? []),
      };
    if (await this.#store.isStopRequested()) {
      if (!best) throw cancelled(this.id);
      return { solution: best.solution, score: best.score, reason: 'aborted', stats: best.stats };
    }
    const cause = (await this.#client.queue.getJob(this.#store.run))?.failedReason ?? 'it is no longer in Redis';
    throw new JobError(`The job ${describeValue(this.id)} has no result: ${cause}.`);
  }

  async #when(condition: () => Promise<unknown>): Promise<void> {
    const { connection, guard } = this.#client;
    const bell = new Bell();
    let hasNews = false;
    const unwatch = connection.watch(this.#store.run, () => {
      hasNews = true;
      bell.ring();
    });
    try {
      while (!(await guard(condition()))) {
        await guard(bell.until(() => hasNews));
        hasNews = false;
      }
    } finally {
      unwatch();
    }
  }
}
