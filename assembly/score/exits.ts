// Early exits that lose no move, for searches that judge by the true score.
import { levelCount, stageCount } from '../model';
import { intAt } from '../store/memory';
import { judgeExactly } from './held';
import { levelAt, SCREEN_PARTS, stageAt } from './levels';
import { weighByLevel } from './rules';

/** What the stages after a stage can do for the first level: nothing, win back at most its total, or anything. */
export const LATER_NOTHING: i32 = 0;
export const LATER_PENALTIES: i32 = 1;
export const LATER_ANYTHING: i32 = 2;

let outlooks: usize = 0;
let followedTotal: i64 = 0;

export function openExits(laterByStage: usize): void {
  outlooks = laterByStage;
}

/**
 * Makes the cost the change of the first level alone, so that pricing with an allowance gives up only on a move that
 * is sure to worsen that level by more. Call `followTotal` after every commit.
 */
export function useExactExits(): void {
  for (let index = 0; index < levelCount(); index++) levelAt(index).scale = index == 0 ? 1 : 0;
  weighByLevel();
  judgeExactly(true);
  setSlacks();
}

export function followTotal(): void {
  if (levelAt(0).total != followedTotal) setSlacks();
}

function setSlacks(): void {
  followedTotal = levelAt(0).total;
  for (let index = 0; index < stageCount() + SCREEN_PARTS; index++) {
    const later = intAt(outlooks, index);
    stageAt(index).slack = later == LATER_NOTHING ? 0 : later == LATER_PENALTIES ? <f64>followedTotal : Infinity;
  }
}
