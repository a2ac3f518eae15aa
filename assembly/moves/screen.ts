// Turns a change or a swap down before anything is written, by its cost for the shallow constraints alone.
// The screen has a slack and a cost reached, like a stage, and stands after the stages in their array.
import { assertionMode, screenChange, screenSwap, stageCount, usesScreen } from '../model';
import { Stage, stageAt } from '../score/levels';
import { ASSERT_MOVES } from '../search/assertions';

/** What an attempt at a move comes to. */
export const NO_MOVE: i32 = 0;
export const WRITTEN: i32 = 1;
export const REFUSED: i32 = 2;

export function screenStage(): Stage {
  return stageAt(stageCount());
}

export function screenedCost(): f64 {
  return screenStage().reached;
}

function isOn(allowance: f64): bool {
  return usesScreen() && assertionMode() < ASSERT_MOVES && allowance < Infinity;
}

function exceeds(cost: f64, allowance: f64): bool {
  screenStage().reached = cost;
  return cost > allowance + screenStage().slack;
}

export function refusesChange(variable: i32, entity: i32, value: i32, allowance: f64): bool {
  return isOn(allowance) && exceeds(screenChange(variable, entity, value), allowance);
}

/** For a swap of all the variables. */
export function refusesSwap(first: i32, second: i32, allowance: f64): bool {
  return isOn(allowance) && exceeds(screenSwap(first, second), allowance);
}
