// The life of a job, from the wait for a slot to its last best solution. Each batch of changes begins a new round.
import { ownProgress } from '../derived/listeners.js';
import { JobError, PlankilnError } from '../errors.js';
import type { Problem, Schema, Solution } from '../model/index.js';
import { isPromise } from '../model/realms.js';
import { now } from '../pool/clock.js';
import type { Threads } from '../pool/protocol.js';
import { countUnassigned } from '../problem/solution.js';
import type { Warning } from '../score/warning.js';
import { solutionOf } from '../scoring/solution.js';
import { warningsOf } from '../scoring/warnings/index.js';
import type { SolverConfig } from '../solver/config/config.js';
import type { Outcome, Snapshot, SolveProgress, StopReason } from '../solver/events.js';
import type { MonitorEvents } from '../solver/monitor.js';
import { eventsFor } from '../solver/session.js';
import { Launch } from '../solver/threads/launch.js';
import { ChangeQueue } from './changes/queue.js';
import { Bell } from './deferred.js';
import type { Delivery } from './delivery.js';
import type { Opener, RoundSession as Session } from './replanning.js';
import { Schedule, type SavedSchedule } from './schedule.js';
import type { Slots } from './slots.js';
import { Tally } from './tally.js';
import type { JobBest, JobStats, JobStatus } from './types.js';

/** What another process needs besides the best solution, to go on with a job. */
export interface Memory {
  readonly schedule: SavedSchedule;
  readonly stats: JobStats;
}

export interface Setup {
  readonly opener: Opener;
  readonly config: SolverConfig;
  readonly find: () => unknown;
  readonly isDaemon: boolean;
  readonly memory?: Memory | undefined;
  readonly slots: Slots;
  readonly threads: Threads;
  /** Resolves once there are workers for all active jobs. */
  readonly prepareWorkers: () => Promise<void>;
}

const LONGEST_TIMER = 2 ** 31 - 1;

const inOwnTerms = ({ derived }: Session, event: SolveProgress) => (derived ? ownProgress(derived, event) : event);

function ownSolution(session: Session, records: Int32Array): Solution<Schema> {
  const solution = solutionOf(session, records);
  return session.derived?.ownSolution(solution) ?? solution;
}

/** Its solution and its changes are made when they are first read. */
function bestOf(session: Session, records: Int32Array, progress: Omit<JobBest<Schema>, 'solution'>): JobBest<Schema> {
  const { changesIn } = session;
  let solution: Solution<Schema> | undefined;
  let changed: JobBest<Schema>['changed'];
  const best = {
    ...progress,
    get solution() {
      return (solution ??= ownSolution(session, records));
    },
  };
  if (!changesIn) return best;
  return Object.defineProperty(best, 'changed', {
    enumerable: true,
    get: () => (changed ??= changesIn(best.solution)),
  });
}

export class Rounds {
  status: JobStatus = 'scheduled';
  readonly changes: ChangeQueue;
  readonly tally: Tally;
  private readonly schedule: Schedule;
  private readonly bell = new Bell();
  isStopping = false;
  /** Those of the latest best solution. */
  warnings = (): Promise<Warning[]> => Promise.resolve([]);

  constructor(
    private readonly setup: Setup,
    private readonly delivery: Delivery,
    private readonly onIdle: () => void,
  ) {
    const { opener, config, memory } = setup;
    this.changes = new ChangeQueue(opener, () => delivery.latest !== undefined, this.bell.ring);
    this.tally = new Tally(memory?.stats);
    this.schedule = new Schedule({ ...config, phases: opener.phases }, memory?.schedule);
  }

  get memory(): Memory {
    return { schedule: this.schedule.save(), stats: this.tally.stats };
  }

  stop(): void {
    this.isStopping = true;
    // At once, so that a job which is stopped along with the one ahead of it never starts.
    if (this.status === 'scheduled') this.setup.slots.release(this.grant);
    this.bell.ring();
  }

  /** Gives undefined if the job was stopped before it had a problem. */
  async run(): Promise<StopReason | undefined> {
    const { opener, slots, prepareWorkers } = this.setup;
    try {
      if (!(await this.takeSlot('plain'))) return undefined;
      const [found] = await Promise.all([this.find(), prepareWorkers()]);
      if (!found) return undefined;
      const startedAt = now();
      const session = await opener.open(found.problem, startedAt);
      return await this.solve((await this.changes.apply(session)) ?? session, startedAt);
    } finally {
      this.isStopping = true;
      slots.release(this.grant);
    }
  }

  private readonly grant = (): void => {
    this.status = 'active';
    this.bell.ring();
  };

  private async takeSlot(line: 'urgent' | 'plain'): Promise<boolean> {
    const since = now();
    this.status = 'scheduled';
    if (!this.isStopping) this.setup.slots.request(this.grant, line);
    const isActive = () => this.status === 'active';
    await this.bell.until(() => isActive() || this.isStopping);
    this.tally.addWait(now() - since);
    return isActive();
  }

