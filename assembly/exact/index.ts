export { bound as nodeBound, cutoff, isCutAt, openBounds, raiseBound } from './bounds';
export {
  childValue,
  SELECT_AT_RANDOM,
  SELECT_BEST_SCORE,
  SELECT_BY_HOST,
  SELECT_BY_RELAXATION,
  SELECT_BY_WEIGHTED_DEGREE,
  SELECT_IN_ORDER,
  SELECT_SMALLEST_DOMAIN,
  setChildKey,
  setShares,
} from './branching';
export { addItem, openCapacity } from './capacity';
export { addDecision, decisionAt, hasColumn, isUndecided, openDecisions, setScheme } from './decisions';
export { openFiltering } from './filtering';
export { addNode, boundOfNode, popNode, pushNode, waitingCount, writePath } from './frontier';
export { childTop, nodeDepth, openPath, pathSteps, stepDecision, stepOwner, stepValue } from './path';
export { runPolish, startPolish } from './polish';
export { addEntry, addRow, addTerm, openRows, removeColumn } from './rows';
export * from './search';
export { mayEndSequence, sequenceOwner } from './sequences';
