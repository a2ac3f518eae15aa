import type { Model, Problem, Schema } from '../model/index.js';
import { modelNode } from '../model/model.js';
import type { SpeltWeights } from '../model/name-types.js';
import { withLevels } from '../plan/lower/weights.js';
import { now } from '../pool/clock.js';
import type { Threads } from '../pool/protocol.js';
import { copyProblem } from '../problem/load.js';
import type { SolverConfig } from './config/config.js';
import { deriveConfig, validateConfig, type ConfigOverrides } from './config/validate.js';
import type { SolveResult } from './events.js';
import { ListenerPromises } from './listener-promises.js';
import { eventsFor, openCopy, runSession } from './session.js';
import { Interruption, Slicer } from './slicer.js';
import { timeLimitOf } from './terminations/limits.js';

/** A model with a checked configuration. It keeps no state, so it can run many solves, also at once. */
export interface Solver<S extends Schema> {
  readonly config: SolverConfig<S>;
  /** The overrides hold for this solve alone. */
  solve(problem: Problem<S>, overrides?: ConfigOverrides<S, number | string>): Promise<SolveResult<S>>;
  /** A solver that differs from this one, which stays as it is. */
  derive(overrides: ConfigOverrides<S, number | string>): Solver<S>;
}

/** The pool is loaded when the first task starts. */
export function sharedThreads(worker: SolverConfig['worker']): Threads {
  return { start: async (...task) => (await import('../pool/pool.js')).sharedPool(worker).start(...task) };
}

/**
 * Searches for the best solution. The problem is not changed, and the event loop keeps running.
 * @example const { solution, score } = await solve(model, problem, { termination: { time: '10s' } });
 */
export async function solve<S extends Schema, Known extends string = string, Names extends string = never>(
  model: Model<S, Known>,
  problem: NoInfer<Problem<S>>,
  options: NoInfer<SolverConfig<S, number | string>> & SpeltWeights<Names, Known> = {},
): Promise<SolveResult<S>> {
  const startedAt = now();
  const node = modelNode(model);
  const config = validateConfig(options, model) as SolverConfig;
  const promises = new ListenerPromises();
  const phases = config.phases?.map((phase) => promises.watching(phase));
  const signal = {
    get aborted() {
      return promises.hasFailed || config.signal?.aborted === true;
    },
  };
  const slicer = new Slicer(() => signal.aborted || now() - startedAt >= timeLimitOf(config.termination));
  const leveled = withLevels(node, config.weights);
  const copy = copyProblem(leveled.schema, problem);
  let result: SolveResult<Schema>;
  try {
    const session = await openCopy(leveled, copy, phases ? { ...config, phases } : config, startedAt, slicer);
    const events = { ...eventsFor(session, config, promises), signal, threads: sharedThreads(config.worker) };
    result = await runSession(session, events, slicer);
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    const end = { reason: signal.aborted ? 'aborted' : 'time limit', seconds: (now() - startedAt) / 1000 } as const;
    result = (await import('./unscored.js')).endUnscored(leveled, copy, config, end, promises);
  }
  await promises.finish();
  return result as SolveResult<S>;
}

/**
 * Checks a configuration once, for many solves.
 * @example const { score } = await createSolver(model, { termination: { time: '10s' } }).solve(problem, { seed: 2 });
 */
export function createSolver<S extends Schema, Known extends string = string, Names extends string = never>(
  model: Model<S, Known>,
  config: NoInfer<SolverConfig<S, number | string>> & SpeltWeights<Names, Known> = {},
): Solver<S> {
  modelNode(model);
  const base = validateConfig(config, model);
  return Object.freeze<Solver<S>>({
    config: base,
    solve: async (problem, overrides = {}) => solve(model, problem, deriveConfig(base, overrides)),
    derive: (overrides) => createSolver(model, deriveConfig(base, overrides)),
  });
}
