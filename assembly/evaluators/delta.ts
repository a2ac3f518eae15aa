// Prices a change or a swap before anything is written, and passes on to the network what it cannot decide.
// Where it covers every constraint, a move stays unapplied until it is committed, so rolling it back is free.
import { Form, MOVE } from '../moves/descriptor';
import { writeMove } from '../moves/write';
import { addWork, countCalculations } from '../runtime/counters';
import { setInt } from '../runtime/memory';
import { cellBytes, levelCount, runStages, updateCostTables } from '../runtime/model';
import { assertsMoves, checkStep, evaluateChecked } from '../score/assertions';
import { offerBest } from '../score/best-score';
import { useExactExits } from '../score/exits';
import { useLexicalCosts } from '../score/hard-constraints';
import { clearPending, levelAt, setCost, setThreshold, takeTriedAsPending } from '../score/levels';
import { evaluate } from '../score/transaction';
import { markDirty } from '../solution/best';
import { cellOf, changeCount, recordOf } from '../solution/entities';
import { updateHolders } from '../solution/holders';
import { forgetTrail } from '../solution/trail';
import { cellFor, hasSibling, siblingOf } from '../solution/variables';
import { assertDelta } from './delta-assertions';
import {
  commitChange,
  commitSwap,
  deltaHasExact,
  deltaIsWhole,
  deltaPostponesStages,
  runDelta,
  usesDelta,
  weightedDeltaCost,
} from './delta-holes';
import { NETWORK } from './network';
import { Verdict } from './verdict';

enum Stages {
  All,
  Immediate,
  Postponed,
}


@unmanaged
export class DeltaEvaluator {
  /** Whether the cost is the exact change of the first level, and not a weighted sum. */
  isExact: bool;
  /** Whether the search can do without seeing a move's cells and stages until it commits the move. */
  mayPostpone: bool;
  /** Those of the network that run. */
  stages: Stages;


  @inline evaluate(threshold: f64): Verdict {
    const verdict = this.evaluateUnwritten(threshold);
    if (verdict == Verdict.Unknown) {
      if (!writeMove()) return Verdict.NotDoable;
      // With stages postponed the score is incomplete, but `assertDelta` has checked the move already.
      const isEvaluated = assertsMoves() && !this.isPostponing() ? evaluateChecked(threshold) : evaluate(threshold);
      return isEvaluated ? Verdict.Exact : Verdict.Rejected;
    }
    countCalculations(1);
    addWork(1);
    return verdict;
  }


  @inline private evaluateUnwritten(threshold: f64): Verdict {
    if (!usesDelta() || threshold == Infinity) return Verdict.Unknown;
    if (assertsMoves()) assertDelta();
    const isExact = deltaHasExact() && this.isExact;
    const verdict = runDelta(isExact, threshold);
    if (verdict != Verdict.Exact) return verdict;
    if (!(deltaIsWhole() || deltaPostponesStages()) || !this.mayPostpone || isExact != this.isExact)
      return Verdict.Unknown;
    setCost(isExact ? <f64>levelAt(0).tried : weightedDeltaCost());
    if (isExact) takeTriedAsPending();
    if (deltaIsWhole()) return Verdict.Exact;
    this.stages = Stages.Immediate;
    return Verdict.Unknown;
  }


  @inline private isPostponing(): bool {
    return deltaPostponesStages() && this.stages != Stages.All;
  }


  @inline commit(): bool {
    if (deltaIsWhole() && changeCount == 0 && this.mayPostpone) {
      commitUnapplied();
      return offerBest();
    }
    if (this.isPostponing()) {
      // The postponed stages add their amounts themselves.
      if (this.isExact)
        for (let index = 0; index < levelCount(); index++) levelAt(index).pending -= levelAt(index).tried;
      this.stages = Stages.Postponed;
      setThreshold(Infinity);
      runStages();
      this.stages = Stages.All;
    }
    return NETWORK.commit();
  }


  @inline rollback(): void {
    if (changeCount != 0) {
      if (deltaPostponesStages()) this.stages = Stages.All;
      NETWORK.rollback();
    } else if (deltaIsWhole()) {
      clearPending();
      setCost(0);
    }
  }
}

export const DELTA = changetype<DeltaEvaluator>(memory.data(offsetof<DeltaEvaluator>(), 8));

/** A search that uses this evaluator starts with it. With `isExact`, the cost is the change of the first level alone. */
export function beginDelta(isExact: bool, mayPostpone: bool): void {
  DELTA.isExact = isExact;
  DELTA.mayPostpone = mayPostpone;
  if (isExact) useExactExits();
  else useLexicalCosts();
}

/** The network asks this before each stage. */
export function runsStage(isPostponed: bool): bool {
  return DELTA.stages != (isPostponed ? Stages.Immediate : Stages.Postponed);
}

function settleCell(entity: i32, cell: i32, value: i32): void {
  setInt(recordOf(entity), cell, value);
  setInt(recordOf(entity) + cellBytes(), cell, value);
}

function commitUnapplied(): void {
  const variable = MOVE.variable;
  const first = MOVE.entity;
  const second = MOVE.operand;
  if (MOVE.form == Form.Change) {
    commitChange(variable.index, first, second, 0);
    settleCell(first, cellFor(variable), second);
  } else {
    commitSwap(first, second, 0);
    let index = 0;
    do {
      const cell = cellFor(siblingOf(variable, index));
      const value = cellOf(first, cell);
      settleCell(first, cell, cellOf(second, cell));
      settleCell(second, cell, value);
    } while (hasSibling(variable, ++index));
    markDirty(second);
    updateHolders(second);
    updateCostTables(second);
  }
  markDirty(first);
  updateHolders(first);
  updateCostTables(first);
  forgetTrail();
  clearPending();
  setCost(0);
  checkStep();
}
