// Ends a round: it is accepted or taken back, here and, if that follows the search, in the general engine.
import { assertionMode, levelCount } from '../model';
import { ASSERT_MOVES, assertMove } from '../search/assertions';
import { countMoves, countSteps, drop, keep } from '../search/progress';
import { changeCount } from '../store/entities';
import { acceptPending, clearPending, measureRound, restOf } from './accounts';
import { claimBest, compareRoutesToBest, copyDriftedStops, noteBestAccounts, noteRoundDrifted } from './best';
import { confirmRound, isMirrored } from './engine';
import { updateFleet } from './fleet';
import { routesHaveRules, rulesMayReward } from './holes';
import { closeRound, takeRoundBack } from './journal';

/** The cost of the last round that was judged, and how much of that came from the rules. */
export let roundCost: f64 = 0;
export let roundRuleCost: f64 = 0;

/** The most that a round could save on the rules: all that they cost now. */
export function ruleSavings(): f64 {
  if (!routesHaveRules()) return 0;
  if (rulesMayReward()) return Infinity;
  let savings = 0.0;
  for (let level = 0; level < levelCount(); level++)
    savings += restOf(level).weight * <f64>max<i64>(restOf(level).total, 0);
  return savings;
}

/** Counts the round as a move, and says whether it costs no more than the allowance. */
export function judgeRound(allowance: f64): bool {
  countMoves(1);
  roundCost = measureRound();
  roundRuleCost = 0;
  const survives = roundCost <= allowance + ruleSavings();
  if (isMirrored() && (survives || assertionMode() >= ASSERT_MOVES)) {
    const added = confirmRound();
    if (assertionMode() >= ASSERT_MOVES) assertMove();
    if (survives) roundCost += roundRuleCost = added;
  }
  return survives && roundCost <= allowance;
}

/** Makes the round part of the routes. The general engine is left as it is. */
export function adoptRound(): void {
  acceptPending();
  updateFleet();
  closeRound();
}

/** Returns whether it gave a new best solution. */
export function acceptRound(): bool {
  if (!isMirrored()) noteRoundDrifted();
  adoptRound();
  const isBest = isMirrored() ? keep() : compareRoutesToBest() < 0;
  if (!isMirrored()) countSteps(1);
  if (!isBest) return false;
  noteBestAccounts();
  if (!isMirrored()) {
    copyDriftedStops();
    claimBest();
  }
  return true;
}

export function rejectRound(): void {
  takeRoundBack();
  clearPending();
  if (isMirrored() && changeCount != 0) drop();
}
