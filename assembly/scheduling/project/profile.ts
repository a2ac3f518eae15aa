// What is free of up to four resources over time, as a step function with one SIMD lane for each resource. Its size
// follows the number of tasks, whatever the horizon.
import { addWork } from '../../runtime/counters';
import { allocate, allocateInts, intAt, setInt } from '../../runtime/memory';
import { NEVER } from '../mirror';
import * as tuned from '../parameters';

/** The time of the first step, and of the sentinel after the last. */
const BEGINNING = -2 * NEVER;
const END = i32.MAX_VALUE;


@unmanaged
export class Profile {
  capacity: v128;
  /** Step i lasts from its time to the next. */
  times: usize;
  free: usize;
  count: i32;
  /** How many steps have been looked at since work was last counted. */
  looked: i32;

  open(capacity: v128, uses: i32): void {
    this.capacity = capacity;
    this.times = allocateInts(2 * uses + 2);
    this.free = allocate((<usize>(2 * uses + 2)) << 4);
  }

  private freeAt(step: i32): usize {
    return this.free + ((<usize>step) << 4);
  }

  clear(): void {
    addWork(this.looked / tuned.STEPS_PER_WORK);
    this.looked = 0;
    this.count = 1;
    setInt(this.times, 0, BEGINNING);
    setInt(this.times, 1, END);
    v128.store(this.free, this.capacity);
  }


  @inline private stepAt(time: i32): i32 {
    const times = this.times;
    let step = 0;
    for (let count = this.count; count > 1;) {
      const half = count >> 1;
      step += select(half, 0, intAt(times, step + half) <= time);
      count -= half;
    }
    return step;
  }

  /** The first time from `start` on at which the demand fits for so long, or NEVER. */
  earliest(start: i32, length: i32, demand: v128): i32 {
    const times = this.times;
    const first = this.stepAt(start);
    let step = first;
    for (; intAt(times, step) < start + length; step++) {
      const free = i32x4.max_s(v128.load(this.freeAt(step)), i32x4.splat(0));
      if (v128.any_true(i32x4.gt_s(demand, free)) && (start = intAt(times, step + 1)) >= NEVER) return NEVER;
    }
    this.looked += step - first;
    return start;
  }

  /** Makes a step begin at a time within this one, and returns it. */
  @inline private split(step: i32, time: i32): i32 {
    const times = this.times;
    if (intAt(times, step) == time) return step;
    for (let later = ++this.count; later > step; later--) {
      setInt(times, later, intAt(times, later - 1));
      v128.store(this.freeAt(later), v128.load(this.freeAt(later - 1)));
    }
    setInt(times, step + 1, time);
    return step + 1;
  }

  book(start: i32, end: i32, demand: v128): void {
    const first = this.split(this.stepAt(start), start);
    let last = first;
    while (intAt(this.times, last + 1) <= end) last++;
    last = this.split(last, end);
    for (let step = first; step < last; step++)
      v128.store(this.freeAt(step), i32x4.sub(v128.load(this.freeAt(step)), demand));
    this.looked += this.count - first;
  }
}
