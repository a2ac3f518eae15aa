// The disjunctive graph of a job shop: operations that wait for their predecessors, and for the one before them in a
// machine's queue. An operation's head is the longest path to it, and its tail the longest from it to the end.
import { addWork } from '../../runtime/counters';
import { allocate, allocateInts, intAt, setInt } from '../../runtime/memory';
import { randomBelow } from '../../runtime/random';
import { NONE } from '../../solution/entities';
import { List, listAt } from '../../solution/lists';
import { NEVER } from '../mirror';
import * as tuned from '../parameters';
import { Timing, timingAt } from './timing';

/** One machine that an operation may take. */
@unmanaged
export class Placement {
  owner: i32;
  /** What the makespan adds to the head, or -1 if it does not count this operation. */
  finish: i32;
  timings: usize;

  after(previous: Operation): Timing {
    return timingAt(this.timings, previous.setupClass);
  }
}

/** A precedence, as one of its two ends lists it. */
@unmanaged
export class Arc {
  other: Operation;
  lag: i32;
  next: Arc;
}


@unmanaged
export class Operation {
  head: i32;
  tail: i32;
  previous: Operation;
  next: Operation;
  /** Copies of the timing after `previous`, and of the placement's finish. */
  earliest: i32;
  afterReady: i32;
  afterPrevious: i32;
  finish: i32;
  /** Each list has at least one arc, if only to the sentinel, and ends in 0. */
  predecessors: Arc;
  successors: Arc;
  /** In the topological order. */
  position: i32;
  isMarked: bool;
  row: i32;
  setupClass: i32;
  placement: Placement;
  placements: usize;
  placementCount: i32;

  placementAt(index: i32): Placement {
    return changetype<Placement>(this.placements + <usize>index * offsetof<Placement>());
  }

  /** When its predecessors let it go. */
  @inline ready(): i32 {
    let arc = this.predecessors;
    let ready = arc.other.head + arc.lag;
    while (isArc((arc = arc.next))) ready = max(ready, arc.other.head + arc.lag);
    return ready;
  }

  /** Its tail by way of its successors. */
  @inline remaining(): i32 {
    let tail = 0;
    let arc = this.successors;
    do tail = max(tail, arc.other.tail + arc.other.afterReady + arc.lag);
    while (isArc((arc = arc.next)));
    return tail;
  }

  retime(): void {
    const timing = this.placement.after(this.previous);
    this.earliest = timing.earliest;
    this.afterReady = timing.afterReady;
    this.afterPrevious = timing.afterPrevious;
    this.finish = this.placement.finish;
  }
}

export function isArc(arc: Arc): bool {
  return changetype<usize>(arc) != 0;
}

/** Stands where there is no operation. Its links and position may be written, and mean nothing. */
export const NO_OPERATION = changetype<Operation>(memory.data(offsetof<Operation>(), 8));

export function operationIn(array: usize, index: i32): Operation {
  return changetype<Operation>(intAt(array, index));
}

export function setOperation(array: usize, index: i32, operation: Operation): void {
  setInt(array, index, changetype<i32>(operation));
}


@unmanaged
class Graph {
  list: List;
  count: i32;
  operations: usize;
  arcs: usize;
  /** By owner, the first of its queue. */
  firsts: usize;
  order: usize;
  scratch: usize;
  /** The rows at which a longest path may end. */
  ends: usize;
  endCount: i32;
  /** The positions in the order that have changed since the tails were worked out. */
  changedFrom: i32;
  changedTo: i32;
  /** One critical path, last first. */
  path: usize;
  pathLength: i32;

  at(row: i32): Operation {
    return changetype<Operation>(this.operations + <usize>row * offsetof<Operation>());
  }

  after(owner: i32, previous: Operation): Operation {
    return previous == NO_OPERATION ? operationIn(this.firsts, owner) : previous.next;
  }

  private join(owner: i32, left: Operation, right: Operation): void {
    if (left == NO_OPERATION) setOperation(this.firsts, owner, right);
    else left.next = right;
    if (right == NO_OPERATION) return;
    right.previous = left;
    right.retime();
  }

  insert(operation: Operation, placement: Placement, previous: Operation): void {
    operation.placement = placement;
    this.join(placement.owner, operation, this.after(placement.owner, previous));
    this.join(placement.owner, previous, operation);
  }

  /** The place must close no cycle. Returns the new makespan. The tails are then out of date. */
  move(operation: Operation, placement: Placement, previous: Operation): i32 {
    this.join(operation.placement.owner, operation.previous, operation.next);
    this.insert(operation, placement, previous);
    this.reorder(operation);
    return this.updateHeads();
  }

