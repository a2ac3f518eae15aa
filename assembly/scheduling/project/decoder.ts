// Turns an order of tasks into start times by serial schedule generation: each in turn starts as early as it can.
import { addWork } from '../../runtime/counters';
import { intAt, setInt } from '../../runtime/memory';
import { evaluateAndSettle } from '../../score/transaction';
import { NONE } from '../../solution/entities';
import { NEVER } from '../mirror';
import * as tuned from '../parameters';
import { confirmStart, withdraw } from './confirming';
import { bookUses, clearProfiles, earliestStart } from './placing';
import { Lag, Mode, Task, TASKS } from './tasks';

function lagAt(mode: Mode, index: i32): Lag {
  return changetype<Lag>(mode.lags + <usize>index * offsetof<Lag>());
}


@unmanaged
class Decoder {
  /** Each task stands before its successors. */
  order: usize;
  makespan: f64;
  /** Whether the schedule keeps every lag, capacity and deadline. */
  isSound: bool;
  restartsLeft: i32;
  /** The task that a greatest lag needs later, or NONE. */
  delayed: i32;
  /** Whether each task takes the mode in which it ends first. */
  choosesModes: bool;

  private taskAt(position: i32): Task {
    return TASKS.at(intAt(this.order, position));
  }

  /** The tasks before `from` keep their starts. Returns false as soon as the makespan passes the limit. */
  decode(from: i32, limit: f64, confirms: bool): bool {
    for (let row = 0; row < TASKS.count; row++) TASKS.at(row).release = 0;
    this.restartsLeft = <i32>(tuned.RESTARTS_PER_TASK * TASKS.count);
    while (this.pass(from, limit, confirms)) {
      if (this.delayed == NONE) return true;
      for (from = 0; intAt(this.order, from) != this.delayed;) from++;
    }
    return false;
  }

  private pass(from: i32, limit: f64, confirms: bool): bool {
    this.makespan = 0;
    this.isSound = true;
    this.delayed = NONE;
    clearProfiles();
    bookUses(TASKS.fixedUses, TASKS.fixedEnd, 0, false);
    for (let position = 0; position < TASKS.count; position++) {
      const task = this.taskAt(position);
      task.isPlaced = false;
      task.ready = task.release;
      if (confirms && position >= from && !task.isPinned) withdraw(intAt(this.order, position));
    }
    if (confirms) evaluateAndSettle();
    for (let position = 0; position < TASKS.count; position++) {
      const task = this.taskAt(position);
      if (task.mode != NONE && (position < from || task.isPinned)) this.place(task);
    }
    addWork(TASKS.count);
    for (let position = from; position < TASKS.count && this.delayed == NONE; position++) {
      const task = this.taskAt(position);
      if (task.mode == NONE || task.isPinned) continue;
      if (this.choosesModes) this.chooseMode(task);
      task.start = this.startOf(task, TASKS.modeAt(task.mode));
      if (confirms) task.start = confirmStart(intAt(this.order, position), task, task.start);
      this.place(task);
      if (this.makespan > limit) return false;
    }
    return true;
  }

  private startOf(task: Task, mode: Mode): i32 {
    const ready = max(task.ready, mode.earliest);
    const start = earliestStart(mode, ready, false);
    if (start > mode.latest) this.isSound = false;
    return min(start == NEVER ? ready : start, task.highest);
  }

  private chooseMode(task: Task): void {
    let soonest = i32.MAX_VALUE;
    for (let index = task.firstMode; index < task.firstMode + task.modes; index++) {
      const mode = TASKS.modeAt(index);
      const end = earliestStart(mode, max(task.ready, mode.earliest), false) + mode.length;
      if (end < soonest) task.mode = index;
      soonest = min(soonest, end);
    }
  }

  private place(task: Task): void {
    const mode = TASKS.modeAt(task.mode);
    bookUses(mode.uses, mode.next.uses, task.start, false);
    task.isPlaced = true;
    this.makespan = max(this.makespan, task.start + mode.finish);
    for (let at = mode.lags; at != mode.next.lags; at += offsetof<Lag>()) {
      const lag = changetype<Lag>(at);
      const other = TASKS.at(lag.other);
      const ready = task.start + lag.lag;
      other.ready = max(other.ready, ready);
      if (!other.isPlaced || other.start >= ready) continue;
      if (other.isPinned || this.delayed != NONE || this.restartsLeft-- <= 0) this.isSound = false;
      else {
        other.release = ready;
        this.delayed = lag.other;
      }
    }
  }

  /**
   * Shifts every task as late as it can go, last first, and orders the tasks by those starts. Decoding that order often
   * closes gaps: the justification of Valls, Ballestín and Quintanilla. Calendars and pins play no part in it.
   */
  justify(): void {
    const count = TASKS.count;
    for (let position = count - 1; position >= 0; position--) {
      const task = this.taskAt(position);
      task.isPlaced = false;
      task.key = task.mode == NONE ? NEVER : task.start + TASKS.modeAt(task.mode).length;
      for (let index = 0; index < task.successors; index++)
        task.key = min(task.key, TASKS.at(TASKS.successorOf(task, index)).key);
    }
    this.sort();
    clearProfiles();
    for (let position = count - 1; position >= 0; position--) {
      const task = this.taskAt(position);
      const mode = TASKS.modeAt(task.mode == NONE ? task.firstMode : task.mode);
      let mirrored = mode.length;
      for (let index = 0; index < task.successors; index++)
        mirrored = max(mirrored, lagAt(mode, index).lag - TASKS.at(lagAt(mode, index).other).key);
      if (task.mode != NONE) {
        const fitting = earliestStart(mode, mirrored, true);
        if (fitting != NEVER) mirrored = fitting;
        bookUses(mode.uses, mode.next.uses, mirrored, true);
        task.isPlaced = true;
      }
      task.start = mirrored;
      task.key = -mirrored;
    }
    for (let row = 0; row < count; row++) if (TASKS.at(row).isPinned) TASKS.at(row).start = TASKS.at(row).keptStart;
    this.sort();
    addWork(count);
  }

  /** Orders the tasks by their keys, raised where that is needed to keep each after its predecessors. */
  sortByRaisedKeys(): void {
    for (let position = 0; position < TASKS.count; position++) {
      const task = this.taskAt(position);
      for (let index = 0; index < task.successors; index++) {
        const successor = TASKS.at(TASKS.successorOf(task, index));
        successor.key = max(successor.key, task.key);
      }
    }
    this.sort();
  }

  /** Stable, and quick on an order that is nearly sorted. */
  private sort(): void {
    const order = this.order;
    let shifts = 0;
    for (let position = 1; position < TASKS.count; position++) {
      const row = intAt(order, position);
      const key = TASKS.at(row).key;
      let at = position;
      for (; at > 0 && this.taskAt(at - 1).key > key; at--) setInt(order, at, intAt(order, at - 1));
      setInt(order, at, row);
      shifts += position - at;
    }
    addWork(shifts / tuned.STEPS_PER_WORK);
  }
}

export const DECODER = changetype<Decoder>(memory.data(offsetof<Decoder>(), 8));
