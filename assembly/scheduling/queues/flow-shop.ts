// The schedule of one queue whose jobs pass through stages in the same order: a permutation flow shop. Heads and tails
// price all the places of a job in one sweep (Taillard's acceleration).
import { addWork } from '../../runtime/counters';
import { allocateInts, intAt, setInt } from '../../runtime/memory';
import { randomBelow } from '../../runtime/random';
import { NONE } from '../../solution/entities';
import { writeElement, writeOwner } from '../../solution/links';
import { firstOf, List, listAt, nextOf, ownerOf } from '../../solution/lists';
import { NEVER, refresh } from '../mirror';
import * as tuned from '../parameters';
import { timingAt } from './timing';


@unmanaged
export class FlowShop {
  makespan: f64;
  guide: f64;
  isSound: bool;

  list: List;
  stages: i32;
  /** By job, then by the class of the job before it, then by stage. */
  timings: usize;
  classes: i32;
  /** By job, from NONE on. */
  setupClasses: usize;
  /** By job: what the makespan adds to its head at the last stage, or -1 if it does not count it. */
  finishes: usize;

  order: usize;
  length: i32;
  /** A row of stages for each place, counted from the front, and one counted from the back. Row 0 stands for no job. */
  heads: usize;
  tails: usize;
  /** For each row of heads, the makespan up to it. */
  makespans: usize;
  knownHeads: i32;
  knownTails: i32;

  /** The move in hand: a job leaves one place, and takes the other. */
  from: i32;
  to: i32;
  estimate: i32;

  private jobAt(place: i32): i32 {
    return place < 0 || place >= this.length ? NONE : intAt(this.order, place);
  }

  private timingsOf(job: i32, previous: i32): usize {
    const index = (job * this.classes + intAt(this.setupClasses, previous + 1)) * this.stages;
    return changetype<usize>(timingAt(this.timings, index));
  }

  private rowOf(matrix: usize, row: i32): usize {
    return matrix + ((<usize>(row * this.stages)) << 2);
  }

  private countSteps(jobs: i32): void {
    addWork((jobs * this.stages) / tuned.STEPS_PER_WORK);
  }

  /** Returns the makespan. */
  private updateHeads(): i32 {
    const stages = this.stages;
    this.countSteps(this.length - this.knownHeads);
    for (let place = this.knownHeads; place < this.length; place++) {
      const job = this.jobAt(place);
      const timings = this.timingsOf(job, this.jobAt(place - 1));
      const before = this.rowOf(this.heads, place);
      let head = -NEVER;
      for (let stage = 0; stage < stages; stage++) {
        head = timingAt(timings, stage).headAfter(head, intAt(before, stage));
        setInt(before, stages + stage, head);
      }
      const finish = intAt(this.finishes, job);
      setInt(this.makespans, place + 1, max(intAt(this.makespans, place), finish < 0 ? 0 : head + finish));
    }
    this.knownHeads = this.length;
    return intAt(this.makespans, this.length);
  }

  private updateTails(): void {
    const stages = this.stages;
    this.countSteps(this.length - this.knownTails);
    for (let row = this.knownTails; row < this.length; row++) {
      const place = this.length - 1 - row;
      const job = this.jobAt(place);
      const own = this.timingsOf(job, this.jobAt(place - 1));
      const ofNext = row == 0 ? own : this.timingsOf(this.jobAt(place + 1), job);
      const after = this.rowOf(this.tails, row);
      let tail = max(intAt(this.finishes, job), 0);
      for (let stage = stages - 1; stage >= 0; stage--) {
        tail = max(tail, intAt(after, stage) + timingAt(ofNext, stage).afterPrevious);
        setInt(after, stages + stage, tail);
        tail += timingAt(own, stage).afterReady;
      }
    }
    this.knownTails = this.length;
  }

  /** The job after a change has a new timing, so its tails change too. */
  private forgetAround(place: i32, next: i32): void {
    this.knownHeads = min(this.knownHeads, place);
    this.knownTails = min(this.knownTails, max(this.length - next - 1, 0));
  }

  private remove(place: i32): i32 {
    const job = intAt(this.order, place);
    const at = this.order + ((<usize>place) << 2);
    memory.copy(at, at + 4, (<usize>(--this.length - place)) << 2);
    this.forgetAround(place, place);
    return job;
  }

