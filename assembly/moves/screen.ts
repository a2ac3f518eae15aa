// Turns a change or a swap down before anything is written, by its cost for the constraints that allow that.
// Each of the screen's two parts has a slack and a cost reached, like a stage, and they follow the stages in their array.
import { assertionMode, stageCount } from '../model';
import { defer, screenDefers } from '../score/deferred';
import { hold, holdsMoves, judgesExactly, screenIsWhole } from '../score/held';
import { Stage, stageAt } from '../score/levels';
import { ASSERT_MOVES } from '../search/assertions';

declare function usesScreen(): bool;
declare function screenCounts(): bool;
// Each gives the cost of the move, infinity if it gave up, or minus infinity if it cannot tell without making the move.
declare function weighChange(variable: i32, entity: i32, value: i32, allowance: f64): f64;
declare function weighSwap(first: i32, second: i32, allowance: f64): f64;
declare function countChange(variable: i32, entity: i32, value: i32, allowance: f64): f64;
declare function countSwap(first: i32, second: i32, allowance: f64): f64;

/** What an attempt at a move comes to. */
export const NO_MOVE: i32 = 0;
export const WRITTEN: i32 = 1;
export const REFUSED: i32 = 2;

/** 1.5 times 2 to the 52: the low bits of a sum with it are the other term, rounded. */
const ROUNDER: f64 = 6755399441055744;

function partAt(index: i32): Stage {
  return stageAt(stageCount() + index);
}

export function screenedCost(): f64 {
  return partAt(1).reached;
}

export function forgetScreenedCost(): void {
  partAt(0).reached = partAt(1).reached = -Infinity;
}

/** The cost past which a move is out of reach, given what may be won back after a part. */
export function limitAfter(part: i32, allowance: f64): f64 {
  return allowance + partAt(part).slack;
}

/** The same in whole numbers, with which a total is compared sooner. V8's own conversion is slow. */
export function wholeLimitAfter(part: i32, allowance: f64): i64 {
  const limit = limitAfter(part, allowance);
  return select(reinterpret<i64>(limit + ROUNDER) - reinterpret<i64>(ROUNDER), i64.MAX_VALUE, abs(limit) < 1e15);
}

export function noteReached(part: i32, cost: f64): void {
  partAt(part).reached = cost;
}

function isOn(allowance: f64): bool {
  return usesScreen() && assertionMode() < ASSERT_MOVES && allowance < Infinity;
}

function counts(): bool {
  return screenCounts() && judgesExactly;
}


@inline
function judge(cost: f64, variable: i32, entity: i32, operand: i32): i32 {
  if (cost > f64.MAX_VALUE) return REFUSED;
  if (!(screenIsWhole() || screenDefers()) || !holdsMoves) return NO_MOVE;
  if (cost == -Infinity || (judgesExactly && !screenCounts())) return NO_MOVE;
  if (screenDefers()) {
    defer(cost, judgesExactly);
    return NO_MOVE;
  }
  hold(variable, entity, operand, cost, judgesExactly);
  return WRITTEN;
}

/** REFUSED; WRITTEN, for a move that is held; or NO_MOVE, if the caller is to write it. */
@inline
export function screenChange(variable: i32, entity: i32, value: i32, allowance: f64): i32 {
  if (!isOn(allowance)) return NO_MOVE;
  const cost = counts()
    ? countChange(variable, entity, value, allowance)
    : weighChange(variable, entity, value, allowance);
  return judge(cost, variable, entity, value);
}

/** The same for a swap of all the variables, of which this is one. */
@inline
export function screenSwap(variable: i32, first: i32, second: i32, allowance: f64): i32 {
  if (!isOn(allowance)) return NO_MOVE;
  const cost = counts() ? countSwap(first, second, allowance) : weighSwap(first, second, allowance);
  return judge(cost, ~variable, first, second);
}
