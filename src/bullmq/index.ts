export { createSolverQueue, type QueuedJob, type QueuedJobOptions, type SolverQueue } from './queue.js';
export type { QueueOptions } from './redis.js';
export { startQueueWorker, type QueueWorker, type QueueWorkerOptions } from './worker.js';
