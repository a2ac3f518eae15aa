// When an operation is due, from what it waits for, and how queues are written into the records.
import { assign, NONE } from '../../solution/entities';
import { FIRST_LINK, LAST_LINK, List, NEXT_LINK, OWNER_LINK, PREVIOUS_LINK, SIZE_LINK } from '../../solution/lists';

/** Of one operation on one machine, after one class of operation. Class 0 stands for the front of the queue. */
@unmanaged
export class Timing {
  earliest: i32;
  afterReady: i32;
  afterPrevious: i32;


  @inline headAfter(ready: i32, previous: i32): i32 {
    return max(this.earliest, max(ready + this.afterReady, previous + this.afterPrevious));
  }
}

export function timingAt(timings: usize, index: i32): Timing {
  return changetype<Timing>(timings + <usize>index * offsetof<Timing>());
}

export function writeElement(list: List, element: i32, owner: i32, previous: i32, next: i32): void {
  const entity = list.elements + element;
  assign(entity, list.elementCell + OWNER_LINK, owner);
  assign(entity, list.elementCell + PREVIOUS_LINK, previous);
  assign(entity, list.elementCell + NEXT_LINK, next);
  if (next == NONE) assign(list.owners + owner, list.ownerCell + LAST_LINK, element);
}

export function writeOwner(list: List, owner: i32, first: i32, size: i32): void {
  assign(list.owners + owner, list.ownerCell + FIRST_LINK, first);
  assign(list.owners + owner, list.ownerCell + SIZE_LINK, size);
  if (size == 0) assign(list.owners + owner, list.ownerCell + LAST_LINK, NONE);
}
