// Where hard constraints are not all understood, decoding writes each task as it goes, and has the network confirm its start.
import { addWork } from '../../runtime/counters';
import { hardLevelCount } from '../../runtime/model';
import { levelAt } from '../../score/levels';
import { evaluate, evaluateAndSettle, release, save, undoTo } from '../../score/transaction';
import { assignIfPermitted } from '../../solution/assign';
import { assign, NONE } from '../../solution/entities';
import { siblingOf } from '../../solution/variables';
import { NEVER } from '../mirror';
import * as tuned from '../parameters';
import { earliestStart } from './placing';
import { Task, TASKS } from './tasks';

export function writeStart(row: i32, start: i32): void {
  assign(TASKS.variable.first + row, TASKS.variable.cell, start);
}

export function writeMode(row: i32, mode: i32): void {
  for (let index = 0; index < TASKS.variable.siblings; index++) {
    const sibling = siblingOf(TASKS.variable, index);
    if (sibling != TASKS.variable) assignIfPermitted(sibling, sibling.first + row, TASKS.codeOf(mode, index));
  }
}

function hardPenalty(): i64 {
  let sum: i64 = 0;
  for (let index = 0; index < hardLevelCount(); index++) sum += levelAt(index).pending;
  return sum;
}

function penaltyAt(row: i32, start: i32): i64 {
  const mark = save();
  writeStart(row, start);
  evaluate(Infinity);
  const penalty = hardPenalty();
  undoTo(mark);
  release(mark);
  return penalty;
}

/** The first time after this one at which a placed task ends, or NEVER. */
function nextEnd(time: i32): i32 {
  let next = NEVER;
  for (let row = 0; row < TASKS.count; row++) {
    const task = TASKS.at(row);
    const end = task.isPlaced ? task.start + TASKS.modeAt(task.mode).length : NEVER;
    if (end > time) next = min(next, end);
  }
  addWork(TASKS.count / tuned.STEPS_PER_WORK);
  return next;
}

/** Between a start that is worse and one that has this penalty. One test shows that the latter is the first, as is usual. */
function firstAsGood(row: i32, task: Task, worse: i32, good: i32, penalty: i64): i32 {
  for (let tried = good - 1; tried > worse; tried = (worse + good) >> 1) {
    const fits = earliestStart(TASKS.modeAt(task.mode), tried, false) == tried;
    if (fits && penaltyAt(row, tried) <= penalty) good = tried;
    else worse = tried;
  }
  return good;
}

/** Writes and returns the first start from this one on that breaks nothing, or else the one tried that breaks least. */
export function confirmStart(row: i32, task: Task, first: i32): i32 {
  writeMode(row, task.mode);
  evaluateAndSettle();
  const before = hardPenalty();
  let best = first;
  let least = penaltyAt(row, first);
  let worse = first;
  for (let tried = first, turn = 1; least > before && turn <= tuned.MOST_STARTS_TRIED && tried < task.highest; turn++) {
    const reach = tried - first + 1;
    const end = nextEnd(turn <= tuned.STARTS_TRIED_IN_TURN ? tried : tried + (reach >> 2));
    const later = min(end == NEVER ? tried + reach : end, task.highest);
    const start = earliestStart(TASKS.modeAt(task.mode), later, false);
    if (start > task.highest) break;
    const penalty = penaltyAt(row, start);
    if (penalty < least) {
      least = penalty;
      best = start;
      worse = tried;
    }
    tried = start;
  }
  best = firstAsGood(row, task, worse, best, least);
  writeStart(row, best);
  evaluateAndSettle();
  return best;
}

/** Takes a task out of the network's sight, until its start is confirmed. */
export function withdraw(row: i32): void {
  writeStart(row, NONE);
}
