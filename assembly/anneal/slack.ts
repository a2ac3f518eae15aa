// Learns how much the later stages can still win back, so that pricing gives up early and loses few good moves.
import { stageCount } from '../model';
import { SCREEN_PARTS, stageAt } from '../score/levels';

/** With these, a few in a hundred of the moves that would have been accepted are given up. */
const CATCH_UP = 0.3;
const SHRINK = 0.01;

export function resetSlack(slack: f64): void {
  for (let index = 0; index < stageCount() + SCREEN_PARTS; index++) stageAt(index).slack = slack;
}

/** For an accepted move that was priced with no allowance. */
export function learnSlack(allowance: f64): void {
  for (let index = 0; index < stageCount() + SCREEN_PARTS; index++) {
    const stage = stageAt(index);
    const missing = stage.reached - allowance - stage.slack;
    stage.slack += missing > 0 ? CATCH_UP * missing : -SHRINK * stage.slack;
  }
}
