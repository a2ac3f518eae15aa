import { JobError } from '../errors.js';
import { isPlainObject } from '../model/checks.js';
import type { Id } from '../model/data-types.js';
import type { Model, Schema } from '../model/index.js';
import { modelNode } from '../model/model.js';
import type { SpeltWeights } from '../model/name-types.js';
import { countCores } from '../pool/platform.js';
import { Pool } from '../pool/pool.js';
import { Copier, isRecord } from '../problem/copy.js';
import { checkCount, checkFlag, checkOptions } from '../scoring/options.js';
import type { SolverConfig } from '../solver/config/config.js';
import { callback, refuse } from '../solver/config/shape.js';
import { deriveConfig, validateConfig } from '../solver/config/validate.js';
import type { JobChange } from './changes/types.js';
import { ManagedJob } from './job.js';
import { alreadySolving, checkId, notSolving } from './refusals.js';
import { Opener } from './replanning.js';
import type { Memory } from './rounds.js';
import { Slots } from './slots.js';
import type { JobOptions, JobStatus, ManagerOptions, SolverManager } from './types.js';

/**
 * Solves many problems in workers, while this thread stays free to submit, change and stop them.
 * @example
 * const manager = createSolverManager(model, { termination: { time: '30s' } });
 * const job = manager.solveAndListen('week 12', problem, { onBest: ({ solution }) => save(solution) });
 */
export function createSolverManager<S extends Schema, Known extends string = string, Names extends string = never>(
  model: Model<S, Known>,
  config: NoInfer<SolverConfig<S, number | string>> & SpeltWeights<Names, Known> = {},
  options: ManagerOptions = {},
): SolverManager<S> {
  const manager = new Manager(model as unknown as Model<Schema>, config as SolverConfig, options);
  const close = () => manager.close();
  const face: Omit<SolverManager<Schema>, symbol> = {
    solve: (id, problem, own) => manager.submit(id, problem, own),
    solveAndListen(id, problem, own) {
      callback.check(own?.onBest, 'onBest');
      return manager.submit(id, problem, own);
    },
    job: (id) => manager.job(id),
    status: (id) => manager.status(id),
    change: (id, ...changes) => manager.change(id, changes),
    terminateEarly: async (id) => manager.job(id)?.terminateEarly(),
    close,
  };
  return disposable(face) as unknown as SolverManager<S>;
}

/** Compilers use the registered symbol where the host has no `Symbol.asyncDispose`. */
export function disposable<T extends { close(): Promise<void> }>(face: T): T & AsyncDisposable {
  return { ...face, [Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')]: face.close } as T & AsyncDisposable;
}

/** A problem may wait long for a slot, and its owner must be free to change it meanwhile. */
function finderOf(id: Id, source: unknown): () => unknown {
  if (typeof source === 'function') return async () => (await source(id)) as unknown;
  const copy = isPlainObject(source) ? new Copier().record(source) : source;
  return () => copy;
}

export class Manager {
  private readonly config: SolverConfig;
  private readonly slots: Slots;
  private readonly pool: Pool;
  private readonly solving = new Map<Id, ManagedJob>();
  /** Those whose consumers may still run too, each with the threads that it takes. */
  private readonly unended = new Map<ManagedJob, number>();
  private closing: Promise<void> | undefined;

  constructor(
    private readonly model: Model<Schema>,
    config: SolverConfig,
    options: ManagerOptions,
  ) {
    modelNode(model);
    checkOptions('createSolverManager', options, ['parallelism']);
    const { parallelism = countCores() } = options;
    checkCount('parallelism', parallelism, 1);
    this.config = validateConfig(config, model);
    this.slots = new Slots(parallelism);
    this.pool = new Pool(this.config.worker, () => this.solving.size > 0);
  }

  submit(id: Id, source: unknown, options: JobOptions<Schema, number | string> = {}, memory?: Memory): ManagedJob {
    if (this.closing) throw new JobError('The manager is closed, so it takes no more jobs.');
    checkId(id);
    if (this.solving.has(id)) throw alreadySolving(id);
    if (!isRecord(options as unknown)) refuse("A job's options", options, 'an object');
    const { onBest = this.config.onBest, onFinal, onError, onIdle, daemon, replan, ...overrides } = options;
    const consumers = { onBest: onBest ?? undefined, onFinal, onError, onIdle };
    for (const [name, consumer] of Object.entries(consumers))
      if (consumer !== undefined) callback.check(consumer, name);
    checkFlag('daemon', daemon);
    const config = validateConfig(deriveConfig(this.config, { ...overrides, onBest: null }), this.model);

    const { slots, pool: threads, prepareWorkers } = this;
    const [opener, find] = [new Opener(modelNode(this.model), config, replan), finderOf(id, source)];
    const setup = { opener, config, find, isDaemon: daemon ?? false, memory, slots, threads, prepareWorkers };
    const job = new ManagedJob(id, setup, consumers, () => this.solving.delete(id));
    this.solving.set(id, job);
    this.unended.set(job, config.threads ?? 1);
    void job.ended.then(() => this.unended.delete(job));
    return job;
  }

  job(id: Id): ManagedJob | undefined {
    return this.solving.get(id);
  }

  status(id: Id): JobStatus {
    return this.job(id)?.status ?? 'not solving';
  }

  change(id: Id, changes: JobChange<Schema>[]): Promise<void> {
    return this.job(id)?.change(...changes) ?? Promise.reject(notSolving(id));
  }

  close(): Promise<void> {
    const ends = [...this.unended.keys()].map((job) => job.terminateEarly());
    return (this.closing ??= Promise.all(ends).then(() => this.pool.close()));
  }

  private readonly prepareWorkers = (): Promise<void> => {
    let needed = 0;
    for (const [job, threads] of this.unended) if (job.status === 'active') needed += threads;
    return this.pool.prepare(needed);
  };
}
