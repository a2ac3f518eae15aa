// A move for rows that pair up parties, as games pair teams: two parties trade their parts in the pairings with the others.
import { addWork } from '../../runtime/counters';
import { intAt } from '../../runtime/memory';
import { randomBelow } from '../../runtime/random';
import { swapValues } from '../../solution/assign';
import { cellOf, changeAt, changeCount, NONE, seenCellOf } from '../../solution/entities';
import { Variable } from '../../solution/variables';
import { describeWritten } from '../descriptor';
import * as tuned from '../parameters';
import { Selector } from '../selector';

/** Stands for every value. */
const ANY = -2;

/** A party's sides are its pairings with each other, first as the first party and then as the second. */
function entityAt(variable: Variable, party: i32, side: i32): i32 {
  const parties = variable.parties;
  const row = intAt(variable.pairings, side < parties ? party * parties + side : (side - parties) * parties + party);
  return row == NONE ? NONE : variable.first + row;
}

/** Only if they have not traded yet, and one of them has the value. */
function tradeSide(variable: Variable, one: i32, other: i32, side: i32, value: i32): void {
  const third = side % variable.parties;
  const first = entityAt(variable, one, side);
  const second = entityAt(variable, other, side);
  if (third == one || third == other || first == NONE || second == NONE) return;
  const ofFirst = cellOf(first, variable.cell);
  const hasValue = value == ANY || value == ofFirst || value == cellOf(second, variable.cell);
  if (hasValue && ofFirst == seenCellOf(first, variable.cell)) swapValues(variable, first, second);
}

/**
 * In all their pairings, or in as few as leave each party with the values that it had: the swap and the partial swap of
 * teams of Anagnostopoulos, Michel, Van Hentenryck and Vergados.
 */
export function partySwapMove(selector: Selector): bool {
  const variable = selector.variable;
  const sides = 2 * variable.parties;
  const one = randomBelow(variable.parties);
  const other = (one + 1 + randomBelow(variable.parties - 1)) % variable.parties;
  if (randomBelow(tuned.WHOLE_PARTY_ODDS) == 0) {
    for (let side = 0; side < sides; side++) tradeSide(variable, one, other, side, ANY);
    return describeWritten();
  }
  tradeSide(variable, one, other, randomBelow(sides), ANY);
  for (let index = 0; index < changeCount; index++) {
    const value = seenCellOf(changeAt(index), variable.cell);
    for (let side = 0; side < sides; side++) tradeSide(variable, one, other, side, value);
  }
  addWork((changeCount * sides) / tuned.LOOKS_PER_WORK);
  return describeWritten();
}
