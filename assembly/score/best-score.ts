// Keeping the best solution, and comparing it with the target.
import { countImprovement, setReachedTarget } from '../runtime/counters';
import { levelCount } from '../runtime/model';
import { bestRecordOf, copyDirtyToBest, dirtyAt, dirtyCount } from '../solution/best';
import { assignCells, assignRecords } from '../solution/records';
import { commitChecked } from './assertions';
import { compareToBest, levelAt } from './levels';
import { evaluate } from './transaction';

let hasTarget = false;
/** How often the working solution has been replaced, for what keeps a copy of it. */
export let loadCount = 0;

/** For a committed solution with as much assigned as the best. */
export function offerBest(): bool {
  if (compareToBest() >= 0) return false;
  forceBest();
  return true;
}

export function forceBest(): void {
  copyDirtyToBest();
  for (let index = 0; index < levelCount(); index++) levelAt(index).best = levelAt(index).total;
  countImprovement();
  checkTarget();
}

export function setTargetOf(level: i32, penalty: f64): void {
  levelAt(level).target = penalty;
}

export function useTarget(used: bool): void {
  hasTarget = used;
  checkTarget();
}

export function checkTarget(): void {
  let difference = 0.0;
  for (let index = 0; index < levelCount() && difference == 0; index++) {
    difference = <f64>levelAt(index).best - levelAt(index).target;
  }
  setReachedTarget(hasTarget && difference <= 0);
}

export function restoreBest(): void {
  loadCount++;
  for (let index = 0; index < dirtyCount; index++) assignCells(dirtyAt(index), bestRecordOf(dirtyAt(index)));
  evaluate(Infinity);
  commitChecked();
}

export function loadRecords(records: usize): void {
  loadCount++;
  assignRecords(records);
  evaluate(Infinity);
  commitChecked();
}
