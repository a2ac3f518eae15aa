// What a program needs to model and solve. Whatever this reaches by static imports is in every user's bundle.
export { ConfigError, LimitError, ModelError, PlankilnError, ProblemError, ScoreCorruptionError } from './errors.js';
export * from './model/index.js';
export { compareScores, parseScore, type Score } from './score/score.js';
export * from './solver/index.js';
