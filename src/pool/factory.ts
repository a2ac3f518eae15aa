// What the pool needs of a worker. These types name no module of Node's, since users' programs reach them.

export interface WebWorker {
  postMessage(message: unknown): void;
  addEventListener(type: 'message' | 'error', listener: (event: object) => void): void;
  terminate(): unknown;
}

export interface NodeWorker {
  postMessage(message: unknown): void;
  on(type: 'message' | 'error' | 'exit', listener: (value: unknown) => void): unknown;
  ref(): void;
  unref(): void;
  terminate(): unknown;
}

/**
 * Starts a Web Worker, or a `Worker` of node:worker_threads, that runs the module `plankiln/worker`.
 * @example () => new Worker('/assets/plankiln-worker.js', { type: 'module' })
 */
export type WorkerFactory = () => WebWorker | NodeWorker;
