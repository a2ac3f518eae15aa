// Builds the graph by appending operations to queues. It follows the records as far as they are a schedule, and takes what
// they leave open, or get wrong, by a rule: the operation that can start first, and of those the one with most work to come.
import { addWork } from '../../runtime/counters';
import { allocateInts, intAt, setInt } from '../../runtime/memory';
import { NONE } from '../../solution/entities';
import { anchorOf, CLOSED, isPinnedElement, nextOf, ownerOf, previousOf } from '../../solution/lists';
import { NEVER } from '../mirror';
import * as tuned from '../parameters';
import { GRAPH, isArc, NO_OPERATION, Operation, operationIn, Placement, setOperation } from './graph';

const NO_PLACEMENT = changetype<Placement>(0);


@unmanaged
class Dispatcher {
  /** By row: the work from its start to the end, and how many of its predecessors have no place yet. */
  workToCome: usize;
  waitsFor: usize;
  /** By owner. */
  lasts: usize;
  /** The operations whose predecessors have their places. Some have theirs too by now. */
  ready: usize;
  readyCount: i32;
  /** Those that can go where the records have them. */
  recordedCount: i32;
  placed: i32;
  followsRecords: bool;

  /** Returns false if the pinned operations are no schedule. */
  run(): bool {
    this.readyCount = this.recordedCount = this.placed = 0;
    this.followsRecords = true;
    for (let owner = 0; owner < GRAPH.list.ownerCount; owner++) {
      setOperation(GRAPH.firsts, owner, NO_OPERATION);
      setOperation(this.lasts, owner, NO_OPERATION);
    }
    for (let row = 0; row < GRAPH.count; row++) {
      const operation = GRAPH.at(row);
      let count = 0;
      for (let arc = operation.predecessors; isArc(arc); arc = arc.next) count += i32(arc.other != NO_OPERATION);
      operation.position = NONE;
      setInt(this.waitsFor, row, count);
    }
    for (let row = 0; row < GRAPH.count; row++) if (intAt(this.waitsFor, row) == 0) this.release(GRAPH.at(row));
    while (this.placed < GRAPH.count) {
      if (this.recordedCount > 0) {
        const operation = operationIn(GRAPH.scratch, --this.recordedCount);
        this.append(operation, this.recordedPlacementOf(operation));
      } else if (!this.dispatch()) return false;
    }
    addWork(GRAPH.count);
    return true;
  }

  private recordedPlacementOf(operation: Operation): Placement {
    const owner = ownerOf(GRAPH.list, operation.row);
    for (let index = 0; index < operation.placementCount; index++) {
      if (operation.placementAt(index).owner == owner) return operation.placementAt(index);
    }
    return NO_PLACEMENT;
  }

  private release(operation: Operation): void {
    setOperation(this.ready, this.readyCount++, operation);
    this.offer(operation);
  }

  private offer(operation: Operation): void {
    const previous = previousOf(GRAPH.list, operation.row);
    const waits = intAt(this.waitsFor, operation.row) > 0 || (previous != NONE && GRAPH.at(previous).position == NONE);
    if (!waits && operation.position == NONE && this.recordedPlacementOf(operation) != NO_PLACEMENT)
      setOperation(GRAPH.scratch, this.recordedCount++, operation);
  }

  private append(operation: Operation, placement: Placement): void {
    const previous = operationIn(this.lasts, placement.owner);
    GRAPH.insert(operation, placement, previous);
    setOperation(this.lasts, placement.owner, operation);
    operation.head = placement.after(previous).headAfter(operation.ready(), previous.head);
    setOperation(GRAPH.order, (operation.position = this.placed++), operation);
    const next = nextOf(GRAPH.list, operation.row);
    if (next != NONE) this.offer(GRAPH.at(next));
    for (let arc = operation.successors; isArc(arc) && arc.other != NO_OPERATION; arc = arc.next) {
      const left = intAt(this.waitsFor, arc.other.row) - 1;
      setInt(this.waitsFor, arc.other.row, left);
      if (left == 0) this.release(arc.other);
    }
  }

  /** The one that lets it finish soonest, of those whose pinned operations are all in place. */
  private bestPlacementOf(operation: Operation, ready: i32): Placement {
    let best = NO_PLACEMENT;
    let soonest = NEVER;
    for (let index = 0; index < operation.placementCount; index++) {
      const placement = operation.placementAt(index);
      const anchor = anchorOf(GRAPH.list, placement.owner);
      if (anchor == CLOSED || (anchor != NONE && GRAPH.at(anchor).position == NONE)) continue;
      const previous = operationIn(this.lasts, placement.owner);
      const head = placement.after(previous).headAfter(ready, previous.head);
      if (head >= soonest) continue;
      soonest = head;
      best = placement;
    }
    return best;
  }

  private dispatch(): bool {
    let chosen = NO_OPERATION;
    let chosenPlacement = NO_PLACEMENT;
    let soonest = NEVER;
    let index = 0;
    for (; index < this.readyCount && (index < tuned.MOST_DISPATCHED || chosen == NO_OPERATION); index++) {
      const operation = operationIn(this.ready, index);
      if (operation.position != NONE) setInt(this.ready, index--, intAt(this.ready, --this.readyCount));
      if (operation.position != NONE || isPinnedElement(GRAPH.list, operation.row)) continue;
      const ready = operation.ready();
      const placement = this.bestPlacementOf(operation, ready);
      if (placement == NO_PLACEMENT) continue;
      const previous = operationIn(this.lasts, placement.owner);
      const timing = placement.after(previous);
      const start = timing.headAfter(ready, previous.head) - timing.afterReady;
      if (start > soonest) continue;
      if (start == soonest && intAt(this.workToCome, operation.row) <= intAt(this.workToCome, chosen.row)) continue;
      soonest = start;
      chosen = operation;
      chosenPlacement = placement;
    }
    addWork(index / 2);
    this.followsRecords = false;
    if (chosen != NO_OPERATION) this.append(chosen, chosenPlacement);
    return chosen != NO_OPERATION;
  }
}

export const DISPATCHER = changetype<Dispatcher>(memory.data(offsetof<Dispatcher>(), 8));

export function openDispatcher(workToCome: usize): void {
  DISPATCHER.workToCome = workToCome;
  DISPATCHER.waitsFor = allocateInts(GRAPH.count);
  DISPATCHER.ready = allocateInts(GRAPH.count);
  DISPATCHER.lasts = allocateInts(GRAPH.list.ownerCount);
}
