// Under full assertions, every change and swap is priced by both kinds of delta function and by the network.
import { writeMove } from '../moves/write';
import { reportWrongCost } from '../runtime/host';
import { levelCount, termCount } from '../runtime/model';
import { assertMove, reportWrongPenalty, undoChecked } from '../score/assertions';
import { Level, levelAt, PenaltyTerm, termAt } from '../score/levels';
import { evaluateUncounted } from '../score/transaction';
import { runDelta, weightedDeltaCost } from './delta-holes';
import { Verdict } from './verdict';

/** The weighted cost that the network finds for the covered constraints, and the size of what it was summed from. */
@unmanaged
class Audit {
  cost: f64;
  magnitude: f64;
}

const AUDIT = changetype<Audit>(memory.data(offsetof<Audit>(), 8));
/** The two sum the same doubles in different orders. */
const TOLERANCE = 1e-9;

/** The network calls this for each penalty of a covered constraint. */
export function noteAudited(level: Level, amount: i64, weight: f64): void {
  level.audited += amount;
  AUDIT.cost += weight * <f64>amount;
  AUDIT.magnitude += weight * (abs(<f64>amount) + 1);
}

export function weightOfTerm(term: PenaltyTerm): f64 {
  return term.weight;
}

export function scaleOfLevel(level: Level): f64 {
  return level.scale;
}

/** The delta functions may add and take back an amount that the network never sees. */
function roundingOfTerms(): f64 {
  let sum = 0.0;
  for (let index = 0; index < termCount(); index++)
    sum += termAt(index).weight * (abs(<f64>termAt(index).violation) + 1);
  return 64 * f64.EPSILON * sum;
}

/** For the move in hand, if it is a change or a swap. Nothing is left changed. */
export function assertDelta(): void {
  if (runDelta(true, f64.MAX_VALUE) != Verdict.Exact || runDelta(false, f64.MAX_VALUE) != Verdict.Exact) return;
  AUDIT.cost = AUDIT.magnitude = 0;
  for (let index = 0; index < levelCount(); index++) levelAt(index).audited = 0;
  writeMove();
  evaluateUncounted();
  for (let index = 0; index < levelCount(); index++) {
    const level = levelAt(index);
    const error = level.tried - level.audited;
    if (error != 0) reportWrongPenalty(index, level.total + level.pending + error);
  }
  if (abs(weightedDeltaCost() - AUDIT.cost) > TOLERANCE * AUDIT.magnitude + roundingOfTerms())
    reportWrongCost(weightedDeltaCost(), AUDIT.cost);
  assertMove();
  undoChecked();
}