  private insert(job: i32, place: i32): void {
    const at = this.order + ((<usize>place) << 2);
    memory.copy(at + 4, at, (<usize>(this.length++ - place)) << 2);
    store<i32>(at, job);
    this.forgetAround(place, place + 1);
  }

  /** Of places that tie, it takes the one with the least sum of the longest paths through the job's stages. */
  private findPlace(job: i32, barred: i32): void {
    const stages = this.stages;
    this.updateHeads();
    this.updateTails();
    this.countSteps(this.length);
    this.estimate = NEVER;
    let leastSum: i64 = 0;
    for (let place = this.list.elementCount - this.list.movableCount; place <= this.length; place++) {
      if (place == barred) continue;
      const own = this.timingsOf(job, this.jobAt(place - 1));
      const ofNext = place == this.length ? own : this.timingsOf(this.jobAt(place), job);
      const before = this.rowOf(this.heads, place);
      const after = this.rowOf(this.tails, this.length - place);
      let head = -NEVER;
      let longest = 0;
      let sum: i64 = 0;
      for (let stage = 0; stage < stages && longest <= this.estimate; stage++) {
        head = timingAt(own, stage).headAfter(head, intAt(before, stage));
        const path = head + max(intAt(after, stage) + timingAt(ofNext, stage).afterPrevious, 0);
        longest = max(longest, path);
        sum += path;
      }
      longest = max(longest, head + intAt(this.finishes, job));
      if (longest > this.estimate || (longest == this.estimate && sum >= leastSum)) continue;
      this.estimate = longest;
      leastSum = sum;
      this.to = place;
    }
  }

  load(): bool {
    this.length = this.knownHeads = this.knownTails = 0;
    for (let job = firstOf(this.list, 0); job != NONE; job = nextOf(this.list, job))
      setInt(this.order, this.length++, job);
    this.makespan = this.updateHeads();
    return true;
  }

  /** Inserts the jobs that have no place, in the given order: Nawaz, Enscore and Ham's heuristic. */
  complete(jobs: usize): void {
    let stepsLeft = tuned.MOST_INSERTION_STEPS;
    for (let index = 0; index < this.list.elementCount; index++) {
      const job = intAt(jobs, index);
      if (ownerOf(this.list, job) != NONE) continue;
      this.to = this.length;
      if (stepsLeft > 0) {
        stepsLeft -= 2 * this.length * this.stages;
        this.findPlace(job, NONE);
      }
      this.insert(job, this.to);
    }
  }

  tryMove(allowance: f64): bool {
    const job = this.remove(this.from);
    this.findPlace(job, this.from);
    const isMade = this.estimate - this.makespan <= allowance;
    this.insert(job, isMade ? this.to : this.from);
    if (isMade) this.makespan = this.updateHeads();
    return isMade;
  }

  keep(): void {}

  undo(): void {
    this.insert(this.remove(this.to), this.from);
    this.makespan = this.updateHeads();
  }

  write(): void {
    for (let place = 0; place < this.length; place++)
      writeElement(this.list, this.jobAt(place), 0, this.jobAt(place - 1), this.jobAt(place + 1));
    writeOwner(this.list, 0, this.jobAt(0), this.jobAt(this.length - 1), this.length);
  }
}

export const FLOW_SHOP = changetype<FlowShop>(memory.data(offsetof<FlowShop>(), 8));

export function openFlowShop(
  list: i32,
  stages: i32,
  timings: usize,
  classes: i32,
  setupClasses: usize,
  finishes: usize,
): void {
  const shop = FLOW_SHOP;
  const count = (shop.list = listAt(list)).elementCount;
  shop.isSound = true;
  shop.stages = stages;
  shop.timings = timings;
  shop.classes = classes;
  shop.setupClasses = setupClasses;
  shop.finishes = finishes;
  shop.order = allocateInts(count);
  shop.makespans = allocateInts(count + 1);
  shop.heads = allocateInts((count + 1) * stages);
  shop.tails = allocateInts((count + 1) * stages);
  for (let stage = 0; stage < stages; stage++) {
    setInt(shop.heads, stage, -NEVER);
    setInt(shop.tails, stage, -NEVER);
  }
}

/** A job goes to the best place but its own. */
export function pickBestInsertion(): bool {
  refresh(FLOW_SHOP);
  const movable = FLOW_SHOP.list.movableCount;
  FLOW_SHOP.from = FLOW_SHOP.length - 1 - randomBelow(movable);
  return movable > 1;
}
