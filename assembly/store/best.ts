// The best solution. Only the entities that changed since it was last kept are copied.
import { cellBytes, entityCount } from '../model';
import { copyCells, recordOf } from './entities';
import { allocate, intAt, setInt } from './memory';

export let bestRecords: usize = 0;
let drifted: usize = 0;
let isDrifted: usize = 0;
export let driftedCount: i32 = 0;

export function openBest(): void {
  bestRecords = allocate(<usize>entityCount() * cellBytes());
  drifted = allocate((<usize>(entityCount() + 1)) << 2);
  isDrifted = allocate(<usize>entityCount());
  for (let entity = 0; entity < entityCount(); entity++) noteDrift(entity);
}

export function bestRecordOf(entity: i32): usize {
  return bestRecords + <usize>entity * cellBytes();
}

export function driftedAt(index: i32): i32 {
  return intAt(drifted, index);
}

export function noteDrift(entity: i32): void {
  setInt(drifted, driftedCount, entity);
  driftedCount += 1 - <i32>load<u8>(isDrifted + entity);
  store<u8>(isDrifted + entity, 1);
}

export function copyDriftToBest(): void {
  for (let index = 0; index < driftedCount; index++) {
    const entity = driftedAt(index);
    copyCells(bestRecordOf(entity), recordOf(entity));
    store<u8>(isDrifted + entity, 0);
  }
  driftedCount = 0;
}
