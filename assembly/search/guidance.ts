// How the default search uses guides. Their steps count in the range of temperatures, and they fade as it is crossed, so
// that the search ends on the true score.
import { Form, MOVE } from '../moves/descriptor';
import { exp2, log2 } from '../runtime/arithmetic';
import { guideCount, levelCount } from '../runtime/model';
import { guideAt, levelOfGuide } from '../score/guides';
import { levelAt } from '../score/levels';
import * as tuned from './parameters';

/** The shares of a level's cooling at which its guides begin to fade, and are gone. */
const FADING_FROM = 0.3;
const FADED_AT = 0.95;
/** A small step of a guide, against its usual one. */
const SMALL_PER_USUAL_STEP = 0.03;

/** As `cooled` goes from 0 to 1. A guide outweighs the softer levels, so it must be gone before their turn comes. */
export function fadeGuides(cooled: f64): void {
  for (let index = 0; index < guideCount(); index++) {
    const guide = guideAt(index);
    const own = guide.level < levelCount() - 1 ? cooled / tuned.FIRST_LEVEL_SHARE : cooled;
    const strength = min(max((FADED_AT - own) / (FADED_AT - FADING_FROM), 0), 1);
    levelOfGuide(index).scale = strength * guide.unit * levelAt(guide.level).scale;
  }
}

/** For a move that has been priced in full. One that wrote itself may have tried others, whose amounts are still there. */
export function sampleGuides(): void {
  if (MOVE.form == Form.Written || MOVE.form == Form.Rescheduling) return;
  for (let index = 0; index < guideCount(); index++) {
    const amount = levelOfGuide(index).pending;
    if (amount == 0) continue;
    guideAt(index).samples++;
    guideAt(index).octaves += log2(abs(<f64>amount));
  }
}

/** By how much the sampled moves changed the guides of a level, in its units, as a geometric mean. 0 if none did. */
export function usualGuideStep(level: i32): f64 {
  let step = 0.0;
  for (let index = 0; index < guideCount(); index++) {
    const guide = guideAt(index);
    if (guide.level == level && guide.samples > 0) step += guide.unit * exp2(guide.octaves / guide.samples);
  }
  return step;
}

/** The lesser of a level's own small step and that of its guides. 0 stands for none. */
export function smallStepWithGuides(level: i32, smallStep: f64): f64 {
  const step = SMALL_PER_USUAL_STEP * usualGuideStep(level);
  return step == 0 || (smallStep != 0 && smallStep < step) ? smallStep : step;
}
