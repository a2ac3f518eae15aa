// The connection that a client or a worker has to Redis.
import { Redis, type RedisOptions } from 'ioredis';
import { ConfigError, JobError } from '../errors.js';
import { isRecord } from '../problem/copy.js';
import { refuse } from '../solver/config/shape.js';

export interface QueueOptions {
  /** A redis:// or rediss:// URL, or the options of ioredis. */
  readonly redis: string | Readonly<Record<string, unknown>>;
  /** The name of the BullMQ queue. Each model needs its own. 'plankiln' by default. */
  readonly queue?: string | undefined;
  /** Gets the errors that belong to no call, such as a lost connection. By default they are logged. */
  readonly onError?: ((error: Error) => void) | undefined;
}

export const QUEUE_OPTIONS = ['redis', 'queue', 'onError'];

/** Notices only hasten a look at Redis, so one that is lost costs no more than this. */
const POLL_MILLISECONDS = 1000;

function clientFor(redis: QueueOptions['redis']): Redis {
  // BullMQ needs commands to wait for as long as a connection is lost.
  const own = { lazyConnect: true, maxRetriesPerRequest: null };
  if (isRecord(redis)) return new Redis({ ...(redis as RedisOptions), ...own });
  if (typeof redis !== 'string') refuse('redis', redis, 'a URL, or the options of ioredis');
  // It may hold a password, so it is not shown.
  if (!/^rediss?:\/\/./.test(redis) || !URL.canParse(redis))
    throw new ConfigError('redis must be a URL such as redis://host:6379.');
  return new Redis(redis, own);
}

export class Connection {
  private readonly watchers = new Map<string, Set<() => void>>();
  private readonly poll = setInterval(() => [...this.watchers.keys()].forEach(this.wake), POLL_MILLISECONDS).unref();

  private constructor(
    readonly redis: Redis,
    private readonly subscriber: Redis,
    readonly name: string,
    readonly onError: (error: Error) => void,
  ) {}

  /** It fails at once if Redis cannot be reached. A connection that is lost later is made again. */
  static async open(options: QueueOptions): Promise<Connection> {
    const { queue = 'plankiln', onError = (error) => console.error('plankiln:', error) } = options;
    if (typeof queue !== 'string' || !/^[^:]+$/.test(queue)) refuse('queue', queue, 'a name with no colon');
    const redis = clientFor(options.redis);
    const connection = new Connection(redis, redis.duplicate(), queue, onError);
    const clients = [redis, connection.subscriber];
    let cause: Error | undefined;
    for (const client of clients) client.on('error', (error: Error) => (cause ??= error));
    try {
      await Promise.all(clients.map((client) => client.connect()));
      await connection.subscriber
        .on('message', (_, run: string) => connection.wake(run))
        .subscribe(connection.key('news'));
    } catch (error) {
      connection.close();
      const { message, code } = (cause ?? error) as NodeJS.ErrnoException;
      throw new JobError(
        `Redis at ${redis.options.path ?? `${redis.options.host}:${redis.options.port}`} cannot be used: ${message || code}.`,
        { cause },
      );
    }
    redis.on('error', onError);
    return connection;
  }

  key(...parts: string[]): string {
    return ['plankiln', this.name, ...parts].join(':');
  }

  /** Calls the watcher whenever the run's state may have changed, until the function that it gives is called. */
  watch(run: string, watcher: () => void): () => void {
    const watchers = this.watchers.get(run) ?? new Set();
    this.watchers.set(run, watchers.add(watcher));
    return () => void (watchers.delete(watcher) && watchers.size === 0 && this.watchers.delete(run));
  }

  async announce(run: string): Promise<void> {
    await this.redis.publish(this.key('news'), run);
  }

  /** An answer also shows that all earlier commands have arrived. */
  answersWithin(milliseconds: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds, false);
      void this.redis
        .ping()
        .then(
          () => resolve(true),
          () => resolve(false),
        )
        .finally(() => clearTimeout(timer));
    });
  }

  close(): void {
    clearInterval(this.poll);
    for (const client of [this.redis, this.subscriber]) client.disconnect();
  }

  private readonly wake = (run: string): void => this.watchers.get(run)?.forEach((watcher) => watcher());
}
