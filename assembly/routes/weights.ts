// The price of breaking a hard constraint. It falls until the search breaks the constraint some of the time, since the
// way from one good solution to another often leads through overloaded or late routes.
import { exp2 } from '../anneal/arithmetic';
import { hardLevelCount } from '../model';
import { levelAt } from '../score/levels';
import { randomBelow } from '../search/random';
import { isHard, routeAccountAt } from './accounts';
import { repriceRoutes } from './engine';
import { routeAccountCount } from './holes';
import { elementCount } from './stops';
import { tune } from './tuning';

const LEAST_PERIOD: i32 = 128;
/** Each change in the same direction is larger by this power of two, up to a doubling. */
const STEP = 0.05;
/** A weight stays above this share of a typical cost, so that it can come back quickly. */
const LEAST_SHARE = 1e-6;
/** While no solution is feasible, one period in so many starts again from the true order of scores. */
const STRICT_ODDS: i32 = 64;

let rounds: i32 = 0;

export function useCeilings(): void {
  for (let index = 0; index < routeAccountCount(); index++) {
    const account = routeAccountAt(index);
    account.weight = account.ceiling;
    account.streak = account.overdrawn = 0;
  }
  rounds = 0;
}

function bestIsFeasible(): bool {
  for (let level = 0; level < hardLevelCount(); level++) if (levelAt(level).best > 0) return false;
  return true;
}

/** Call it between rounds. */
export function adaptWeights(typicalCost: f64): void {
  for (let index = 0; index < routeAccountCount(); index++) {
    const account = routeAccountAt(index);
    account.overdrawn += i32(account.total > account.best);
  }
  if (++rounds < max(LEAST_PERIOD, elementCount >> 2)) return;
  for (let index = 0; index < routeAccountCount(); index++) {
    const account = routeAccountAt(index);
    if (!isHard(account)) continue;
    const rises = <f64>account.overdrawn > tune(6) * <f64>rounds;
    account.streak = rises ? min(max(account.streak, 0) + 1, 20) : max(min(account.streak, 0) - 1, -20);
    account.weight = min(max(account.weight * exp2(STEP * account.streak), LEAST_SHARE * typicalCost), account.ceiling);
    account.overdrawn = 0;
  }
  rounds = 0;
  if (tune(6) == 0 || (!bestIsFeasible() && randomBelow(STRICT_ODDS) == 0)) useCeilings();
  repriceRoutes();
}
