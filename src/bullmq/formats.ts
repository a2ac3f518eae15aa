// What is stored in Redis. Each record is JSON with a version.
import { JobError } from '../errors.js';
import type { Memory } from '../manager/rounds.js';
import type { JobBest, JobStats } from '../manager/types.js';
import type { Id } from '../model/data-types.js';
import type { Schema } from '../model/index.js';
import type { PackedError } from '../pool/wire.js';
import { describeValue } from '../problem/describe.js';
import type { Warning } from '../score/warning.js';
import type { StopReason } from '../solver/events.js';
import type { Packed } from '../solver/threads/progress.js';

const VERSION = 1;

/** The data of the BullMQ job. */
export interface Submission {
  readonly id: Id;
  readonly problem: unknown;
  readonly config: object;
  readonly daemon: boolean;
  /** The fingerprint of the client's model. A job without one suits any worker. */
  readonly model?: string;
}

/** All that another worker needs to go on with a job, and a client to show its best solution. */
export interface Checkpoint {
  readonly best: Packed<JobBest<Schema>>;
  /** How many of the job's changes it has dealt with. */
  readonly changes: number;
}

/** Saved more often than the solution, so that time spent without an improvement still counts. */
export interface Pulse {
  readonly schedule: Memory['schedule'];
  readonly isIdle: boolean;
}

export interface Ending {
  readonly reason?: StopReason;
  readonly stats?: Packed<Pick<JobBest<Schema>, 'score'> & { stats: JobStats }>;
  readonly warnings?: readonly Warning[];
  readonly error?: PackedError;
}

export function versioned<T extends object>(record: T): T {
  return { version: VERSION, ...record };
}

export function checkVersion<T>(record: T, what: string): T {
  const { version } = Object(record) as { version?: unknown };
  if (version === VERSION) return record;
  throw new JobError(
    `The version of the ${what} is ${describeValue(version)}, but this release reads only version ${VERSION}.`,
  );
}

/** JSON would turn a typed array into an object and NaN into null, and would drop a function without a word. */
export function toJson(data: unknown, what: string): string {
  return JSON.stringify(data, (key, value: unknown) => {
    if (ArrayBuffer.isView(value)) return Array.from(value as Int32Array);
    const isLost =
      ['function', 'bigint'].includes(typeof value) || (typeof value === 'number' && !Number.isFinite(value));
    if (!isLost) return value;
    throw new JobError(`In the ${what}, ${key} is ${describeValue(value)}, which cannot be sent to another process.`);
  });
}
