// Formulas that read each other along any graph, such as the start times of a job shop. A task is one formula on one
// row. The tasks are kept in dependency order from move to move, so an update is one sweep over the marked positions,
// which ends where values stop changing. Once a move has reached much of the graph, the sweep takes every position
// that is left, which needs no marks and no branches. Only an edge into a looped task may run against the order.
//
//   graph   | a slot for each task, from the last to the first | the task at each position | a mark bit for each position |
//                                                      ^ graph
import { changeCount } from '../../solution/entities';
import { reserve, write } from '../../solution/trail';
import { isAnyLooped, isRefreshing } from './cells';

/** No task that this one reads has a later position. */
declare function latestInput(task: i32): i32;
declare function isLooped(task: i32): bool;
/** These two call `countEdge` and `releaseEdge` for each task that reads this one. */
declare function countReaders(task: i32): void;
declare function releaseReaders(task: i32): void;
/** These two write the task's cells, and if one changed, call `markPosition` for each task that reads it. */
declare function updateTask(task: i32): void;
declare function loopTask(task: i32): void;
/** Writes the task's cells, and marks nothing. No shadow is looped. */
declare function sweepTask(task: i32): void;
/** Calls `sweepAll` in a function of its own, where its few values stay in registers. `listed` changes came before the sweep. */
declare function sweepRest(position: i32, listed: i32): void;


@unmanaged
class Slot {
  /** This and the task at a position are XORed with their index, so that zeros are an order. */
  position: i32;
  isStale: i32;
  /** During a repair: 0 for a task that stays, and otherwise one more than its inputs that still wait for a position. */
  waiting: i32;
  /** Entries of the lists of stale tasks, and of tasks that a repair moves. */
  stale: i32;
  moving: i32;
}

export const TASK_BYTES: usize = offsetof<Slot>();

/**
 * A marked task waits for the marks of the one before it, and takes four times as long as one in a plain pass. The sweep
 * stops marking once it has updated one task for so many positions left, which adds an eighth to that pass.
 */
const POSITIONS_PER_MARKED: i32 = 32;

let staleCount: i32 = 0;
let movingCount: i32 = 0;
/** The last position that the repair may change, and the next one that it hands out. */
let windowEnd: i32 = 0;
let nextPosition: i32 = 0;

function slotAt(graph: usize, index: i32): Slot {
  return changetype<Slot>(graph - <usize>(index + 1) * TASK_BYTES);
}

export function positionOfTask(graph: usize, task: i32): i32 {
  return slotAt(graph, task).position ^ task;
}

function placeAt(graph: usize, position: i32): usize {
  return graph + ((<usize>position) << 2);
}

function taskAt(graph: usize, position: i32): i32 {
  return load<i32>(placeAt(graph, position)) ^ position;
}

function markWord(graph: usize, tasks: i32, position: i32): usize {
  return placeAt(graph, tasks) + ((<usize>(position >> 6)) << 3);
}

export function markPosition(graph: usize, tasks: i32, task: i32): void {
  const position = positionOfTask(graph, task);
  const word = markWord(graph, tasks, position);
  store<i64>(word, load<i64>(word) | ((<i64>1) << position));
}

export function markTask(graph: usize, task: i32): void {
  if (slotAt(graph, task).isStale) return;
  slotAt(graph, task).isStale = 1;
  slotAt(graph, staleCount++).stale = task;
}

function enlist(graph: usize, task: i32): void {
  if (slotAt(graph, task).waiting) return;
  slotAt(graph, task).waiting = 1;
  slotAt(graph, movingCount++).moving = task;
}

function putNext(graph: usize, task: i32): void {
  const position = nextPosition++;
  reserve();
  write(changetype<usize>(slotAt(graph, task)) + offsetof<Slot>('position'), position ^ task);
  write(placeAt(graph, position), position ^ task);
}

export function countEdge(graph: usize, reader: i32): void {
  if (positionOfTask(graph, reader) > windowEnd) return;
  enlist(graph, reader);
  slotAt(graph, reader).waiting++;
}

