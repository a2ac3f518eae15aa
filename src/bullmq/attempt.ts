// One worker's try at a job. It starts from the last checkpoint, if there is one, and keeps Redis up to date.
import { JobError } from '../errors.js';
import { Bell } from '../manager/deferred.js';
import type { JobBest, JobChange } from '../manager/index.js';
import type { ManagedJob } from '../manager/job.js';
import type { Manager } from '../manager/manager.js';
import type { Schema } from '../model/index.js';
import { packError, type PackedError } from '../pool/wire.js';
import { asProperty } from '../score/warning.js';
import { pack, unpack } from '../solver/threads/progress.js';
import { isTimeout } from './clients.js';
import { checkVersion, type Ending, type Submission } from './formats.js';
import type { Connection } from './redis.js';
import type { RunStore } from './store.js';

export class Attempt {
  /** It has been told to stop for a reason that is not the job's own, so the job must go on elsewhere. */
  private isHandingOver = false;
  private job: ManagedJob | undefined;
  private readonly bell = new Bell();
  private hasNews = true;
  /** The numbers of the changes that the job has been given, and has neither rejected nor shown. */
  private open: number[] = [];
  private given = 0;
  private shown = 0;

  constructor(
    private readonly connection: Connection,
    private readonly store: RunStore,
    private readonly owner: string,
    private readonly onCheckpoint: (best: JobBest<Schema>) => Promise<void>,
  ) {}

  handOver(): void {
    this.isHandingOver = true;
    void this.job?.terminateEarly();
  }

  /** Gives undefined if the job has not ended. */
  async run(manager: Manager, submission: Submission): Promise<Ending | undefined> {
    const { store, owner } = this;
    await store.claim(owner);
    const known = await store.read('ending');
    if (known) return known;
    const ending = await this.solve(manager, submission).catch((error: unknown) => {
      if (isTimeout(error)) throw error;
      return { error: packError(error) };
    });
    return !this.isHandingOver && (await store.write(owner, { ending })) ? ending : undefined;
  }

  private async solve(manager: Manager, submission: Submission): Promise<Ending> {
    const { store } = this;
    const { problem, config, daemon } = checkVersion(submission, 'job');
    const [checkpoint, pulse] = await Promise.all([store.read('checkpoint'), store.read('pulse')]);
    const best = checkpoint && unpack(checkpoint.best);
    const memory = best && pulse && { schedule: pulse.schedule, stats: best.stats };
    this.given = checkpoint?.changes ?? 0;
    this.shown = memory?.stats.changes ?? 0;
    const options = { ...config, ...(await this.reweighted(config)), daemon, onBest: this.save, onIdle: this.notice };
    const job = (this.job = manager.submit(this.owner, best?.solution ?? problem, options, memory));
    const unwatch = this.connection.watch(store.run, this.notice);
    void job.ended.then(this.notice);
    try {
      const [{ score, reason, stats, warnings = [] }] = await Promise.all([job.result, this.follow(job)]);
      return { reason, stats: pack({ score, stats }), ...asProperty(warnings) };
    } finally {
      unwatch();
      await job.terminateEarly();
    }
  }

  /** A checkpoint holds what changes did to the problem, but not to the weights, so those are read again. */
  private async reweighted({ weights }: { readonly weights?: object }): Promise<object> {
    const { store, given } = this;
    const made = given > 0 ? (await store.changesFrom(0)).slice(0, given) : [];
    for (const [number, json] of made.entries()) {
      const changes = (JSON.parse(json) as JobChange[]).filter((change) => change.type === 'reweight');
      if (changes.length === 0 || (await store.read(`verdict ${number}`))?.error) continue;
      for (const change of changes) weights = { ...weights, ...change.weights };
    }
    return weights ? { weights } : {};
  }

  private readonly notice = (): void => {
    this.hasNews = true;
    this.bell.ring();
  };

  /** Passes on the changes and the stop that clients ask for. */
  private async follow(job: ManagedJob): Promise<void> {
    const { store } = this;
    for (let wasIdle = false; job.status !== 'not solving'; await this.bell.until(() => this.hasNews)) {
      this.hasNews = false;
      const first = this.given;
      const [changes, mustStop] = await Promise.all([store.changesFrom(first), store.isStopRequested()]);
      // An earlier worker may have rejected some.
      const verdicts = await Promise.all(changes.map((_, at) => store.read(`verdict ${first + at}`)));
      if (mustStop || this.isHandingOver) void job.terminateEarly();
      changes.forEach((json, at) => verdicts[at] ?? this.give(job, first + at, JSON.parse(json) as JobChange[]));
      this.given += changes.length;
      const pulse = this.pulseOf(job);
      await this.write({ pulse });
      if (pulse.isIdle !== wasIdle) await store.announce();
      wasIdle = pulse.isIdle;
    }
  }

  private give(job: ManagedJob, number: number, changes: JobChange[]): void {
    this.open.push(number);
    job.change(...changes).catch((error: unknown) => {
      // One that is dropped as the job stops is left open, for the next worker or for the end to settle.
      if (!(error instanceof JobError)) this.reject(number, packError(error)).catch(this.connection.onError);
    });
  }

  private async reject(number: number, error: PackedError): Promise<void> {
    this.open = this.open.filter((other) => other !== number);
    await this.write({ [`verdict ${number}`]: { error } });
    await this.store.announce();
  }

  /** Changes are made in order, so those that a solution is the first to hold are the oldest open ones. */
  private readonly save = async (best: JobBest<Schema>): Promise<void> => {
    const held = this.open.splice(0, best.stats.changes - this.shown);
    this.shown = best.stats.changes;
    const checkpoint = { best: pack(best), changes: this.open[0] ?? this.given };
    const verdicts = Object.fromEntries(held.map((number) => [`verdict ${number}`, {}]));
    if (!(await this.write({ checkpoint, pulse: this.pulseOf(this.job!), ...verdicts }))) return;
    await this.store.announce();
    await this.onCheckpoint(best);
  };

  private pulseOf(job: ManagedJob) {
    return { schedule: job.memory.schedule, isIdle: job.status === 'idle' };
  }

  private async write(records: Parameters<RunStore['write']>[1]): Promise<boolean> {
    const isOwner = await this.store.write(this.owner, records);
    if (!isOwner) this.handOver();
    return isOwner;
  }
}
