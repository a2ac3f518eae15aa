// Learns how much the later stages can still win back, so that pricing gives up early and loses few good moves.
import { stageCount } from '../model';
import { SCREEN_PARTS, stageAt } from '../score/levels';
import { tuned } from './tuning';

export function resetSlack(slack: f64): void {
  for (let index = 0; index < stageCount() + SCREEN_PARTS; index++) stageAt(index).slack = slack;
}

/** For an accepted move that was priced with no allowance. */
export function learnSlack(allowance: f64): void {
  for (let index = 0; index < stageCount() + SCREEN_PARTS; index++) {
    const stage = stageAt(index);
    const missing = stage.reached - allowance - stage.slack;
    stage.slack += missing > 0 ? 0.3 * missing : -tuned(8, 0.01) * stage.slack;
  }
}
