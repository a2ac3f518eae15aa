// Where the changed entities enter the network after a move.
import { changeAt, changeCount, recordOf, settledCount } from '../solution/entities';
import { reserve } from '../solution/trail';

export declare function sendEntity(entity: i32, record: usize): void;

export function eachChange(): void {
  const end = changeCount;
  for (let index = settledCount; index < end; index++) {
    reserve();
    const entity = changeAt(index);
    sendEntity(entity, recordOf(entity));
  }
}
