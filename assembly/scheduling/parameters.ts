// The tuned constants of the schedules. docs/performance.md names the instances that they were chosen on.

/** So many steps through flat arrays take as long as evaluating one row. */
export const STEPS_PER_WORK = 8;
/** A move counts as one more calculation for so much work, since the default termination goes by calculations. */
export const WORK_PER_CALCULATION = 64;
/** A first schedule of queues chooses each operation among at most so many that are ready. */
export const MOST_DISPATCHED = 512;
/** What the search charges for the machines' mean workload, against the makespan. Without it, slow machines fill up. */
export const WORKLOAD_WEIGHT = 3.0;
/** The share of moves that take an operation on the critical path. The others loosen what lies beside it. */
export const CRITICAL_SHARE = 0.85;
/** An operation that is not critical goes up to this many places along its queue. */
export const FARTHEST_SHIFT = 3;
/** A first order of a flow shop inserts jobs where they fit best for so many steps, and appends the rest. */
export const MOST_INSERTION_STEPS = 30_000_000;
/** A schedule is justified if it passes the threshold by no more than this share of a task's mean length. */
export const JUSTIFICATION_REACH = 0.4;
/** A move shifts up to two tasks in the order, and one more for each so many tasks. */
export const TASKS_PER_SHIFT = 200;
/** Decoding starts again for a greatest lag at most so many times for each task. */
export const RESTARTS_PER_TASK = 1.0;
/** The network is asked about so many later starts of a task. After the first few, they lie ever further apart. */
export const MOST_STARTS_TRIED = 40;
export const STARTS_TRIED_IN_TURN = 6;
