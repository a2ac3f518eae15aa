// Entity records, and the list of those changed since the last commit.
//
//   record   | cells as they are now | cells as the score last saw them | place in the change list: i32 |
//
// A change is settled once the score has seen it for good. An entity appears once among the unsettled changes.
import { intAt, reallocate, setInt } from '../runtime/memory';
import { cellBytes, entityCount, recordBase, trailDrafts } from '../runtime/model';
import { reserve, write } from './trail';

export const NONE: i32 = -1;
export const RECORD_TRAILER_BYTES: usize = 4;

export let changes: usize = 0;
let capacity: i32 = 0;
export let changeCount: i32 = 0;
export let settledCount: i32 = 0;

export function recordOf(entity: i32): usize {
  return recordBase() + <usize>entity * (2 * cellBytes() + RECORD_TRAILER_BYTES);
}

export function cellOf(entity: i32, cell: i32): i32 {
  return intAt(recordOf(entity), cell);
}

export function seenCellOf(entity: i32, cell: i32): i32 {
  return intAt(recordOf(entity) + cellBytes(), cell);
}

export function changeAt(index: i32): i32 {
  return intAt(changes, index);
}

/** Keeps room for every entity to change once more. */
export function reserveChanges(): void {
  if (changeCount + entityCount() < capacity) return;
  capacity = 2 * (changeCount + entityCount());
  changes = reallocate(changes, (<usize>changeCount) << 2, (<usize>capacity) << 2);
}

/** For an entity that is known not to be among the unsettled changes. */
export function touchFirst(entity: i32): void {
  const count = changeCount;
  setInt(changes, count, entity);
  store<i32>(recordOf(entity) + 2 * cellBytes(), count);
  changeCount = count + 1;
}

export function isTouched(entity: i32): i32 {
  const place = load<i32>(recordOf(entity) + 2 * cellBytes());
  return i32(<u32>(place - settledCount) < <u32>(changeCount - settledCount)) & i32(changeAt(place) == entity);
}

export function touch(entity: i32): void {
  if (!isTouched(entity)) touchFirst(entity);
}

/** With no branch on `hasChanged`, which is 1 or 0. The entity is not among the changes from number `limit` on. */
export function touchIf(entity: i32, hasChanged: i32, limit: i32): void {
  if (load<i32>(recordOf(entity) + 2 * cellBytes()) < limit && isTouched(entity)) return;
  const count = changeCount;
  touchFirst(entity);
  changeCount = count + hasChanged;
}

/** For an entity that has been touched. */
export function setCell(entity: i32, cell: i32, value: i32): void {
  write(recordOf(entity) + ((<usize>cell) << 2), value);
}

export function assign(entity: i32, cell: i32, value: i32): void {
  if (cellOf(entity, cell) == value) return;
  reserve();
  touch(entity);
  setCell(entity, cell, value);
}

/** Lets further changes be priced on top of the ones priced so far, all still open to undo. */
export function settle(): void {
  trailDrafts();
  for (let index = settledCount; index < changeCount; index++) {
    reserve();
    const record = recordOf(changeAt(index));
    for (let at: usize = 0; at < cellBytes(); at += 4) write(record + cellBytes() + at, load<i32>(record + at));
  }
  settledCount = changeCount;
  reserveChanges();
}

export function copyCells(to: usize, from: usize): void {
  // A loop of constant length is not unrolled, and most records have one or two cells.
  if (cellBytes() == 4) store<i32>(to, load<i32>(from));
  else if (cellBytes() == 8) store<i64>(to, load<i64>(from));
  else for (let at: usize = 0; at < cellBytes(); at += 4) store<i32>(to + at, load<i32>(from + at));
}

export function truncateChanges(count: i32, settled: i32): void {
  changeCount = count;
  settledCount = settled;
}
