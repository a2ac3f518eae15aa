// The elements that wait for a place, and the orders in which they may get one.
import { allocate } from '../runtime/memory';
import { randomBelow, randomBits } from '../runtime/random';
import {
  addVisit,
  cumulDeadline,
  cumulFloor,
  firstEdgeCost,
  lastEdgeCost,
  longAt,
  routeCumulCount,
  routeSumCount,
} from './holes';
import { companionOf, NO_ROUTE, ROUTES, Stop } from './stops';
import { detach, touchStop } from './undo-log';


@unmanaged
export class Waiting {
  stop: Stop;
  /** Lowest first. */
  key: f32;
}

export const SHUFFLED: i32 = 0;
const BULKY_FIRST: i32 = 1;
export const FAR_FIRST: i32 = 2;
const NEAR_FIRST: i32 = 3;
const NARROW_FIRST: i32 = 4;
const EARLY_FIRST: i32 = 5;
const LATE_FIRST: i32 = 6;


@unmanaged
class Queue {
  count: i32;
  array: usize;
  /** For each element, the shares that it has of the sums over all elements, added up. */
  bulks: usize;
}

export const QUEUE = changetype<Queue>(memory.data(offsetof<Queue>(), 8));

export function openQueue(): void {
  QUEUE.array = allocate(<usize>ROUTES.elementCount * offsetof<Waiting>());
  QUEUE.bulks = allocate((<usize>ROUTES.elementCount) << 2);
  const bytes = (<usize>routeSumCount()) << 3;
  const all = allocate(bytes);
  const own = allocate(bytes);
  for (let row = 0; row < ROUTES.elementCount; row++) addVisit(all, 1, 0, row);
  for (let row = 0; row < ROUTES.elementCount; row++) {
    addVisit(own, 1, 0, row);
    let bulk: f32 = 0;
    for (let sum = 0; sum < routeSumCount(); sum++) {
      if (longAt(all, sum) > 0) bulk += <f32>longAt(own, sum) / <f32>longAt(all, sum);
    }
    store<f32>(QUEUE.bulks + ((<usize>row) << 2), bulk);
    addVisit(own, -1, 0, row);
  }
}

export function waitingAt(index: i32): Waiting {
  return changetype<Waiting>(QUEUE.array + <usize>index * offsetof<Waiting>());
}

export function clearQueue(): void {
  QUEUE.count = 0;
}

export function enqueue(stop: Stop): void {
  waitingAt(QUEUE.count++).stop = stop;
}

/** With its companions. */
export function takeOut(first: Stop): void {
  let stop = first;
  do {
    if (stop.isWaiting || stop.isPinned) continue;
    if (stop.route != NO_ROUTE) detach(stop);
    else touchStop(stop);
    stop.isWaiting = true;
    enqueue(stop);
  } while ((stop = companionOf(stop)) != first);
}

function keyOf(order: i32, owner: i32, row: i32): f64 {
  if (order == SHUFFLED) return <f64>randomBits();
  if (order == BULKY_FIRST) return -load<f32>(QUEUE.bulks + ((<usize>row) << 2));
  if (order <= NEAR_FIRST)
    return (firstEdgeCost(owner, row) + lastEdgeCost(owner, row)) * (order == FAR_FIRST ? -1 : 1);
  const opens = <f64>max<i64>(cumulFloor(0, owner, row, row), 0);
  const closes = <f64>cumulDeadline(0, owner, row);
  return order == NARROW_FIRST ? closes - opens : order == EARLY_FIRST ? opens : -closes;
}

/** Shell's sort, which is short, and quick both for a ruin's few elements and for a construction's thousands. */
export function sortQueue(order: i32, owner: i32): void {
  for (let index = 0; index < QUEUE.count; index++) {
    waitingAt(index).key = <f32>keyOf(order, owner, waitingAt(index).stop.row);
  }
  let gap = 1;
  while (gap * 24 < QUEUE.count) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let index = gap; index < QUEUE.count; index++) {
      const stop = waitingAt(index).stop;
      const key = waitingAt(index).key;
      let at = index;
      for (; at >= gap && waitingAt(at - gap).key > key; at -= gap) {
        store<i64>(changetype<usize>(waitingAt(at)), load<i64>(changetype<usize>(waitingAt(at - gap))));
      }
      waitingAt(at).stop = stop;
      waitingAt(at).key = key;
    }
  }
}

/** In the proportions of Christiaens and Vanden Berghe, with their orders for time windows. */
export function randomOrder(): i32 {
  const draw = randomBelow(routeCumulCount() > 0 ? 17 : 11);
  if (draw < 11) return draw < 4 ? SHUFFLED : draw < 8 ? BULKY_FIRST : draw < 10 ? FAR_FIRST : NEAR_FIRST;
  return draw < 13 ? NARROW_FIRST : draw < 15 ? EARLY_FIRST : LATE_FIRST;
}
