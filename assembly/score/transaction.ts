// Evaluating written changes on the network, then keeping or undoing them.
import { addWork, countCalculations, work } from '../runtime/counters';
import { scorerCommit, scorerMark, scorerPenalty, scorerPropagate, scorerRollback, scorerWrite } from '../runtime/host';
import { reallocate } from '../runtime/memory';
import {
  cellBytes,
  dropDrafts,
  hardLevelCount,
  levelCount,
  runStages,
  scoresInJavaScript,
  stageCount,
  trailDrafts,
  updateCostTables,
  updateShadows,
} from '../runtime/model';
import { markDirty } from '../solution/best';
import {
  cellOf,
  changeAt,
  changeCount,
  copyCells,
  recordOf,
  seenCellOf,
  settle,
  settledCount,
  truncateChanges,
} from '../solution/entities';
import { updateHolders } from '../solution/holders';
import { forgetTrail, logLength, reserve, trailLength, unwind, wideLength } from '../solution/trail';
import {
  addHard,
  addPendingToTotals,
  addSoft,
  applyViolationLog,
  charge,
  clearPending,
  cost,
  exitsEarlyAt,
  levelAt,
  setCost,
  setThreshold,
  stageAt,
  termAt,
} from './levels';
import { snapshotBytes, takeSnapshot } from './snapshots';

/** Followed by a snapshot of the score. */
@unmanaged
class Savepoint {
  words: usize;
  blocks: usize;
  entries: usize;
  changes: i32;
  settled: i32;
  scorer: i32;
  cost: f64;
}

let savepoints: usize = 0;
let capacity: i32 = 0;
let depth: i32 = 0;

/** Takes the penalties of a scorer in JavaScript, which has one penalty term for each hard level. */
export function readScorer(): void {
  reserve();
  for (let index = 0; index < levelCount(); index++) {
    const level = levelAt(index);
    const amount = <i64>scorerPenalty(index) - level.total - level.pending;
    if (index < hardLevelCount()) addHard(level, amount, charge(termAt(index), amount));
    else addSoft(level, amount);
  }
}

function evaluateInJavaScript(): bool {
  for (let index = settledCount; index < changeCount; index++) {
    const entity = changeAt(index);
    for (let cell = 0; cell < <i32>(cellBytes() >> 2); cell++) {
      if (cellOf(entity, cell) != seenCellOf(entity, cell)) scorerWrite(entity, cell, cellOf(entity, cell));
    }
  }
  for (let stage = 1; stage < stageCount(); stage++) {
    scorerPropagate(stage);
    readScorer();
    if (exitsEarlyAt(stageAt(stage - 1))) return false;
  }
  scorerPropagate(i32.MAX_VALUE);
  readScorer();
  updateShadows();
  return true;
}

/**
 * Scores the unsettled changes. Returns false if it gave up because their cost would exceed the threshold: they must
 * then be undone. After true they may also be settled or committed.
 */
@inline
export function evaluate(threshold: f64): bool {
  countCalculations(1);
  addWork(1 + changeCount - settledCount);
  setThreshold(threshold);
  if (scoresInJavaScript()) return evaluateInJavaScript();
  updateShadows();
  return runStages();
}

/** In full, for a check or a copy that must not show in the counters. */
export function evaluateUncounted(): void {
  const before = work;
  evaluate(Infinity);
  countCalculations(-1);
  addWork(<i32>(before - work));
}

export function evaluateAndSettle(): void {
  evaluate(Infinity);
  settle();
}

export function commit(): void {
  for (let index = 0; index < changeCount; index++) {
    const entity = changeAt(index);
    copyCells(recordOf(entity) + cellBytes(), recordOf(entity));
    markDirty(entity);
    updateHolders(entity);
    updateCostTables(entity);
  }
  addPendingToTotals();
  applyViolationLog();
  forgetTrail();
  close();
  if (scoresInJavaScript()) scorerCommit();
}

/** Goes back to the last commit. */
export function undo(): void {
  dropDrafts();
  unwind(0, 0, 0);
  close();
  if (scoresInJavaScript()) scorerRollback(0);
}

function close(): void {
  clearPending();
  setCost(0);
  truncateChanges(0, 0);
  depth = 0;
}

function savepointBytes(): usize {
  return offsetof<Savepoint>() + snapshotBytes();
}

function savepointAt(mark: i32): Savepoint {
  return changetype<Savepoint>(savepoints + <usize>(mark - 1) * savepointBytes());
}

/** Marks count from 1, in the order taken. */
export function save(): i32 {
  trailDrafts();
  if (depth == capacity) {
    capacity = 2 * capacity + 16;
    savepoints = reallocate(savepoints, <usize>depth * savepointBytes(), <usize>capacity * savepointBytes());
  }
  const point = savepointAt(++depth);
  point.words = trailLength();
  point.blocks = wideLength();
  point.entries = logLength();
  point.changes = changeCount;
  point.settled = settledCount;
  point.cost = cost;
  if (scoresInJavaScript()) point.scorer = scorerMark();
  takeSnapshot(changetype<usize>(point) + offsetof<Savepoint>());
  return depth;
}

/** The mark stays usable, and later ones do not. */
export function undoTo(mark: i32): void {
  const point = savepointAt(mark);
  dropDrafts();
  unwind(point.words, point.blocks, point.entries);
  truncateChanges(point.changes, point.settled);
  setCost(point.cost);
  const snapshot = changetype<usize>(point) + offsetof<Savepoint>();
  for (let index = 0; index < levelCount(); index++) {
    levelAt(index).pending = load<i64>(snapshot + ((<usize>index) << 3)) - levelAt(index).total;
  }
  depth = mark;
  if (scoresInJavaScript()) scorerRollback(point.scorer);
}

/** Drops the mark and later ones, and keeps the changes. */
export function release(mark: i32): void {
  depth = mark - 1;
}
