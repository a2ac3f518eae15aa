// The best solution of a search that the general engine does not follow. Only the stops that changed are copied, and
// the engine gets it when the host asks.
import { assertionMode, levelCount } from '../model';
import { levelAt } from '../score/levels';
import { countCalculations, price } from '../score/transaction';
import { checkTarget, commitChecked, countImprovement } from '../search/progress';
import { copyDriftToBest } from '../store/best';
import { NONE } from '../store/entities';
import { allocate } from '../store/memory';
import { allAccountCount, levelSum, routeAccountAt } from './accounts';
import { reportMispricing, writeElement, writeOwner } from './engine';
import { touchedStopAt, touchedStopCount } from './journal';
import { elementCount, NO_ROUTE, NO_STOP, numberOf, routeAt, routeCount, setStop, Stop, stopAt, stopIn } from './stops';

/** By number: the stop that follows, or NO_STOP for an unassigned element. */
let successors: usize = 0;
let drifted: usize = 0;
let driftedCount: i32 = 0;
/** Whether the general engine has yet to see the best solution. */
export let hasUnseenBest = false;

export function openRouteBest(): void {
  successors = allocate((<usize>(elementCount + routeCount)) << 2);
  drifted = allocate((<usize>(elementCount + routeCount + 1)) << 2);
}

function noteDrift(stop: Stop): void {
  setStop(drifted, driftedCount, stop);
  driftedCount += i32(!stop.hasDrifted);
  stop.hasDrifted = true;
}

export function noteAllDrifted(): void {
  for (let number = 0; number < elementCount + routeCount; number++) noteDrift(stopAt(number));
}

export function noteRoundDrifted(): void {
  for (let index = 0; index < touchedStopCount; index++) noteDrift(touchedStopAt(index));
}

/** Negative when the accepted routes are better than the best solution. */
export function compareRoutesToBest(): i64 {
  for (let level = 0; level < levelCount(); level++) {
    const difference = levelSum(level, true) - levelAt(level).best;
    if (difference != 0) return difference;
  }
  return 0;
}

export function noteBestAccounts(): void {
  for (let index = 0; index < allAccountCount(); index++) routeAccountAt(index).best = routeAccountAt(index).total;
}

/** Takes the accounts as the best score. The caller must see to the successors. */
export function claimBest(): void {
  for (let level = 0; level < levelCount(); level++) levelAt(level).best = levelSum(level, true);
  hasUnseenBest = true;
  countImprovement();
  checkTarget();
}

export function setBestSuccessor(stop: Stop, next: Stop): void {
  setStop(successors, numberOf(stop), next);
}

export function copyDriftedStops(): void {
  for (let index = 0; index < driftedCount; index++) {
    const stop = stopIn(drifted, index);
    setBestSuccessor(stop, stop.route == NO_ROUTE ? NO_STOP : stop.next);
    stop.hasDrifted = false;
  }
  driftedCount = 0;
}

function writeBestRoute(owner: i32): void {
  const first = stopIn(successors, numberOf(routeAt(owner).depot)).row;
  let previous = NONE;
  let size = 0;
  for (let row = first; row != NONE; size++) {
    const next = stopIn(successors, row).row;
    writeElement(row, owner, previous, next);
    previous = row;
    row = next;
  }
  writeOwner(owner, first, previous, size);
}

/** Makes the best solution the general engine's working and best one, at the score which that gives it. */
export function flushRoutes(): void {
  if (!hasUnseenBest) return;
  hasUnseenBest = false;
  for (let row = 0; row < elementCount; row++) {
    if (stopIn(successors, row) == NO_STOP) writeElement(row, NONE, NONE, NONE);
  }
  for (let owner = 0; owner < routeCount; owner++) writeBestRoute(owner);
  price(Infinity);
  // When the host asks must not show in the counters.
  countCalculations(-1);
  for (let level = 0; level < levelCount(); level++) {
    const truth = levelAt(level).total + levelAt(level).pending;
    if (assertionMode() > 0 && levelAt(level).best != truth) reportMispricing(level, levelAt(level).best);
    levelAt(level).best = truth;
  }
  commitChecked();
  copyDriftToBest();
}
