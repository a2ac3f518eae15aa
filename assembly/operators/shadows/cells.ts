// Writing shadow cells, and working them all out afresh.
//
// A move may change most shadows and then be rejected, so their cells are written as drafts, off the trail. The cells
// that the score last saw hold the old values. Drafts are dropped by copying those back, and go on the trail only if
// more changes are to be priced on top of them.
import { reportStaleShadow } from '../../runtime/host';
import { allocate, intAt } from '../../runtime/memory';
import { cellBytes, entityCount, updateShadows } from '../../runtime/model';
import { cellOf, changeAt, changeCount, changes, recordOf, settledCount } from '../../solution/entities';
import { copyRecords } from '../../solution/records';
import { replace, reserve, write } from '../../solution/trail';
import { sendEntity } from '../source';

declare function visitRow(row: i32): void;

/** How many shadows are looped. It is kept on the trail. */
const LOOPED_COUNT = memory.data(4, 4);

/** While set, every formula counts as stale on every row. It is set for the first update. */
let refreshing = true;
let hasDrafts = false;
/** Later changes than these are of shadows' values alone. */
let decidedCount: i32 = 0;
let checked: usize = 0;

export function isRefreshing(): bool {
  return refreshing;
}

/** Makes the next update work out every formula on every row. */
export function beginRefresh(): void {
  refreshing = true;
}

export function beginDrafts(): void {
  hasDrafts = true;
  decidedCount = changeCount;
}

export function endRefresh(): void {
  refreshing = false;
}

/** A row that a cycle reaches or leaves concerns every constraint. */
export function noteLoopChange(isLooped: bool): void {
  decidedCount = i32.MAX_VALUE;
  reserve();
  write(LOOPED_COUNT, load<i32>(LOOPED_COUNT) + (isLooped ? 1 : -1));
}

export function isAnyLooped(): bool {
  return load<i32>(LOOPED_COUNT) != 0;
}

/** `eachChange` for a stage that reads no shadow's value. */
export function eachDecision(): void {
  const end = min(decidedCount, changeCount);
  for (let index = settledCount; index < end; index++) {
    reserve();
    const entity = changeAt(index);
    sendEntity(entity, recordOf(entity));
  }
}

/** `eachChange` for a stage that only these entities can concern. It takes them all if they are fewer than the changes. */
export function eachChangeAmong(entities: usize, count: i32): void {
  const from = count < unsettledCount() ? entities : changes + ((<usize>settledCount) << 2);
  for (let index = 0, end = min(count, unsettledCount()); index < end; index++) {
    reserve();
    const entity = intAt(from, index);
    sendEntity(entity, recordOf(entity));
  }
}

export function unsettledCount(): i32 {
  return changeCount - settledCount;
}

/** These three are for visitors that put nothing on the trail. */
export function peekChanges(): void {
  const end = changeCount;
  for (let index = settledCount; index < end; index++) {
    const entity = changeAt(index);
    sendEntity(entity, recordOf(entity));
  }
}

export function peekEntities(entities: usize, count: i32): void {
  for (let index = 0; index < count; index++) {
    const entity = intAt(entities, index);
    sendEntity(entity, recordOf(entity));
  }
}

export function peekRows(rows: i32): void {
  for (let row = 0; row < rows; row++) visitRow(row);
}

/** Whether there were any. The caller drops them, or puts them on the trail. */
export function endDrafts(): bool {
  const hadDrafts = hasDrafts;
  hasDrafts = false;
  return hadDrafts;
}

export function trailCells(record: usize, first: i32, end: i32): void {
  for (let cell = first; cell < end; cell++) {
    const before = intAt(record + cellBytes(), cell);
    if (before != intAt(record, cell)) replace(record + ((<usize>cell) << 2), before, intAt(record, cell));
  }
}

/** Throws if a shadow differs from what its formula gives. Call it after a `save`, when all has been evaluated. */
export function assertShadows(): void {
  if (checked == 0) checked = allocate(<usize>entityCount() * cellBytes());
  copyRecords(checked);
  const decided = decidedCount;
  beginRefresh();
  updateShadows();
  hasDrafts = false;
  decidedCount = decided;
  const width = <i32>(cellBytes() >> 2);
  for (let entity = 0; entity < entityCount(); entity++) {
    for (let cell = 0; cell < width; cell++) {
      const held = intAt(checked, entity * width + cell);
      if (held != cellOf(entity, cell)) reportStaleShadow(entity, cell, held, cellOf(entity, cell));
    }
  }
}
