// The one allocator. Nothing is freed: a kernel lives for one problem.
import { reportOutOfMemory } from './host';

/** From here up to the layout lie the numbers that a module reads where it serves several datasets. */
export const PARAMETERS_START: usize = 32768;
/** Where the linker may start laying out the model's memory. */
export const LAYOUT_START: usize = 65536;

let top: u64 = 0;
let limit: u64 = 0;

export function openHeap(start: usize, maxBytes: f64): void {
  if (__heap_base > PARAMETERS_START) unreachable();
  top = start;
  limit = <u64>maxBytes;
  allocate(0);
}

/** Returns zeroed memory, aligned to a cache line. */
export function allocate(bytes: usize): usize {
  const start = (top + 63) & ~63;
  const end = start + <u64>bytes;
  const missingPages = <i32>((end + 0xffff) >> 16) - memory.size();
  if (end > limit || (missingPages > 0 && memory.grow(missingPages) < 0)) reportOutOfMemory();
  top = end;
  return <usize>start;
}

export function reallocate(old: usize, usedBytes: usize, bytes: usize): usize {
  const fresh = allocate(bytes);
  memory.copy(fresh, old, usedBytes);
  return fresh;
}

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

export function allocateInts(count: i32): usize {
  return allocate((<usize>count) << 2);
}
