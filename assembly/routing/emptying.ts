// Where a vehicle costs more than its driving, the search first tries to do with fewer: the fleet minimisation of Christiaens
// and Vanden Berghe. It empties a route, and ruins go on while some of its elements are absent. A move is kept if fewer are
// absent, or ones that have been absent less often.
import { allocate, allocateInts, intAt, setInt } from '../runtime/memory';
import { hardLevelCount } from '../runtime/model';
import { randomBelow } from '../runtime/random';
import { FLEET, usedRouteAt } from './fleet';
import { hasSideConstraints, routeCost, routeSumCount } from './holes';
import { takeOutRoute } from './opening';
import * as tuned from './parameters';
import { levelSum } from './penalty-terms';
import { clearQueue, QUEUE, takeOut, waitingAt } from './queue';
import { NO_ROUTE, Route, ROUTES, setStop, Stop, stopIn } from './stops';


@unmanaged
class Emptying {
  isOn: bool;
  /** A place must cost less than this, which neither another route nor a broken constraint does. */
  bound: f64;
  absent: usize;
  absentCount: i32;
  /** By element: for how many iterations it has been absent. */
  absences: usize;
  noSums: usize;

  private fixedCostOf(route: Route): f64 {
    return routeCost(this.noSums, 1, route.owner) - routeCost(this.noSums, 0, route.owner);
  }

  /** Whether the routes' fixed costs outweigh the rest. */
  pays(): bool {
    let fixed = 0.0;
    let total = 0.0;
    for (let index = 0; index < FLEET.usedCount; index++) {
      const route = usedRouteAt(index);
      if (this.fixedCostOf(route) <= 0) return false;
      fixed += this.fixedCostOf(route);
      total += route.cost - routeCost(this.noSums, 0, route.owner);
    }
    return !hasSideConstraints() && FLEET.usedCount > 1 && fixed > tuned.LEAST_FIXED_SHARE * total;
  }

  /** For routes that are weighed by the order of the levels. */
  begin(): void {
    this.bound = Infinity;
    for (let index = 0; index < FLEET.usedCount; index++)
      this.bound = min(this.bound, this.fixedCostOf(usedRouteAt(index)) / 2);
    this.absentCount = 0;
    this.isOn = true;
  }

  canGoOn(): bool {
    return this.absentCount > 0 || (FLEET.usedCount > 1 && this.easiestRoute() != NO_ROUTE);
  }

  /** Of the routes that have no pins, the one whose elements have been absent least, and then the shortest. */
  private easiestRoute(): Route {
    let easiest = NO_ROUTE;
    let least = Infinity;
    for (let index = 0; index < FLEET.usedCount; index++) {
      const route = usedRouteAt(index);
      let sum = 0.0;
      for (let stop = route.depot.next; stop != route.depot; stop = stop.next)
        sum += 1 + intAt(this.absences, stop.row);
      if (route.anchor != route.depot || sum >= least) continue;
      least = sum;
      easiest = route;
    }
    return easiest;
  }

  /** Starts the queue of a ruin: with the absent elements, or if there are none, with a whole route. */
  enqueue(): void {
    clearQueue();
    for (let index = 0; index < this.absentCount; index++) takeOut(stopIn(this.absent, index));
    if (this.absentCount == 0) takeOutRoute(this.easiestRoute());
  }

  pickAbsent(): Stop {
    return stopIn(this.absent, randomBelow(this.absentCount));
  }

  /** For a measured ruin, whose elements are still in the queue. */
  accepts(): bool {
    for (let level = 0; level < hardLevelCount(); level++) if (levelSum(level, false) > 0) return false;
    let count = -this.absentCount;
    let sum: i64 = 0;
    for (let index = 0; index < this.absentCount; index++) sum -= intAt(this.absences, stopIn(this.absent, index).row);
    for (let index = 0; index < QUEUE.count; index++) {
      const stop = waitingAt(index).stop;
      count += i32(stop.route == NO_ROUTE);
      if (stop.route == NO_ROUTE) sum += intAt(this.absences, stop.row);
    }
    return this.absentCount == 0 || count < 0 || sum <= 0;
  }

  /** For a ruin that is being kept. */
  noteAbsent(): void {
    this.absentCount = 0;
    for (let index = 0; index < QUEUE.count; index++)
      if (waitingAt(index).stop.route == NO_ROUTE) setStop(this.absent, this.absentCount++, waitingAt(index).stop);
  }

  countAbsences(): void {
    for (let index = 0; index < this.absentCount; index++) {
      const row = stopIn(this.absent, index).row;
      setInt(this.absences, row, intAt(this.absences, row) + 1);
    }
  }
}

export const EMPTYING = changetype<Emptying>(memory.data(offsetof<Emptying>(), 8));

export function openEmptying(): void {
  EMPTYING.absent = allocateInts(ROUTES.elementCount);
  EMPTYING.absences = allocateInts(ROUTES.elementCount);
  EMPTYING.noSums = allocate((<usize>routeSumCount()) << 3);
}
