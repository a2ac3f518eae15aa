export type { CalculatedScore, CalculatorOptions, IncrementalCalculator, LookUp } from './calculator.js';
export {
  average,
  connectedRanges,
  consecutive,
  count,
  countDistinct,
  loadBalance,
  max,
  min,
  overload,
  peakLoad,
  sum,
} from './collectors.js';
export type { Facts, Field, Id, Problem, ProblemRow, Schema, Solution, SolutionRow, TableName } from './data-types.js';
export type {
  Bool,
  Collector,
  ConnectedRange,
  Instant,
  Matrix,
  Members,
  Num,
  NumLike,
  RangeGap,
  Refs,
  Row,
  Run,
  RunGap,
  Spans,
  Text,
} from './expression-types.js';
export {
  bool,
  date,
  decimal,
  id,
  indexIn,
  instant,
  int,
  inverseOf,
  listVariable,
  matrix,
  nextIn,
  nullable,
  ownerOf,
  pinned,
  pinnedPrefix,
  previousIn,
  ref,
  refs,
  shadow,
  text,
  variable,
} from './fields.js';
export { defineModel, type AnyModel, type Model, type SchemaOf } from './model.js';
export type { Builder, Constraint, Level, Stream } from './stream-types.js';
export { calendar, type Calendar } from './working-time.js';
export { typedBy } from './typed.js';
