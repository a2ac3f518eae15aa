// The schedule of tasks that have start variables, precedences and resources. A move changes the order of the tasks, or a
// mode, and decoding gives the starts.
import { allocateInts, intAt, setInt } from '../../runtime/memory';
import { randomBelow } from '../../runtime/random';
import { isFeasible } from '../../score/levels';
import { cellOf, NONE } from '../../solution/entities';
import { permits, siblingOf } from '../../solution/variables';
import { MIRROR, refresh } from '../mirror';
import * as tuned from '../parameters';
import { writeMode, writeStart } from './confirming';
import { DECODER } from './decoder';
import { Task, TASKS } from './tasks';

/** The first mode that agrees with the records where they have values, or NONE. With `pinsOnly`, with their pins. */
function recordedModeOf(row: i32, from: i32, pinsOnly: bool): i32 {
  const task = TASKS.at(row);
  for (let mode = from; mode < task.firstMode + task.modes; mode++) {
    let agrees = true;
    for (let index = 0; index < TASKS.variable.siblings && agrees; index++) {
      const sibling = siblingOf(TASKS.variable, index);
      const code = TASKS.codeOf(mode, index);
      const entity = sibling.first + row;
      agrees =
        sibling == TASKS.variable ||
        cellOf(entity, sibling.cell) == code ||
        (pinsOnly && permits(sibling, entity, code));
    }
    if (agrees) return mode;
  }
  return NONE;
}


@unmanaged
export class Project {
  makespan: f64;
  guide: f64;
  isSound: bool;

  /** Whether the network has to confirm each start. */
  confirms: bool;
  meanLength: f64;
  keptOrder: usize;
  /** Of the move in hand: the first position of the order that it changes, and whether it justifies the schedule. */
  from: i32;
  justifies: bool;

  load(): bool {
    let isFaithful = true;
    this.makespan = 0;
    for (let row = 0; row < TASKS.count; row++) {
      const task = TASKS.at(row);
      const mode = recordedModeOf(row, task.firstMode, false);
      if (mode == NONE) isFaithful = false;
      task.key = task.start = cellOf(TASKS.variable.first + row, TASKS.variable.cell);
      task.mode = task.start == NONE ? NONE : max(mode, task.firstMode);
      if (task.mode != NONE) this.makespan = max(this.makespan, task.start + TASKS.modeAt(task.mode).finish);
    }
    DECODER.sortByRaisedKeys();
    this.keep();
    return isFaithful;
  }

  /** For tasks that have no start unless they are pinned. It takes them in the host's order. */
  complete(): void {
    for (let row = 0; row < TASKS.count; row++) {
      const task = TASKS.at(row);
      task.keptStart = task.start = cellOf(TASKS.variable.first + row, TASKS.variable.cell);
      const mode = max(recordedModeOf(row, task.firstMode, false), task.firstMode);
      task.mode = task.isPinned && task.start == NONE ? NONE : mode;
    }
    DECODER.choosesModes = true;
    DECODER.decode(0, Infinity, this.confirms);
    DECODER.choosesModes = false;
  }

  tryMove(allowance: f64): bool {
    const limit = this.makespan + allowance;
    let from = isFeasible() && MIRROR.isFaithful ? this.from : 0;
    let isMade = true;
    if (this.justifies) {
      isMade = DECODER.decode(from, limit + tuned.JUSTIFICATION_REACH * this.meanLength, false);
      if (isMade) DECODER.justify();
      from = 0;
    }
    if (!isMade || !DECODER.decode(from, limit, this.confirms)) {
      this.undo();
      return false;
    }
    this.makespan = DECODER.makespan;
    this.isSound = DECODER.isSound;
    return true;
  }

  keep(): void {
    memory.copy(this.keptOrder, DECODER.order, (<usize>TASKS.count) << 2);
    for (let row = 0; row < TASKS.count; row++) {
      const task = TASKS.at(row);
      task.keptMode = task.mode;
      task.keptStart = task.start;
    }
  }

  undo(): void {
    memory.copy(DECODER.order, this.keptOrder, (<usize>TASKS.count) << 2);
    for (let row = 0; row < TASKS.count; row++) {
      const task = TASKS.at(row);
      task.mode = task.keptMode;
      task.start = task.keptStart;
    }
    this.makespan = MIRROR.kept;
  }

  write(): void {
    for (let row = 0; row < TASKS.count; row++) {
      const task = TASKS.at(row);
      if (task.isPinned) continue;
      if (task.mode != NONE) writeMode(row, task.mode);
      writeStart(row, task.mode == NONE ? NONE : task.start);
    }
  }
}

export const PROJECT = changetype<Project>(memory.data(offsetof<Project>(), 8));

/** `order` has each task before its successors. */
export function openProject(order: usize, meanLength: f64, confirms: bool): void {
  DECODER.order = order;
  PROJECT.keptOrder = allocateInts(TASKS.count);
  PROJECT.meanLength = meanLength;
  PROJECT.confirms = confirms;
}

function precedes(task: Task, row: i32): bool {
  for (let index = 0; index < task.successors; index++) if (TASKS.successorOf(task, index) == row) return true;
  return false;
}

/** Moves the task at a position to any other between its predecessors and its successors. Returns whether it did. */
function shift(position: i32): bool {
  const order = DECODER.order;
  const row = intAt(order, position);
  let first = position;
  let last = position;
  while (first > 0 && !precedes(TASKS.at(intAt(order, first - 1)), row)) first--;
  while (last < TASKS.count - 1 && !precedes(TASKS.at(row), intAt(order, last + 1))) last++;
  if (first == last) return false;
  let target = first + randomBelow(last - first);
  if (target >= position) target++;
  PROJECT.from = min(PROJECT.from, min(position, target));
  for (const step = target > position ? 1 : -1; position != target; position += step)
    setInt(order, position, intAt(order, position + step));
  setInt(order, target, row);
  return true;
}

function beginMove(justifies: bool): void {
  refresh(PROJECT);
  PROJECT.from = TASKS.count;
  PROJECT.justifies = justifies;
}

/** Where the tasks form one chain there is nothing to shift, and decoding alone is the move. */
export function pickReordering(justifies: bool): bool {
  beginMove(justifies);
  for (let left = randomBelow(2 + TASKS.count / tuned.TASKS_PER_SHIFT); left >= 0; left--) {
    const position = randomBelow(TASKS.count);
    if (!shift(position)) PROJECT.from = min(PROJECT.from, position);
  }
  return true;
}

/** A task takes another mode, or if it is optional, comes or goes. Half of the time it shifts in the order too. */
export function pickModeChange(): bool {
  beginMove(randomBelow(2) == 0);
  const position = randomBelow(TASKS.count);
  const row = intAt(DECODER.order, position);
  const task = TASKS.at(row);
  const index = randomBelow(task.modes + TASKS.variable.optional);
  const mode = index < task.modes ? recordedModeOf(row, task.firstMode + index, true) : NONE;
  if (task.isPinned || mode == task.mode || (mode == NONE && index < task.modes)) return false;
  const enters = task.mode == NONE;
  task.mode = mode;
  PROJECT.from = position;
  if (enters || randomBelow(2) == 0) shift(position);
  return true;
}
