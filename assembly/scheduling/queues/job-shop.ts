// The schedule of machine queues whose operations have precedences: a job shop, flexible or not.
import { intAt } from '../../runtime/memory';
import { randomBelow, randomFraction } from '../../runtime/random';
import { writeElement, writeOwner } from '../../solution/links';
import { isPinnedElement } from '../../solution/lists';
import { refresh } from '../mirror';
import * as tuned from '../parameters';
import { DISPATCHER, openDispatcher } from './dispatch';
import { GRAPH, NO_OPERATION, Operation, operationIn, Placement } from './graph';
import { Insertion } from './insertion';

const INSERTION = changetype<Insertion>(memory.data(offsetof<Insertion>(), 8));

function lengthOf(placement: Placement): i32 {
  return placement.after(NO_OPERATION).afterReady;
}


@unmanaged
export class JobShop {
  makespan: f64;
  guide: f64;
  isSound: bool;
  hasSetups: bool;
  hasMakespan: bool;
  /** Whether the operation that moves is on the critical path. Otherwise the makespan cannot fall. */
  isCritical: bool;
  /** Where it came from. */
  placement: Placement;
  previous: Operation;

  load(): bool {
    this.isSound = DISPATCHER.run();
    if (!this.isSound) return false;
    GRAPH.changedFrom = GRAPH.count;
    GRAPH.changedTo = GRAPH.count - 1;
    this.makespan = GRAPH.updateHeads();
    this.keep();
    return DISPATCHER.followsRecords;
  }

  tryMove(allowance: f64): bool {
    const operation = INSERTION.operation;
    const added = lengthOf(INSERTION.placement) - lengthOf(operation.placement);
    this.guide = (tuned.WORKLOAD_WEIGHT * added) / GRAPH.list.ownerCount;
    const growth = INSERTION.estimate - this.makespan;
    if ((this.isCritical ? growth : max(growth, 0)) + this.guide > allowance) return false;
    this.placement = operation.placement;
    this.previous = operation.previous;
    this.makespan = GRAPH.move(operation, INSERTION.placement, INSERTION.previous);
    return true;
  }

  keep(): void {
    GRAPH.updateTails(this.hasSetups);
    GRAPH.tracePath(<i32>this.makespan);
  }

  undo(): void {
    this.makespan = GRAPH.move(INSERTION.operation, this.placement, this.previous);
  }

  write(): void {
    const list = GRAPH.list;
    for (let owner = 0; owner < list.ownerCount; owner++) {
      const first = operationIn(GRAPH.firsts, owner);
      let last = NO_OPERATION;
      let size = 0;
      for (let each = first; each != NO_OPERATION; last = each, each = each.next, size++)
        writeElement(list, each.row, owner, each.previous.row, each.next.row);
      writeOwner(list, owner, first.row, last.row, size);
    }
  }
}

export const JOB_SHOP = changetype<JobShop>(memory.data(offsetof<JobShop>(), 8));

/** For a graph that has all its operations. Returns false if the pinned ones are no schedule. */
export function openJobShop(workToCome: usize, hasSetups: bool, hasMakespan: bool): bool {
  JOB_SHOP.hasMakespan = hasMakespan;
  JOB_SHOP.hasSetups = hasSetups;
  openDispatcher(workToCome);
  return DISPATCHER.run();
}

function isPinned(operation: Operation): bool {
  return isPinnedElement(GRAPH.list, operation.row);
}

function pickPlacement(operation: Operation): Placement {
  return operation.placementAt(randomBelow(operation.placementCount));
}

/** Whether the path goes from one operation to the next in their queue. It lists them last first. */
function isInBlock(at: i32): bool {
  return (
    at >= 0 && at < GRAPH.pathLength - 1 && operationIn(GRAPH.path, at).previous == operationIn(GRAPH.path, at + 1)
  );
}

/**
 * A critical operation goes to the best place on another machine. On its own it goes to an end of its block, or from an
 * end inside: the neighbourhood N7 of Zhang, Li, Guan and Rao.
 */
function pickCritical(): bool {
  const at = randomBelow(GRAPH.pathLength);
  const operation = operationIn(GRAPH.path, at);
  if (isPinned(operation)) return false;
  const placement = pickPlacement(operation);
  if (placement != operation.placement) return INSERTION.intoQueue(operation, placement);
  let last = at;
  let first = at;
  while (isInBlock(last - 1)) last--;
  while (isInBlock(first) && !isPinned(operationIn(GRAPH.path, first + 1))) first++;
  if (first == last) return false;
  const inner = last + randomBelow(first - last);
  const target = at == last ? inner + 1 : at == first ? inner : randomBelow(2) == 0 ? first : last;
  return INSERTION.past(operation, operationIn(GRAPH.path, target));
}

/** Any operation goes to the best place on another machine, or a little way along its own. */
function pickAny(): bool {
  const operation = GRAPH.at(intAt(GRAPH.list.movable, randomBelow(GRAPH.list.movableCount)));
  const placement = pickPlacement(operation);
  if (placement != operation.placement) return INSERTION.intoQueue(operation, placement);
  const goesBack = randomBelow(2) == 0;
  let other = operation;
  for (let left = randomBelow(tuned.FARTHEST_SHIFT); left >= 0; left--) {
    const further = goesBack ? other.previous : other.next;
    if (further != NO_OPERATION && !isPinned(further)) other = further;
  }
  return other != operation && INSERTION.past(operation, other);
}

export function pickReinsertion(): bool {
  refresh(JOB_SHOP);
  if (!JOB_SHOP.isSound) return false;
  JOB_SHOP.isCritical = JOB_SHOP.hasMakespan && GRAPH.pathLength > 0 && randomFraction() < tuned.CRITICAL_SHARE;
  return JOB_SHOP.isCritical ? pickCritical() : pickAny();
}
