// The part of a solve that knows the model and the user's rows: before the search, and after it.
import type { Schema, Solution } from '../model/index.js';
import type { ModelNode } from '../model/nodes.js';
import { hasListsOrShadows, planModel } from '../plan/planner.js';
import { decodeRecords, encodeRecords } from '../plan/records.js';
import type { Scorer } from '../plan/scorer.js';
import { spaceOf } from '../plan/space.js';
import { loadProblem } from '../problem/load.js';
import { toSolution } from '../problem/solution.js';
import { withCalculator } from '../score/calculator/levels.js';
import type { Scoring } from '../score/planning.js';
import { KernelCorruption } from '../wasm/kernel.js';
import type { SolverConfig } from './config/config.js';
import { phasesOf, terminationsOf } from './config/validate.js';
import type { BestEvent, Listeners, SolveProgress, SolveResult, SearchListeners } from './events.js';
import { kernelFor, type Job } from './job.js';
import type { MonitorEvents } from './monitor.js';
import { neighboursOf } from './nearby.js';
import { phaseType } from './phases/index.js';
import { runJob, type RunEvents } from './run.js';

export interface Session extends Scoring {
  readonly job: Job;
}

export async function openSession(
  model: ModelNode,
  problem: unknown,
  config: SolverConfig,
  startedAt: number,
): Promise<Session> {
  // Read before any wait, so that the caller may change the problem once the call returns.
  const data = loadProblem(model.schema, problem);
  const lists = hasListsOrShadows(model) ? await import('../wasm/list-part.js') : undefined;
  const { termination, seed, backend, assertions, weights, maxMemoryBytes, bestInterval, threads } = config;
  const plan = withCalculator(model, (lists?.buildPlan ?? planModel)(model, data, { weights }));
  const scoring = { model, data, weights, plan };
  const openPart = (part: unknown, own: SolverConfig['phases']) => {
    const alone = { ...config, phases: own, termination: undefined, threads: undefined };
    return openSession(model, part, alone, startedAt);
  };
  const prepared = phasesOf(config, model).map(async ([phase, setting]) => ({
    type: phase.type,
    termination: phase.termination,
    options: await phaseType(phase.type).prepare(phase, { ...setting, ...scoring, openPart }),
  }));
  const phases = await Promise.all(prepared);
  const job: Job = {
    plan,
    space: spaceOf(plan, data),
    records: encodeRecords(plan, data.initial),
    neighbours: lists ? neighboursOf(config, scoring, lists) : new Map(),
    phases,
    startedAt,
    termination,
    seed,
    backend,
    assertions,
    maxMemoryBytes,
    bestInterval,
    threads,
  };
  return { ...scoring, job };
}

export function solutionOf({ data, plan }: Scoring, records: Int32Array): Solution<Schema> {
  return toSolution(data, decodeRecords(plan, data, records)) as Solution<Schema>;
}

/** Its solution is made when it is first read. */
export function bestEvent<P extends SolveProgress>(
  session: Session,
  records: Int32Array,
  progress: P,
): P & BestEvent<Schema> {
  let solution: Solution<Schema> | undefined;
  return {
    ...progress,
    get solution() {
      return (solution ??= solutionOf(session, records));
    },
  };
}

/** Each event goes to the configuration's listener and to those of the user's own conditions. */
export function eventsFor(session: Session, config: SolverConfig): MonitorEvents {
  const conditions = terminationsOf(config).flatMap(([{ when }]) => (typeof when === 'object' ? [when] : []));
  const hearers: Listeners<Schema>[] = [...new Set([config, ...conditions])];
  const toAll = (name: keyof SearchListeners) =>
    hearers.some((hearer) => hearer[name])
      ? (event: object) => hearers.forEach((hearer) => hearer[name]?.(event as never))
      : undefined;
  const onBestRecords: MonitorEvents['onBestRecords'] = (records, progress) => {
    for (const hearer of hearers) hearer.onBest?.(bestEvent(session, records, progress));
  };
  const names = ['onStart', 'onPhaseStart', 'onStep', 'onProgress', 'onPhaseEnd', 'onEnd'] as const;
  return {
    ...Object.fromEntries(names.map((name) => [name, toAll(name)])),
    onBestRecords: hearers.some(({ onBest }) => onBest) ? onBestRecords : undefined,
  };
}

/** Only a model with a calculator has one. */
export async function calculatorOf(session: Session): Promise<Scorer | undefined> {
  return session.model.calculator && (await import('../score/scoring.js')).scorerFor(session, session.job.records);
}

/** Puts a failed assertion in the model's terms. */
export async function explained(session: Session, error: unknown): Promise<unknown> {
  if (!(error instanceof KernelCorruption)) return error;
  return (await import('../score/director/lent.js')).explainCorruption(session, error);
}

export async function runSession(session: Session, events: RunEvents): Promise<SolveResult<Schema>> {
  const { job } = session;
  try {
    const kernel = await kernelFor(job, await calculatorOf(session));
    const { records, score, reason, stats } = await runJob(job, kernel, events);
    return { solution: solutionOf(session, records), score, reason, stats };
  } catch (error) {
    throw await explained(session, error);
  }
}
