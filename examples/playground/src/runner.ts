// Runs solves and races in workers, and passes edits to them.
import { createSolverManager } from 'plankiln';
import type { Problem, Schema, SolverConfig, SolverJob } from 'plankiln';
import type { Backend } from './lanes.js';
import { showRunning, showStatus, startProgress } from './progress.js';
import { checkConfig } from './settings.js';
import type { Stage } from './stage.js';
import type { Edit } from './views/view.js';

const RACE_TIME = '6s';

function edited(solution: Problem<Schema>, edits: readonly Edit[]): Problem<Schema> {
  const copy = structuredClone(solution);
  for (const { table, id, fields } of edits) {
    const rows = copy[table] as readonly Pick<Edit, 'id'>[];
    const row = rows.find((row) => row.id === id);
    Object.assign(row!, fields);
  }
  return copy;
}

export class Runner {
  /** One for a solve, and two for a race. The board shows the first. */
  #jobs: SolverJob<Schema>[] = [];
  #ended: Promise<void> = Promise.resolve();
  /** While an edit is on its way to the solver, solutions from before it would undo it on the screen. */
  #isEditing = false;

  constructor(
    private readonly stage: Stage,
    private readonly onError: (error: unknown) => void,
  ) {}

  get isRunning(): boolean {
    return this.#jobs.length > 0;
  }

  async stop(): Promise<void> {
    for (const job of this.#jobs) void job.terminateEarly();
    await this.#ended;
  }

  /** Goes on from the plan on the screen. */
  async solve(): Promise<void> {
    const config = await this.#prepare();
    this.#start(this.stage.latest, config, [config.backend ?? 'wasm']);
  }

  /** Both back ends get the unsolved problem, the same settings and a worker each. */
  async race(): Promise<void> {
    const config = { ...(await this.#prepare()), termination: { time: RACE_TIME } };
    this.#start(this.stage.source.instance.problem, config, ['wasm', 'js']);
  }

  /** A solve takes the edits as it runs. Otherwise a new one starts from the edited plan. */
  async edit(edits: readonly Edit[]): Promise<void> {
    if (edits.length === 0) return;
    const solution = edited(this.stage.shown.solution, edits);
    this.stage.show(solution);
    if (this.#jobs.length === 1 && (await this.#send(this.#jobs[0]!, edits))) return;
    await this.stop();
    this.stage.show(solution);
    await this.solve();
  }

  /** False if the job ended before it could take the edits. */
  async #send(job: SolverJob<Schema>, edits: readonly Edit[]): Promise<boolean> {
    this.#isEditing = true;
    try {
      await job.change(...edits.map((edit) => ({ type: 'update' as const, ...edit })));
      return true;
    } catch (error) {
      if (error instanceof Error && error.name === 'JobError') return false;
      throw error;
    } finally {
      this.#isEditing = false;
      if (job.best) this.stage.offer(job.best.solution);
    }
  }

  async #prepare(): Promise<SolverConfig> {
    await this.stop();
    const config = await checkConfig(this.stage.source.instance.model);
    this.stage.weights = config.weights;
    return config;
  }

  #start(problem: Problem<Schema>, config: SolverConfig, backends: readonly Backend[]): void {
    const manager = createSolverManager(this.stage.source.instance.model, config, { parallelism: backends.length });
    const report = startProgress(backends);
    this.#jobs = backends.map((backend, lane) => {
      const job: SolverJob<Schema> = manager.solveAndListen(backend, problem, {
        backend,
        onBest: (best) => lane === 0 && !this.#isEditing && this.stage.offer(best.solution),
        // The job's own figures run on through edits, where those of an event start again.
        onProgress: ({ score }) => report(backend, 'Solving', score, job.stats),
        onFinal: ({ score, reason }) => {
          this.stage.catchUp();
          report(backend, reason === 'aborted' ? 'Stopped' : `Ended (${reason})`, score, job.stats);
        },
        onError: (error) => {
          showStatus('Failed');
          this.onError(error);
        },
      });
      return job;
    });
    showRunning(true);
    this.#ended = Promise.allSettled(this.#jobs.map(({ result }) => result)).then(() => {
      this.#jobs = [];
      showRunning(false);
      return manager.close();
    });
  }
}
