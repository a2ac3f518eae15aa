// A resource's load over time, as a treap of the times at which it changes. Each node sums up its subtree, so the peak
// is at the root, and a change takes time logarithmic in the tasks, plus the steps that it takes above the capacity.
// The length of the horizon has no part in it. `free` is the list of returned nodes.
//
//   profile   | root: u32 | overload: i64 |
//   node      | earlier, later: u32 | time: i64 | change: i64 | sum: i64 | peak: i64 | priority: i32 |
import { returnNode, takeNode } from '../solution/pool';
import { reserve, write } from '../solution/trail';
import { mixHash } from './table';

export const PROFILE_BYTES: usize = 12;
const OVERLOAD: usize = 4;

const LATER: usize = 4;
const TIME: usize = 8;
const CHANGE: usize = 16;
/** Of the changes in the subtree. */
const SUM: usize = 24;
/** The highest that the subtree's changes take a load of 0. */
const PEAK: usize = 32;
const PRIORITY: usize = 40;
const NODE_BYTES: usize = 44;

function fieldOf(node: usize, field: usize): i64 {
  return node == 0 ? 0 : load<i64>(node + field);
}

/** Most words on a path stay as they are, and need no place on the trail. */
function update(address: usize, value: i64): void {
  if (load<i32>(address) != <i32>value) write(address, <i32>value);
  if (load<i32>(address, 4) != <i32>(value >> 32)) write(address + 4, <i32>(value >> 32));
}

function sumUp(node: usize): void {
  reserve();
  const earlier = load<usize>(node);
  const later = load<usize>(node, LATER);
  const level = fieldOf(earlier, SUM) + load<i64>(node, CHANGE);
  update(node + SUM, level + fieldOf(later, SUM));
  update(node + PEAK, max(fieldOf(earlier, PEAK), level + fieldOf(later, PEAK)));
}

function outranks(node: usize, other: usize): bool {
  return load<i32>(node, PRIORITY) > load<i32>(other, PRIORITY);
}

function merge(earlier: usize, later: usize): usize {
  if (earlier == 0 || later == 0) return earlier | later;
  let top = earlier;
  if (outranks(earlier, later)) write(earlier + LATER, <i32>merge(load<usize>(earlier, LATER), later));
  else write((top = later), <i32>merge(earlier, load<usize>(later)));
  sumUp(top);
  return top;
}

/** `link` is the word that points at the subtree. */
function addChange(link: usize, free: usize, time: i64, change: i64): void {
  let node = load<usize>(link);
  if (node == 0) {
    node = takeNode(free, NODE_BYTES);
    const hash = mixHash(0, time);
    write(node + PRIORITY, <i32>(mixHash(0, hash ^ (hash >>> 32)) >>> 32));
    update(node, 0);
    update(node + TIME, time);
    update(node + CHANGE, 0);
    write(link, <i32>node);
  }
  if (time == load<i64>(node, TIME)) {
    update(node + CHANGE, load<i64>(node, CHANGE) + change);
    if (load<i64>(node, CHANGE) == 0) {
      write(link, <i32>merge(load<usize>(node), load<usize>(node, LATER)));
      returnNode(free, node);
      return;
    }
  } else {
    const side = select<usize>(LATER, 0, time > load<i64>(node, TIME));
    addChange(node + side, free, time, change);
    const child = load<usize>(node + side);
    if (child != 0 && outranks(child, node)) {
      write(node + side, load<i32>(child + (side ^ LATER)));
      write(child + (side ^ LATER), <i32>node);
      write(link, <i32>child);
      sumUp(node);
      node = child;
    }
  }
  sumUp(node);
}

/** What `height` from `start` to `end` adds to the area above 0, where the subtree's changes begin at `level`. */
function growthOfArea(node: usize, level: i64, start: i64, end: i64, height: i64): i64 {
  if (start >= end || level + fieldOf(node, PEAK) + max(height, 0) <= 0) return 0;
  if (node == 0) return (end - start) * (max(level + height, 0) - max(level, 0));
  const time = load<i64>(node, TIME);
  const earlier = load<usize>(node);
  const after = level + fieldOf(earlier, SUM) + load<i64>(node, CHANGE);
  return (
    growthOfArea(earlier, level, start, min(time, end), height) +
    growthOfArea(load<usize>(node, LATER), after, max(time, start), end, height)
  );
}

export function addToProfile(profile: usize, free: usize, start: i64, end: i64, height: i64): void {
  if (start >= end || height == 0) return;
  addChange(profile, free, start, height);
  addChange(profile, free, end, -height);
}

/** Call it before `addToProfile`, and with one capacity for as long as the profile holds anything. */
export function addToOverload(profile: usize, capacity: i64, start: i64, end: i64, height: i64): void {
  if (height == 0) return;
  update(profile + OVERLOAD, overloadOf(profile) + growthOfArea(load<usize>(profile), -capacity, start, end, height));
}

export function overloadOf(profile: usize): i64 {
  return load<i64>(profile, OVERLOAD);
}

export function peakLoadOf(profile: usize): i64 {
  return fieldOf(load<usize>(profile), PEAK);
}
