export type { Choice, ListPosition } from './decisions.js';
export { describePlan } from './describe-plan.js';
export { diff, type AssignmentChange, type Diff, type DiffOptions } from './diff.js';
export type { ConstraintDifference, CorruptionAnalysis } from './director/corruption.js';
export {
  createScoreDirector,
  type DoneMove,
  type ListDestination,
  type ListRange,
  type Move,
  type PhaseDirector,
  type ScoreDirector,
  type ScoreDirectorOptions,
} from './director/index.js';
export { explain, type ConstraintTotal, type ExplainOptions, type Explanation, type Match } from './explain.js';
export type { RowKey } from './find.js';
export type { Indictment } from './indictments.js';
export { profileConstraints, type ConstraintTime, type Profile, type ProfileOptions } from './profile.js';
export { recommend, type Placement, type Recommendation, type RecommendOptions } from './recommend.js';
export type { Justification, RowRef } from './rows.js';
export type { ConstraintChange } from './totals.js';
