// What the host calls, and the operators that the linker copies into a model's code.
// The index.ts of each folder is an entry too. What is exported here is in the base pack, which is always loaded.
export { countOwnStep } from './classic/index';
export { countTreeEffort } from './exact/search';
export { awaitsList } from './lists/store';
export {
  limitAfter,
  forgetScreenedCost,
  noteReached,
  screenChange,
  screenedCost,
  screenSwap,
  wholeLimitAfter,
} from './moves/screen';
export * from './moves/selectors';
export * from './search/construction';
export { copyRecords, decisionCellsOf, writeFirstRecords } from './search/records';
export { replay } from './search/replay';
export { randomFraction, seedRandom } from './search/random';
export * from './search/assertions';
export {
  beginSlice,
  commitChecked,
  counter,
  DONE,
  forceBest,
  loadRecords,
  offerBest,
  PAUSED,
  restoreBest,
  setTargetOf,
  TARGET,
  useTarget,
} from './search/progress';

export * from './score/bits';
export { runsStage } from './score/deferred';
export * from './score/exits';
export * from './score/facts';
export * from './score/group';
export { holdMoves } from './score/held';
export * from './score/join';
export * from './score/levels';
export * from './score/peak';
export * from './score/ranges';
export * from './score/rules';
export * from './score/runs';
export * from './score/source';
export * from './score/table';
export * from './score/tree';
export { commit, price, priceAndSettle, release, save, undo, undoTo } from './score/transaction';

export { bestRecords } from './store/best';
export {
  assign,
  cellOf,
  changeAt,
  changeCount,
  RECORD_TRAILER_BYTES,
  recordOf,
  seenCellOf,
  settledCount,
} from './store/entities';
export { trackHolders, trackOccupants } from './store/holders';
export { allocate, LAYOUT_START, openHeap } from './store/memory';
export { growTrail, ledgerTop, reserve, trailTop, wideTop, write, writeLong } from './store/trail';
export { addVariable, openVariables, setChoices, setTimeline } from './store/variables';
