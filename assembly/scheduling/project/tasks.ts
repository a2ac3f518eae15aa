// The tasks of a project, as the host describes them. Times are codes of the start variable.
import { allocate, intAt } from '../../runtime/memory';
import { Variable, variableAt } from '../../solution/variables';
import { Profile } from './profile';

/** A demand on one profile, from `offset` after a task's start. The host writes these, and the next two, as arrays. */
@unmanaged
export class Use {
  demand: v128;
  profile: i32;
  offset: i32;
  length: i32;
  padding: i32;
}

/** The other task starts at least `lag` later. */
@unmanaged
export class Lag {
  other: i32;
  lag: i32;
}

/** A task must start at least `before` sooner than the other, or `after` later, if that has the mode. NONE is time 0. */
@unmanaged
export class Disjunction {
  other: i32;
  mode: i32;
  before: i32;
  after: i32;
}

/** One way to do a task: a value for each of its other variables. Each list lasts up to where the next mode's begins. */
@unmanaged
export class Mode {
  /** What the makespan adds to the start. Far below 0 if it does not count the task. */
  finish: f64;
  earliest: i32;
  latest: i32;
  length: i32;
  uses: usize;
  lags: usize;
  disjunctions: usize;

  get next(): Mode {
    return changetype<Mode>(changetype<usize>(this) + offsetof<Mode>());
  }
}


@unmanaged
export class Task {
  firstMode: i32;
  modes: i32;
  /** So many of its lags lead to tasks that follow it in every order. The others are greatest lags. */
  successors: i32;
  /** The highest start that its range permits. */
  highest: i32;
  isPinned: bool;

  // In the schedule that is being decoded.
  /** NONE for a task that is left out. */
  mode: i32;
  start: i32;
  isPlaced: bool;
  /** The earliest start that the placed tasks allow, and that a greatest lag has asked for. */
  ready: i32;
  release: i32;
  /** By what the order is being sorted. */
  key: i32;

  // In the schedule that was kept last.
  keptMode: i32;
  keptStart: i32;
}


@unmanaged
class Tasks {
  variable: Variable;
  count: i32;
  array: usize;
  modes: usize;
  /** By mode, the codes of the start variable's siblings. Its own place is unused. */
  codes: usize;
  profiles: usize;
  profileCount: i32;
  /** The uses that belong to no task, such as outages. */
  fixedUses: usize;
  fixedEnd: usize;

  at(row: i32): Task {
    return changetype<Task>(this.array + <usize>row * offsetof<Task>());
  }

  modeAt(mode: i32): Mode {
    return changetype<Mode>(this.modes + <usize>mode * offsetof<Mode>());
  }

  codeOf(mode: i32, sibling: i32): i32 {
    return intAt(this.codes, mode * this.variable.siblings + sibling);
  }

  profileAt(index: i32): Profile {
    return changetype<Profile>(this.profiles + <usize>index * offsetof<Profile>());
  }

  successorOf(task: Task, index: i32): i32 {
    return changetype<Lag>(this.modeAt(task.firstMode).lags + <usize>index * offsetof<Lag>()).other;
  }
}

export const TASKS = changetype<Tasks>(memory.data(offsetof<Tasks>(), 8));

export function openTasks(
  variable: i32,
  modes: i32,
  codes: usize,
  profiles: i32,
  fixedUses: usize,
  fixedEnd: usize,
): void {
  TASKS.count = (TASKS.variable = variableAt(variable)).rows;
  TASKS.array = allocate(<usize>TASKS.count * offsetof<Task>());
  TASKS.modes = allocate(<usize>(modes + 1) * offsetof<Mode>());
  TASKS.codes = codes;
  TASKS.profiles = allocate(<usize>profiles * offsetof<Profile>());
  TASKS.profileCount = profiles;
  TASKS.fixedUses = fixedUses;
  TASKS.fixedEnd = fixedEnd;
}

export function setProfile(index: i32, capacities: usize, uses: i32): void {
  TASKS.profileAt(index).open(v128.load(capacities), uses);
}

export function setTask(row: i32, firstMode: i32, modes: i32, successors: i32, highest: i32, isPinned: bool): void {
  const task = TASKS.at(row);
  task.firstMode = firstMode;
  task.modes = modes;
  task.successors = successors;
  task.highest = highest;
  task.isPinned = isPinned;
}

export function setModeTimes(index: i32, earliest: i32, latest: i32, length: i32, finish: f64): void {
  const mode = TASKS.modeAt(index);
  mode.earliest = earliest;
  mode.latest = latest;
  mode.length = length;
  mode.finish = finish;
}

/** Also for one more than the last mode, where the lists end. */
export function setModeLists(index: i32, uses: usize, lags: usize, disjunctions: usize): void {
  const mode = TASKS.modeAt(index);
  mode.uses = uses;
  mode.lags = lags;
  mode.disjunctions = disjunctions;
}