  /** Mends the order between the operation's old place and its neighbours, after Marchetti-Spaccamela, Nanni and Rohnert. */
  private reorder(operation: Operation): void {
    let from = operation.position;
    let to = from;
    NO_OPERATION.position = from;
    to = max(to, operation.previous.position);
    from = min(from, operation.next.position);
    let free = from;
    let held = 1;
    operation.isMarked = true;
    setOperation(this.scratch, 0, operation);
    for (let position = from; position <= to; position++) {
      const other = operationIn(this.order, position);
      if (other == operation) continue;
      let follows = other.previous.isMarked;
      for (let arc = other.predecessors; isArc(arc); arc = arc.next) if (arc.other.isMarked) follows = true;
      other.isMarked = follows;
      if (follows) setOperation(this.scratch, held++, other);
      else setOperation(this.order, (other.position = free++), other);
    }
    for (let index = 0; index < held; index++) {
      const other = operationIn(this.scratch, index);
      other.isMarked = false;
      setOperation(this.order, (other.position = free++), other);
    }
    this.changedFrom = from;
    this.changedTo = max(this.changedTo, to);
  }

  /** Returns the makespan. */
  updateHeads(): i32 {
    const order = this.order;
    const count = this.count;
    for (let position = this.changedFrom; position < count; position++) {
      const each = operationIn(order, position);
      each.head = max(each.earliest, max(each.ready() + each.afterReady, each.previous.head + each.afterPrevious));
    }
    let makespan = 0;
    for (let index = 0; index < this.endCount; index++) {
      const end = this.at(intAt(this.ends, index));
      makespan = max(makespan, end.head + end.finish);
    }
    addWork((count - this.changedFrom + this.endCount) / tuned.STEPS_PER_WORK);
    return makespan;
  }

  /** With set-up times, a move changes the timing of the operations that now follow its two places, so all tails may change. */
  updateTails(all: bool): void {
    const order = this.order;
    const last = all ? this.count - 1 : this.changedTo;
    for (let position = last; position >= 0; position--) {
      const each = operationIn(order, position);
      each.tail = max(max(each.finish, each.remaining()), each.next.tail + each.next.afterPrevious);
    }
    addWork(last / tuned.STEPS_PER_WORK);
    this.changedTo = 0;
  }

  /** Of several critical paths it takes one at random. */
  tracePath(makespan: i32): void {
    let each = NO_OPERATION;
    for (let index = 0, found = 0; index < this.endCount; index++) {
      const end = this.at(intAt(this.ends, index));
      if (end.head + end.finish == makespan && randomBelow(++found) == 0) each = end;
    }
    let length = 0;
    while (each != NO_OPERATION) {
      setOperation(this.path, length++, each);
      let found = i32(each.previous.head + each.afterPrevious == each.head);
      let deciding = found ? each.previous : NO_OPERATION;
      for (let arc = each.predecessors; isArc(arc); arc = arc.next) {
        if (arc.other.head + arc.lag + each.afterReady == each.head && randomBelow(++found) == 0) deciding = arc.other;
      }
      each = deciding;
    }
    this.pathLength = length;
  }

  newArc(other: Operation, lag: i32, next: Arc): Arc {
    const arc = changetype<Arc>(this.arcs);
    this.arcs += offsetof<Arc>();
    arc.other = other;
    arc.lag = lag;
    arc.next = isArc(next) && next.other != NO_OPERATION ? next : changetype<Arc>(0);
    return arc;
  }
}

export const GRAPH = changetype<Graph>(memory.data(offsetof<Graph>(), 8));

/** Then add each operation, and then each precedence. */
export function openGraph(list: i32, precedences: i32, ends: usize, endCount: i32): void {
  const count = (GRAPH.count = (GRAPH.list = listAt(list)).elementCount);
  GRAPH.operations = allocate(<usize>count * offsetof<Operation>());
  GRAPH.arcs = allocate(<usize>(2 * precedences + 1) * offsetof<Arc>());
  GRAPH.firsts = allocateInts(GRAPH.list.ownerCount);
  GRAPH.order = allocateInts(count);
  GRAPH.scratch = allocateInts(count);
  GRAPH.path = allocateInts(count);
  GRAPH.ends = ends;
  GRAPH.endCount = endCount;
  NO_OPERATION.head = NO_OPERATION.tail = -NEVER;
  NO_OPERATION.row = NONE;
  NO_OPERATION.predecessors = GRAPH.newArc(NO_OPERATION, 0, changetype<Arc>(0));
}

export function addOperation(row: i32, setupClass: i32, placements: usize, placementCount: i32): void {
  const operation = GRAPH.at(row);
  operation.row = row;
  operation.setupClass = setupClass;
  operation.placements = placements;
  operation.placementCount = placementCount;
  operation.predecessors = operation.successors = NO_OPERATION.predecessors;
}

export function addPrecedence(first: i32, second: i32, lag: i32): void {
  const earlier = GRAPH.at(first);
  const later = GRAPH.at(second);
  earlier.successors = GRAPH.newArc(later, lag, earlier.successors);
  later.predecessors = GRAPH.newArc(earlier, lag, later.predecessors);
}
