// The state of one run of a job: a hash, and a list of changes. Solutions stay out of BullMQ's own records, because it
// appends each of those to a stream.
import type { Id } from '../model/data-types.js';
import type { PackedError } from '../pool/wire.js';
import { checkVersion, versioned, type Checkpoint, type Ending, type Pulse } from './formats.js';
import type { Connection } from './redis.js';

/** A worker that was taken for dead may still be running, and must not overwrite the work of its successor. */
const WRITE_AS_OWNER = `
  if redis.call('HGET', KEYS[1], 'owner') ~= ARGV[1] then return 0 end
  for at = 2, #ARGV, 2 do redis.call('HSET', KEYS[1], ARGV[at], ARGV[at + 1]) end
  if ARGV[2] == 'checkpoint' then redis.call('HINCRBY', KEYS[1], 'revision', 1) end
  return 1`;

const PUSH_UNLESS_ENDED = `
  if redis.call('HEXISTS', KEYS[1], 'ending') + redis.call('HEXISTS', KEYS[1], 'stop') > 0 then return 0 end
  return redis.call('RPUSH', KEYS[2], ARGV[1])`;

interface Records {
  readonly checkpoint: Checkpoint;
  readonly pulse: Pulse;
  readonly ending: Ending;
  readonly [verdict: `verdict ${number}`]: { readonly error?: PackedError };
}

/** Ids 7 and '7' are different jobs, and BullMQ allows no colon in its ids. */
export function keyOfId(id: Id): string {
  return encodeURIComponent(JSON.stringify(id));
}

export class RunStore {
  private readonly hash: string;
  private readonly list: string;

  /** `run` is the id of the BullMQ job. */
  constructor(
    private readonly connection: Connection,
    readonly run: string,
  ) {
    this.hash = connection.key('run', run);
    this.list = connection.key('changes', run);
  }

  async read<Name extends keyof Records>(name: Name): Promise<Records[Name] | undefined> {
    const text = await this.connection.redis.hget(this.hash, name);
    return text === null ? undefined : checkVersion(JSON.parse(text) as Records[Name], name);
  }

  /** It rises with each checkpoint. */
  async revision(): Promise<number> {
    return Number(await this.connection.redis.hget(this.hash, 'revision'));
  }

  async claim(owner: string): Promise<void> {
    await this.connection.redis.hset(this.hash, 'owner', owner);
  }

  /** Writes all or, if another worker has claimed the run since, nothing. A checkpoint must come first. */
  async write(owner: string, records: Partial<Records>): Promise<boolean> {
    const fields = Object.entries(records).flatMap(([name, record]) => [name, JSON.stringify(versioned(record!))]);
    const isWritten = await this.connection.redis.eval(WRITE_AS_OWNER, 1, this.hash, owner, ...fields);
    return isWritten === 1;
  }

  async requestStop(): Promise<void> {
    await this.connection.redis.hset(this.hash, 'stop', 1);
    await this.announce();
  }

  async isStopRequested(): Promise<boolean> {
    return (await this.connection.redis.hexists(this.hash, 'stop')) === 1;
  }

  /** Gives its number, or undefined if the run takes no more. */
  async pushChange(json: string): Promise<number | undefined> {
    const length = (await this.connection.redis.eval(PUSH_UNLESS_ENDED, 2, this.hash, this.list, json)) as number;
    await this.announce();
    return length > 0 ? length - 1 : undefined;
  }

  changesFrom(first: number): Promise<string[]> {
    return this.connection.redis.lrange(this.list, first, -1);
  }

  async dropChanges(): Promise<void> {
    await this.connection.redis.del(this.list);
  }

  /** Lets the id find this run for so long, and then removes all trace of it. */
  async retire(id: Id, milliseconds: number): Promise<void> {
    const { connection, hash, list, run } = this;
    const keep = Math.ceil(milliseconds);
    await connection.redis
      .multi()
      .set(connection.key('latest', keyOfId(id)), run, 'PX', keep)
      .pexpire(hash, keep)
      .del(list)
      .exec();
  }

  announce(): Promise<void> {
    return this.connection.announce(this.run);
  }
}