  private async find(): Promise<{ problem: unknown } | undefined> {
    const problem = this.setup.find();
    if (!isPromise(problem)) return { problem };
    return Promise.race([
      problem.then((found: unknown) => ({ problem: found })),
      this.bell.until(() => this.isStopping).then(() => undefined),
    ]);
  }

  private async solve(first: Session, firstStart: number): Promise<StopReason> {
    const { changes } = this;
    const { isDaemon } = this.setup;
    for (let session = first, startedAt = firstStart; ; startedAt = now()) {
      const end = await this.round(session, startedAt).catch((error: unknown) => {
        // Some faults of a problem show only once it is scored.
        const isRefusal = error instanceof PlankilnError && !(error instanceof JobError) && changes.areUnpublished;
        if (isRefusal) return changes.takeBack(error);
        throw error;
      });
      if ('job' in end) session = end;
      else {
        // A daemon ends only by a stop, even if that comes as a round reaches its limit.
        const reason = isDaemon ? 'aborted' : end.reason;
        if (this.isStopping) return reason;
        const next = (await changes.apply(session, end.records)) ?? (isDaemon && (await this.idle(session, end)));
        if (!next) return reason;
        session = next;
      }
      if (this.isStopping && this.delivery.latest) return 'aborted';
    }
  }

  /** Gives the changed problem, or nothing if the job is stopped first. */
  private async idle(session: Session, { records }: Outcome): Promise<Session | undefined> {
    this.status = 'idle';
    this.setup.slots.release(this.grant);
    this.onIdle();
    // No worker is busy, but the job has not ended, so the process must stay.
    const keepAlive = setInterval(() => {}, LONGEST_TIMER);
    let next: Session | undefined;
    while (!next && !this.isStopping) {
      await this.bell.until(() => this.changes.areWaiting || this.isStopping);
      if (!this.isStopping) next = await this.changes.apply(session, records);
    }
    clearInterval(keepAlive);
    return next && (await this.takeSlot('urgent')) ? next : undefined;
  }

  /** Gives the changed problem if changes cut the round short. One that is refused does not disturb the search. */
  private async round(session: Session, startedAt: number): Promise<Outcome | Session> {
    const { changes, bell, delivery } = this;
    const job = this.schedule.nextRound(session.job, startedAt, changes.areUnpublished, (runs) => ({
      runs,
      changes: this.tally.stats.changes + changes.unpublishedCount,
      unassigned: countUnassigned(session.data, session.data.initial),
      get problem() {
        return ownSolution(session, session.job.records) as Problem<Schema>;
      },
    }));
    let next: Session | undefined;
    // A stop does not wait for a change to be built in. It falls back on the last solution without it.
    const isMuted = () => next !== undefined || (this.isStopping && changes.areUnpublished && !!delivery.latest);
    this.tally.beginRound();
    const launch = new Launch({ ...session, job }, this.eventsOf(session, isMuted), this.setup.threads);
    let isOver = false;
    const outcome = launch.outcome.finally(() => {
      isOver = true;
      bell.ring();
    });
    outcome.catch(() => {});

    const mustEnd = () => isOver || this.isStopping;
    while (!next && !mustEnd()) {
      // A round shows its own changes before it takes more, or a steady stream would starve the consumer.
      await bell.until(() => mustEnd() || (changes.areWaiting && !changes.areUnpublished));
      let snapshot: Snapshot | undefined;
      launch.requestSnapshot((given) => {
        snapshot = given;
        bell.ring();
      });
      await bell.until(() => mustEnd() || snapshot);
      if (!mustEnd()) next = await changes.apply(session, snapshot!.records);
    }
    launch.stop();
    const end = await outcome;
    this.tally.note(inOwnTerms(session, end).stats);
    return next ?? (isMuted() ? { ...end, reason: 'aborted' } : end);
  }

  private eventsOf(session: Session, isMuted: () => boolean): MonitorEvents {
    const { changes, tally, schedule } = this;
    const own = eventsFor(session, session.config, this.delivery.promises);
    return {
      ...own,
      onPhaseStart(event) {
        schedule.notePhase(event.phase);
        own.onPhaseStart?.(event);
      },
      onProgress(event) {
        tally.note(inOwnTerms(session, event).stats);
        own.onProgress?.(event);
      },
      onBestRecords: (records, progress) => {
        if (isMuted()) return;
        own.onBestRecords?.(records, progress);
        const held = changes.publish(session);
        const shown = inOwnTerms(session, progress);
        tally.note(shown.stats, held.length);
        const { stats } = tally;
        this.warnings = () => warningsOf(session, session.job.space, records, progress.score.feasible);
        this.delivery.offer(() => bestOf(session, records, { ...shown, stats }), held);
        this.bell.ring();
      },
    };
  }
}
