// The price of breaking a hard constraint. It falls until the search breaks the constraint some of the time, since the
// way from one good solution to another often leads through overloaded or late routes.
import { exp2 } from '../anneal/arithmetic';
import { bestIsFeasible } from '../score/levels';
import { randomBelow } from '../search/random';
import { isHard, routeAccountAt } from './accounts';
import { repriceRoutes } from './engine';
import { longAt, routeAccountCount } from './holes';
import { elementCount, NO_STOP, penaltiesOf, routeAt, routeCount, Stop } from './stops';

/** A weight rises when its constraint has been broken in more than this share of a period's rounds. */
const OVERDRAWN_SHARE = 0.7;
const LEAST_PERIOD: i32 = 128;
/**
 * Powers of two. A weight halves until its constraint is first broken. Then it falls slowly, since one that is far too
 * low lets routes merge beyond repair, and rises ever faster.
 */
const STEP = 0.05;
const LONGEST_STREAK: i32 = 60;
/** A weight stays above this share of a typical cost, so that it can come back quickly. */
const LEAST_SHARE = 1e-6;
/** While no solution is feasible, one period in so many starts again from the true order of scores. */
const STRICT_ODDS: i32 = 64;

let rounds: i32 = 0;

export function useCeilings(): void {
  for (let index = 0; index < routeAccountCount(); index++) {
    const account = routeAccountAt(index);
    account.weight = account.ceiling;
    account.streak = account.overdrawn = account.isTested = 0;
  }
  rounds = 0;
}

/** Call it between rounds. */
export function adaptWeights(typicalCost: f64): void {
  for (let index = 0; index < routeAccountCount(); index++) {
    const account = routeAccountAt(index);
    account.overdrawn += i32(account.total > account.best);
  }
  if (++rounds < max(LEAST_PERIOD, elementCount >> 3)) return;
  for (let index = 0; index < routeAccountCount(); index++) {
    const account = routeAccountAt(index);
    if (!isHard(account)) continue;
    const rises = <f64>account.overdrawn > OVERDRAWN_SHARE * <f64>rounds;
    account.streak = rises ? min(account.streak + 1, LONGEST_STREAK) : 0;
    account.isTested |= i32(account.overdrawn > 0);
    const power = rises ? STEP * (1 + <f64>account.streak / 4) : account.isTested ? -STEP : -1.0;
    account.weight = min(max(account.weight * exp2(power), LEAST_SHARE * max(typicalCost, 1)), account.ceiling);
    account.overdrawn = 0;
  }
  rounds = 0;
  if (!bestIsFeasible() && randomBelow(STRICT_ODDS) == 0) useCeilings();
  repriceRoutes();
}

/** A random element of a route that breaks a hard constraint, if there is one. It may be pinned. */
export function randomOffender(): Stop {
  const index = randomBelow(routeAccountCount());
  if (!isHard(routeAccountAt(index)) || routeAccountAt(index).total <= 0) return NO_STOP;
  for (let left = routeCount, owner = randomBelow(routeCount); left > 0; left--) {
    const route = routeAt(owner);
    if (route.size > 0 && longAt(penaltiesOf(route), index) > 0) {
      let stop = route.depot.next;
      for (let steps = randomBelow(route.size); steps > 0; steps--) stop = stop.next;
      return stop;
    }
    if (++owner == routeCount) owner = 0;
  }
  return NO_STOP;
}
