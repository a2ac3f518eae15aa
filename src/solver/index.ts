export { configSchema, type SolverConfig } from './config/config.js';
export { deriveConfig, validateConfig, type ConfigOverrides } from './config/validate.js';
export type { Duration } from './duration.js';
export type { BestEvent, PhaseStats, Progress, Result, Stats, StepEvent, StopReason } from './events.js';
export type { Phase } from './phases/index.js';
export type { MoveConfig } from './phases/moves.js';
export { createSolver, solve, type Solver } from './solver.js';
export type { Condition, Termination } from './terminations/config.js';
