export type { Choice, ListPosition } from './decisions.js';
export { describePlan } from './describe-plan.js';
export { diff, type AssignmentChange, type Diff, type DiffOptions } from './diff.js';
export { explain, type ConstraintTotal, type ExplainOptions, type Explanation, type Match } from './explain.js';
export type { Indictment } from './indictments.js';
export { recommend, type Placement, type Recommendation, type RecommendOptions } from './recommend.js';
export type { Justification, RowRef } from './rows.js';
export { compareScores, parseScore, type Score } from './score.js';
export type { ConstraintChange } from './totals.js';
