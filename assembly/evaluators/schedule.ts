// Prices a move by the makespan of a schedule (scheduling/mirror.ts). Where the schedule knows every constraint, the records
// are written only for a new best solution. Elsewhere it screens its own moves, and the network has the last word.
import { Form, MOVE } from '../moves/descriptor';
import { addWork, countCalculations, work } from '../runtime/counters';
import { levelCount } from '../runtime/model';
import { MIRROR } from '../scheduling/mirror';
import { WORK_PER_CALCULATION } from '../scheduling/parameters';
import { assertsSteps, commitChecked, evaluateChecked, reportWrongPenalty } from '../score/assertions';
import { offerBest } from '../score/best-score';
import { clearPending, compareToBest, cost, isFeasible, levelAt, setCost } from '../score/levels';
import { evaluate } from '../score/transaction';
import { changeCount } from '../solution/entities';
import { DELTA } from './delta';
import { NETWORK } from './network';
import { Verdict } from './verdict';

/** How far the move in hand has come. */
enum Progress {
  NotOwn,
  Refused,
  Mirrored,
  Written,
}


@unmanaged
class Objective {
  /** The makespan takes `weight` for each unit, and `offset`, off a level. The weight is 0 if nothing charges for it. */
  level: i32;
  weight: f64;
  offset: f64;
  /** Whether the schedule knows every constraint. */
  isWhole: bool;
  progress: Progress;

  amountOf(makespan: f64): i64 {
    return <i64>nearest(this.weight * makespan);
  }

  /** The most that the other constraints are likely to win back. */
  sideCost(): f64 {
    if (this.isWhole) return 0;
    let sum = 0.0;
    for (let index = 0; index < levelCount(); index++) {
      const own = index == this.level ? this.weight * MIRROR.written + this.offset : 0;
      sum += levelAt(index).scale * abs(<f64>levelAt(index).total - own);
    }
    return sum;
  }
}

const OBJECTIVE = changetype<Objective>(memory.data(offsetof<Objective>(), 8));

export function setObjective(level: i32, weight: f64, offset: f64, isWhole: bool): void {
  OBJECTIVE.level = level;
  OBJECTIVE.weight = weight;
  OBJECTIVE.offset = offset;
  OBJECTIVE.isWhole = isWhole;
  MIRROR.isCurrent = false;
}

/** False once the network has scored a schedule otherwise than the schedule did. */
export function scheduleIsWhole(): bool {
  return OBJECTIVE.isWhole;
}

/** It has no state of its own, and stands at the address of its schedule. */
@unmanaged
export class ScheduleEvaluator<S> {
  private get schedule(): S {
    return changetype<S>(this);
  }

  evaluate(threshold: f64): Verdict {
    OBJECTIVE.progress = Progress.NotOwn;
    if (MOVE.form != Form.Rescheduling) return DELTA.evaluate(threshold);
    const schedule = this.schedule;
    const level = levelAt(OBJECTIVE.level);
    const unit = OBJECTIVE.weight * level.scale;
    const isKnown = unit > 0 && MIRROR.isFaithful && isFeasible();
    const workBefore = work;
    const isMade = schedule.tryMove(isKnown ? (threshold + OBJECTIVE.sideCost()) / unit : Infinity);
    addWork(1);
    countCalculations(1 + <i32>((work - workBefore) / WORK_PER_CALCULATION));
    OBJECTIVE.progress = Progress.Refused;
    if (!isMade) return Verdict.Rejected;

    const isPriced = isKnown && OBJECTIVE.isWhole && schedule.isSound;
    if (isPriced && !assertsSteps()) {
      OBJECTIVE.progress = Progress.Mirrored;
      level.pending = OBJECTIVE.amountOf(schedule.makespan - MIRROR.kept);
      setCost(unit * (schedule.makespan - MIRROR.kept + schedule.guide));
      return Verdict.Exact;
    }
    // The network charges from the solution in the records, which may lag behind.
    const lag = unit * (MIRROR.kept - MIRROR.written);
    OBJECTIVE.progress = Progress.Written;
    schedule.write();
    if (!evaluateChecked(isPriced ? Infinity : threshold + lag)) return Verdict.Rejected;
    if (isPriced && !this.networkAgrees())
      reportWrongPenalty(OBJECTIVE.level, level.total + OBJECTIVE.amountOf(schedule.makespan - MIRROR.written));
    setCost(isPriced ? unit * (schedule.makespan - MIRROR.kept + schedule.guide) : cost - lag);
    return Verdict.Exact;
  }

  private networkAgrees(): bool {
    const amount = OBJECTIVE.amountOf(this.schedule.makespan - MIRROR.written);
    for (let index = 0; index < levelCount(); index++)
      if (levelAt(index).pending != (index == OBJECTIVE.level ? amount : 0)) return false;
    return true;
  }

  commit(): bool {
    if (OBJECTIVE.progress == Progress.NotOwn) {
      MIRROR.isCurrent = false;
      return DELTA.commit();
    }
    const schedule = this.schedule;
    schedule.keep();
    MIRROR.kept = schedule.makespan;
    if (OBJECTIVE.progress == Progress.Mirrored) {
      levelAt(OBJECTIVE.level).pending = OBJECTIVE.amountOf(schedule.makespan - MIRROR.written);
      const isBest = compareToBest() < 0;
      clearPending();
      setCost(0);
      if (!isBest) return false;
      schedule.write();
      evaluate(Infinity);
      if (!this.networkAgrees()) OBJECTIVE.isWhole = false;
    }
    MIRROR.written = schedule.makespan;
    MIRROR.isFaithful = true;
    commitChecked();
    return offerBest();
  }

  rollback(): void {
    if (OBJECTIVE.progress == Progress.NotOwn) return DELTA.rollback();
    if (OBJECTIVE.progress != Progress.Refused) this.schedule.undo();
    if (changeCount != 0) NETWORK.rollback();
    clearPending();
    setCost(0);
  }
}