export function releaseEdge(graph: usize, reader: i32): void {
  if (slotAt(graph, reader).waiting > 1 && --slotAt(graph, reader).waiting == 1) putNext(graph, reader);
}

/**
 * Moves the enlisted tasks, and all that they reach within the window, to its end in Kahn's order (a batch form of
 * Marchetti-Spaccamela, Nanni and Rohnert's repair). What that order never gets to is on a cycle or behind one, and
 * goes last. Returns the position of the first such task.
 */
function repairOrder(graph: usize): i32 {
  let start = windowEnd;
  for (let index = 0; index < movingCount; index++) {
    const task = slotAt(graph, index).moving;
    start = min(start, positionOfTask(graph, task));
    countReaders(task);
  }
  nextPosition = start;
  for (let position = start; position <= windowEnd; position++) {
    const task = taskAt(graph, position);
    if (!slotAt(graph, task).waiting) putNext(graph, task);
  }
  let position = nextPosition;
  for (let index = 0; index < movingCount; index++) {
    const task = slotAt(graph, index).moving;
    if (slotAt(graph, task).waiting == 1) putNext(graph, task);
  }
  for (; position < nextPosition; position++) releaseReaders(taskAt(graph, position));
  for (let index = 0; index < movingCount; index++) {
    const task = slotAt(graph, index).moving;
    if (slotAt(graph, task).waiting > 1) putNext(graph, task);
    slotAt(graph, task).waiting = 0;
  }
  movingCount = 0;
  return position;
}

/** A probe only orders the tasks. Returns whether the stale tasks, none of them looped before, have closed a cycle. */
export function updateGraph(graph: usize, tasks: i32, isProbe: bool): bool {
  const count = staleCount;
  staleCount = 0;
  windowEnd = -1;
  let wasLooped = false;
  for (let index = 0; index < count; index++) {
    const task = slotAt(graph, index).stale;
    slotAt(graph, task).isStale = 0;
    // A change to a looped task may have opened its cycle, so all that it reaches is ordered afresh.
    const looped = isRefreshing() || isLooped(task);
    const latest = looped ? tasks - 1 : latestInput(task);
    if (latest < positionOfTask(graph, task)) continue;
    wasLooped = wasLooped || looped;
    windowEnd = max(windowEnd, latest);
    enlist(graph, task);
  }
  const firstLooped = movingCount > 0 ? repairOrder(graph) : tasks;
  if (isProbe) {
    let position = firstLooped;
    while (position <= windowEnd && isLooped(taskAt(graph, position))) position++;
    return position <= windowEnd && !wasLooped;
  }

  for (let position = firstLooped; position <= windowEnd; position++) loopTask(taskAt(graph, position));
  let start = tasks;
  for (let index = 0; index < count; index++) {
    const task = slotAt(graph, index).stale;
    markPosition(graph, tasks, task);
    start = min(start, positionOfTask(graph, task));
  }
  sweep(graph, tasks, start, firstLooped);
  return false;
}

export function sweepAll(graph: usize, tasks: i32, start: i32): void {
  for (let position = start; position < tasks; position++) sweepTask(taskAt(graph, position));
}

/** Passes over the looped tasks, from `firstLooped` to the end of the window. */
function sweep(graph: usize, tasks: i32, start: i32, firstLooped: i32): void {
  const hasLooped = isAnyLooped();
  const listed = changeCount;
  let spent = 0;
  for (let base = start & ~63; base < tasks; base += 64) {
    const word = markWord(graph, tasks, base);
    for (let marks = load<i64>(word); marks != 0; marks = load<i64>(word)) {
      const position = base + <i32>ctz(marks);
      if (!hasLooped && (spent += POSITIONS_PER_MARKED) > tasks - position) {
        for (; base < tasks; base += 64) store<i64>(markWord(graph, tasks, base), 0);
        return sweepRest(position, listed);
      }
      store<i64>(word, marks & (marks - 1));
      if (!hasLooped || position < firstLooped || position > windowEnd) updateTask(taskAt(graph, position));
    }
  }
}
