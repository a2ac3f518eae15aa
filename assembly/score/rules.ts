// The hard constraints as the search sees them: each is a run of accounts on one level.
import { levelCount, stageCount } from '../model';
import { allocate } from '../store/memory';
import { judgeExactly } from './held';
import { accountAt, levelAt, SCREEN_PARTS, stageAt } from './levels';


@unmanaged
export class Rule {
  level: i32;
  firstAccount: i32;
  accounts: i32;
  /** By how much a move usually breaks it. */
  step: f64;
}

/** How much more a level weighs than the next, where nothing better is known. */
const LEVEL_RATIO = 1e6;

let rules: usize = 0;
export let ruleCount: i32 = 0;

export function ruleAt(index: i32): Rule {
  return changetype<Rule>(rules + <usize>index * offsetof<Rule>());
}

export function openRules(count: i32): void {
  rules = allocate(<usize>count * offsetof<Rule>());
}

export function addRule(level: i32, firstAccount: i32, accounts: i32): void {
  const rule = ruleAt(ruleCount++);
  rule.level = level;
  rule.firstAccount = firstAccount;
  rule.accounts = accounts;
}

/** Gives every account the scale of its level. */
export function weighByLevel(): void {
  for (let index = 0; index < ruleCount; index++) {
    const rule = ruleAt(index);
    for (let at = 0; at < rule.accounts; at++) accountAt(rule.firstAccount + at).weight = levelAt(rule.level).scale;
  }
}

/** Every search starts with this. It makes the cost follow the order of scores, as far as a double can. */
export function useLexicalCosts(): void {
  let scale = 1.0;
  for (let index = levelCount() - 1; index >= 0; index--) {
    levelAt(index).scale = scale;
    scale = min(scale * LEVEL_RATIO, 1e200);
  }
  weighByLevel();
  for (let index = 0; index < stageCount() + SCREEN_PARTS; index++) stageAt(index).slack = Infinity;
  judgeExactly(false);
}
