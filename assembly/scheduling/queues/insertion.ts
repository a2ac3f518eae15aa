// Prices the places of an operation from heads and tails, with nothing changed: by the longest path through what moves.
// The tests for cycles are those of Balas and Vazacopoulos, and of Mastrolilli and Gambardella.
import { addWork } from '../../runtime/counters';
import { randomBelow } from '../../runtime/random';
import { isOpenPlace } from '../../solution/lists';
import { NEVER } from '../mirror';
import * as tuned from '../parameters';
import { GRAPH, isArc, NO_OPERATION, Operation, Placement } from './graph';

/** False only if there is no path from one to the other. Every arc into an operation adds to its head. */
@inline
function mayLeadTo(from: Operation, to: Operation): bool {
  const least = min(to.afterReady, to.afterPrevious);
  return from == to || (from.position < to.position && from.head + least <= to.head && from.tail >= to.tail + least);
}

function mayFollow(operation: Operation, previous: Operation): bool {
  if (previous == NO_OPERATION) return true;
  for (let arc = operation.successors; isArc(arc); arc = arc.next) {
    if (arc.other != NO_OPERATION && mayLeadTo(arc.other, previous)) return false;
  }
  return true;
}

function mayPrecede(operation: Operation, next: Operation): bool {
  if (next == NO_OPERATION) return true;
  for (let arc = operation.predecessors; isArc(arc); arc = arc.next) {
    if (arc.other != NO_OPERATION && mayLeadTo(next, arc.other)) return false;
  }
  return true;
}

/** The tail that an operation has by way of the one that would follow it. */
@inline
function tailBefore(operation: Operation, next: Operation): i32 {
  return next == NO_OPERATION ? 0 : next.tail + next.placement.after(operation).afterPrevious;
}

/** Where an operation is to go. */
@unmanaged
export class Insertion {
  operation: Operation;
  placement: Placement;
  previous: Operation;
  /** The longest path through the operations that move. */
  estimate: i32;

  /** The best place in another queue. Returns false if there is none. */
  intoQueue(operation: Operation, placement: Placement): bool {
    const ready = operation.ready();
    const remaining = max(operation.remaining(), placement.finish);
    this.operation = operation;
    this.placement = placement;
    this.estimate = NEVER;
    let ties = 0;
    let looked = 0;
    for (let previous = NO_OPERATION; mayFollow(operation, previous); looked++) {
      const next = GRAPH.after(placement.owner, previous);
      const head = placement.after(previous).headAfter(ready, previous.head);
      const length = head + max(remaining, tailBefore(operation, next));
      if (
        length <= this.estimate &&
        mayPrecede(operation, next) &&
        isOpenPlace(GRAPH.list, placement.owner, previous.row)
      ) {
        if (length < this.estimate) ties = 0;
        this.estimate = length;
        if (randomBelow(++ties) == 0) this.previous = previous;
      }
      if ((previous = next) == NO_OPERATION || previous.head + remaining > this.estimate) break;
    }
    addWork((2 * looked) / tuned.STEPS_PER_WORK);
    return ties > 0;
  }

  /** To the far side of another operation in its own queue, which is not pinned. Returns false if that may close a cycle. */
  past(operation: Operation, other: Operation): bool {
    const goesBack = other.position < operation.position;
    if (!(goesBack ? mayPrecede(operation, other) : mayFollow(operation, other))) return false;
    this.operation = operation;
    this.placement = operation.placement;
    this.previous = goesBack ? other.previous : other;
    this.estimate = 0;

    const end = goesBack ? operation : other.next;
    let previous = goesBack ? other.previous : operation.previous;
    let head = previous.head;
    if (goesBack) {
      head = this.extend(operation, previous, head);
      previous = operation;
    }
    for (let each = goesBack ? other : operation.next; each != end; previous = each, each = each.next)
      head = this.extend(each, previous, head);
    if (!goesBack) {
      head = this.extend(operation, previous, head);
      previous = operation;
    }
    this.estimate = max(this.estimate, head + tailBefore(previous, goesBack ? operation.next : end));
    return true;
  }

  /** Counts the paths that leave the queue at an operation, and returns its head. */
  private extend(operation: Operation, previous: Operation, previousHead: i32): i32 {
    const head = operation.placement.after(previous).headAfter(operation.ready(), previousHead);
    this.estimate = max(this.estimate, head + max(operation.remaining(), operation.finish));
    return head;
  }
}
