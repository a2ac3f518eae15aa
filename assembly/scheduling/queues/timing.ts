// When an operation is due, from what it waits for.

/** Of one operation on one machine, after one class of operation. Class 0 stands for the front of the queue. */
@unmanaged
export class Timing {
  earliest: i32;
  afterReady: i32;
  afterPrevious: i32;


  @inline headAfter(ready: i32, previous: i32): i32 {
    return max(this.earliest, max(ready + this.afterReady, previous + this.afterPrevious));
  }
}

export function timingAt(timings: usize, index: i32): Timing {
  return changetype<Timing>(timings + <usize>index * offsetof<Timing>());
}
