export { ConfigError, JobError, LimitError, ModelError, PlankilnError, ProblemError, ScoreCorruptionError } from './errors.js';
export * from './exact/index.js';
export * from './manager/index.js';
export * from './model/index.js';
export * from './score/index.js';
export * from './solver/index.js';
