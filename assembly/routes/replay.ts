// List moves outside any search, for tests and benchmarks to hold against other ways of scoring.
import { price, undo } from '../score/transaction';
import { commitChecked } from '../search/progress';
import { randomBelow } from '../search/random';
import { clearPending, levelSum, measureRound } from './accounts';
import { writeRound } from './engine';
import { priceExchange } from './exchange';
import { applyExchange, pickExchange, RUIN_ROUTES } from './moves';
import { adoptRound, rejectRound } from './rounds';

/** Picks a move of any kind. Returns whether it is no worse. Some move must exist. */
export function priceAnyExchange(): bool {
  while (!pickExchange(randomBelow(RUIN_ROUTES)));
  return priceExchange(0) <= 0;
}

/** Makes those of so many moves that are no worse. The general engine is not told. */
export function descendRoutes(count: i32): void {
  while (count-- > 0) {
    if (!priceAnyExchange()) continue;
    applyExchange();
    measureRound();
    adoptRound();
  }
  clearPending();
}

/** Applies the move that was picked, and writes its cells. */
export function writeExchange(): void {
  applyExchange();
  writeRound();
}

/** Keeps or undoes a move that was written, here and in the general engine. */
export function endExchange(keeps: bool): void {
  if (keeps) {
    measureRound();
    adoptRound();
    price(Infinity);
    commitChecked();
  } else {
    undo();
    rejectRound();
  }
}

/** With what is pending. */
export function routePenaltyOf(level: i32): f64 {
  return <f64>levelSum(level, true);
}
