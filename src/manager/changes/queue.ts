// Changes on their way: waiting, then applied, then held by a best solution.
import { decodeRecords, encodeRecords } from '../../plan/records.js';
import type { Steps } from '../../problem/steps.js';
import { solutionOf } from '../../scoring/solution.js';
import { deriveConfig } from '../../solver/config/validate.js';
import { Slicer } from '../../solver/slicer.js';
import { deferred, type Deferred } from '../deferred.js';
import type { Opener, RoundSession as Session } from '../replanning.js';
import type { Row } from './carry.js';
import { Draft } from './draft.js';
import { FaultFinder } from './faults.js';
import { checkChanges, copyChanges } from './shape.js';
import type { JobChange } from './types.js';

interface Request extends Deferred<void> {
  readonly changes: readonly JobChange[];
  /** It was in a batch that failed later, so it must be tried by itself. */
  readonly isSuspect?: boolean;
}

interface State {
  readonly session: Session;
  readonly records: Int32Array;
  /** Those that it is the first to hold. */
  readonly requests: readonly Request[];
}

export class ChangeQueue {
  private waiting: Request[] = [];
  private slicer = new Slicer();
  /** Applied, but in no best solution yet. */
  private change: { readonly before: State; readonly after: State } | undefined;

  constructor(
    private readonly opener: Opener,
    /** Until the job has shown a solution, there is no plan for a replan to keep. */
    private readonly hasPlan: () => boolean,
    private readonly onAdd: () => void,
  ) {}

  get areWaiting(): boolean {
    return this.waiting.length > 0;
  }

  get unpublishedCount(): number {
    return this.change?.after.requests.length ?? 0;
  }

  get areUnpublished(): boolean {
    return this.change !== undefined;
  }

  add(changes: readonly unknown[]): Promise<void> {
    const request = { ...deferred(), changes: checkChanges(changes) };
    this.waiting.push(request);
    this.onAdd();
    return request.promise;
  }

  /** Applies what waits to a solution, and rejects what does not fit. Undefined if nothing is left of it. */
  async apply(session: Session, records = session.job.records): Promise<Session | undefined> {
    const before = { session, records, requests: [] };
    this.slicer = new Slicer();
    while (this.areWaiting) {
      const batch = this.waiting.splice(0, this.waiting[0]!.isSuspect ? 1 : Infinity);
      const after = await this.applySound(before, before, batch);
      if (after === before) continue;
      this.change = { before, after };
      return after.session;
    }
    return undefined;
  }

  /** Gives the changes that a best solution of this session is the first to hold. */
  publish(session: Session): readonly Deferred<void>[] {
    if (this.change?.after.session !== session) return [];
    const { requests } = this.change.after;
    this.change = undefined;
    return requests;
  }

  /** The changed problem has failed. Gives the one before it. */
  takeBack(error: unknown): Session {
    const { before, after } = this.change!;
    const { session, records } = before;
    const { plan, data } = session;
    const batch = after.requests;
    this.change = undefined;
    if (batch.length === 1) batch[0]!.reject(error);
    else this.waiting = [...batch.map((request) => ({ ...request, isSuspect: true })), ...this.waiting];
    return { ...session, job: { ...session.job, records: encodeRecords(plan, decodeRecords(plan, data, records)) } };
  }

  discard(error: Error): void {
    for (const request of [...(this.change?.after.requests ?? []), ...this.waiting.splice(0)]) request.reject(error);
    this.change = undefined;
  }

  /**
   * A sound batch is loaded once. One that fails loses the requests whose faults show by themselves, and is loaded
   * again. Only for a fault that shows in the whole problem is it halved, until the request is found.
   */
  private async applySound(first: State, state: State, batch: readonly Request[], isSifted = false): Promise<State> {
    if (batch.length === 0) return state;
    try {
      return await this.applyAll(first, state, batch);
    } catch (error) {
      if (batch.length === 1) {
        batch[0]!.reject(error);
        return state;
      }
      const rest = isSifted ? batch : await this.slicer.run(sift(state.session, batch));
      if (rest.length < batch.length) return this.applySound(first, state, rest, true);
      const half = batch.length >> 1;
      return this.applySound(
        first,
        await this.applySound(first, state, batch.slice(0, half), true),
        batch.slice(half),
        true,
      );
    }
  }

  private async applyAll(first: State, state: State, batch: readonly Request[]): Promise<State> {
    const { opener, slicer } = this;
    const before = () => opener.planOf(first.session, first.records);
    let weights = state.session.weights ?? {};
    function* edit(): Steps<Row> {
      const solution = state === first ? before() : solutionOf(state.session, state.records);
      const draft = new Draft(state.session.ownData, solution);
      for (const change of batch.flatMap(({ changes }) => copyChanges(changes))) {
        yield;
        if (change.type === 'reweight') weights = deriveConfig({ weights }, { weights: change.weights }).weights!;
        else draft.apply(change);
      }
      return yield* draft.finish();
    }
    const problem = await slicer.run(edit());
    await slicer.pause();
    const session = await opener.open(problem, undefined, this.hasPlan() ? before : undefined, weights);
    return { session, records: session.job.records, requests: state.requests.concat(batch) };
  }
}

/** Rejects the requests whose faults show by themselves, and gives the others. */
function* sift({ ownData }: Session, batch: readonly Request[]): Steps<Request[]> {
  const finder = new FaultFinder(
    ownData,
    batch.flatMap(({ changes }) => changes),
  );
  const rest: Request[] = [];
  for (const request of batch) {
    yield;
    try {
      finder.check(request.changes);
      rest.push(request);
    } catch (error) {
      request.reject(error);
    }
  }
  return rest;
}
