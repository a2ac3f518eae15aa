import { Worker } from 'node:worker_threads';
import { onTestFinished } from 'vitest';
import { createSolverManager } from '../../src/index.js';

export const ENDLESS = { termination: { diminishedReturns: false } };

export const turn = () => new Promise((resolve) => setTimeout(resolve, 1));

export async function until(condition) {
  while (!(await condition())) await turn();
}

/** A worker factory that remembers its workers, and the tasks that were sent to them. */
export function watchedWorkers() {
  const workers = [];
  const tasks = [];
  function worker() {
    const made = new Worker(new URL('../../dist/worker.js', import.meta.url));
    const post = made.postMessage.bind(made);
    made.tasks = [];
    made.postMessage = (message) => {
      post(message);
      if (message.kind === 'start') for (const list of [tasks, made.tasks]) list.push(message.name);
    };
    workers.push(made);
    return made;
  }
  return { worker, workers, tasks };
}

/** It is closed when the test ends. */
export function managerOf(model, config = {}, options = {}) {
  const manager = createSolverManager(model, config, options);
  onTestFinished(() => manager.close());
  return manager;
}
