// An early exit from pricing that never changes the path: the cost is made the first level's penalty alone, and
// pricing gives up only where the stages that are left cannot bring that back within the allowance.
import { levelCount, stageCount } from '../model';
import { accountAt, levelAt, stageAt } from '../score/levels';
import { ruleAt, ruleCount, useLexicalCosts } from '../score/rules';

let openStages = 0;
let hasRewards = false;
let slackFor: i64 = 0;

/** The first level is still open after each of the first `stages` stages. With -1, pricing never gives up. */
export function beginExit(stages: i32, rewards: bool): void {
  useLexicalCosts();
  openStages = stages;
  hasRewards = rewards;
  if (stages < 0) return;
  for (let index = 0; index < levelCount(); index++) levelAt(index).scale = 0;
  for (let index = 0; index < ruleCount; index++) {
    const rule = ruleAt(index);
    for (let at = 0; at < rule.accounts; at++) accountAt(rule.firstAccount + at).weight = rule.level == 0 ? 1 : 0;
  }
  for (let index = stages; index < stageCount(); index++) stageAt(index).slack = 0;
  slackFor = -1;
}

/** Without rewards, later stages can win back no more than the level has lost so far. */
export function updateExit(): void {
  if (hasRewards || levelAt(0).total == slackFor) return;
  slackFor = levelAt(0).total;
  for (let index = 0; index < openStages; index++) stageAt(index).slack = <f64>slackFor;
}
