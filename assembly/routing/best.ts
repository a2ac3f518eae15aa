// The best solution of a search that the network does not follow. Only the stops that changed are copied, and
// the engine gets it when the host asks.
import { countImprovement } from '../runtime/counters';
import { allocate } from '../runtime/memory';
import { levelCount } from '../runtime/model';
import { assertsSteps, commitChecked, reportWrongPenalty } from '../score/assertions';
import { checkTarget } from '../score/best-score';
import { levelAt } from '../score/levels';
import { evaluateUncounted } from '../score/transaction';
import { copyDirtyToBest } from '../solution/best';
import { NONE } from '../solution/entities';
import { writeElement, writeOwner } from '../solution/links';
import { routedList } from './mirror';
import { levelSum } from './penalty-terms';
import { NO_ROUTE, NO_STOP, numberOf, routeAt, ROUTES, setStop, Stop, stopAt, stopIn } from './stops';
import { allTermCount, routeTermAt } from './terms';
import { touchedStopAt, UNDO_LOG } from './undo-log';


@unmanaged
class BestRoutes {
  /** By number: the stop that follows, or NO_STOP for an unassigned element. */
  successors: usize;
  dirty: usize;
  dirtyCount: i32;
  /** Whether the network has yet to see the best solution. */
  isUnseen: bool;
}

export const BEST_ROUTES = changetype<BestRoutes>(memory.data(offsetof<BestRoutes>(), 8));

export function openRouteBest(): void {
  BEST_ROUTES.successors = allocate((<usize>(ROUTES.elementCount + ROUTES.routeCount)) << 2);
  BEST_ROUTES.dirty = allocate((<usize>(ROUTES.elementCount + ROUTES.routeCount + 1)) << 2);
}

function markDirty(stop: Stop): void {
  setStop(BEST_ROUTES.dirty, BEST_ROUTES.dirtyCount, stop);
  BEST_ROUTES.dirtyCount += i32(!stop.isDirty);
  stop.isDirty = true;
}

export function markAllDirty(): void {
  for (let number = 0; number < ROUTES.elementCount + ROUTES.routeCount; number++) markDirty(stopAt(number));
}

export function markChangesDirty(): void {
  for (let index = 0; index < UNDO_LOG.stopCount; index++) markDirty(touchedStopAt(index));
}

/** Negative when the accepted routes are better than the best solution. */
export function compareRoutesToBest(): i64 {
  for (let level = 0; level < levelCount(); level++) {
    const difference = levelSum(level, true) - levelAt(level).best;
    if (difference != 0) return difference;
  }
  return 0;
}

export function noteBestTerms(): void {
  for (let index = 0; index < allTermCount(); index++) routeTermAt(index).best = routeTermAt(index).violation;
}

/** Takes the penalty terms as the best score. The caller must see to the successors. */
export function claimBest(): void {
  for (let level = 0; level < levelCount(); level++) levelAt(level).best = levelSum(level, true);
  BEST_ROUTES.isUnseen = true;
  countImprovement();
  checkTarget();
}

export function setBestSuccessor(stop: Stop, next: Stop): void {
  setStop(BEST_ROUTES.successors, numberOf(stop), next);
}

export function copyDirtyStops(): void {
  for (let index = 0; index < BEST_ROUTES.dirtyCount; index++) {
    const stop = stopIn(BEST_ROUTES.dirty, index);
    setBestSuccessor(stop, stop.route == NO_ROUTE ? NO_STOP : stop.next);
    stop.isDirty = false;
  }
  BEST_ROUTES.dirtyCount = 0;
}

function writeBestRoute(owner: i32): void {
  const first = stopIn(BEST_ROUTES.successors, numberOf(routeAt(owner).depot)).row;
  let previous = NONE;
  let size = 0;
  for (let row = first; row != NONE; size++) {
    const next = stopIn(BEST_ROUTES.successors, row).row;
    writeElement(routedList(), row, owner, previous, next);
    previous = row;
    row = next;
  }
  writeOwner(routedList(), owner, first, previous, size);
}

/** Makes the best solution the network's working and best one, at the score which that gives it. */
export function flushRoutes(): void {
  if (!BEST_ROUTES.isUnseen) return;
  BEST_ROUTES.isUnseen = false;
  for (let row = 0; row < ROUTES.elementCount; row++) {
    if (stopIn(BEST_ROUTES.successors, row) == NO_STOP) writeElement(routedList(), row, NONE, NONE, NONE);
  }
  for (let owner = 0; owner < ROUTES.routeCount; owner++) writeBestRoute(owner);
  // When the host asks must not show in the counters.
  evaluateUncounted();
  for (let level = 0; level < levelCount(); level++) {
    const truth = levelAt(level).total + levelAt(level).pending;
    if (assertsSteps() && levelAt(level).best != truth) reportWrongPenalty(level, levelAt(level).best);
    levelAt(level).best = truth;
  }
  commitChecked();
  copyDirtyToBest();
}
