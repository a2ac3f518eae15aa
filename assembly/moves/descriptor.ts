// The move in hand, as data. A kind of move fills this in; an evaluator prices it, and has it written if need be.
import { cellBytes, limitsChoices, recordsHoldOnlyVariables } from '../runtime/model';
import { swapAllValues } from '../solution/assign';
import { cellOf, changeCount } from '../solution/entities';
import { List } from '../solution/lists';
import { cellFor, hasSibling, permits, siblingOf, Variable } from '../solution/variables';

export enum Form {
  /** The move is made already: its cells are on the trail, or its stops on the routes' undo log. */
  Written,
  Change,
  Swap,
  Exchange,
  /** A schedule holds the move (scheduling/mirror.ts). */
  Rescheduling,
}

/**
 *   Change     `entity` takes the value `operand` for `variable`.
 *   Swap       `entity` and the entity `operand` trade the values of `variable` and of all its siblings.
 *   Exchange   Two segments of `list` trade places. One runs from `first` to `last`. The other follows `previous` in the
 *              list of `owner` and ends at `otherLast`, or is empty if that is NONE. Either may end up reversed.
 */
@unmanaged
class Move {
  form: Form;
  variable: Variable;
  entity: i32;
  operand: i32;
  list: List;
  first: i32;
  last: i32;
  owner: i32;
  previous: i32;
  otherLast: i32;
  isReversed: bool;
  otherIsReversed: bool;
}

export const MOVE = changetype<Move>(memory.data(offsetof<Move>(), 8));

// Each of these returns whether there is a move.

export function describeWritten(changesSomething: bool = changeCount != 0): bool {
  MOVE.form = Form.Written;
  return changesSomething;
}

export function describeRescheduling(isFound: bool): bool {
  MOVE.form = Form.Rescheduling;
  return isFound;
}


@inline
function describe(form: Form, variable: Variable, entity: i32, operand: i32): bool {
  MOVE.form = form;
  MOVE.variable = variable;
  MOVE.entity = entity;
  MOVE.operand = operand;
  return true;
}


@inline
export function describeChange(variable: Variable, entity: i32, value: i32): bool {
  return cellOf(entity, cellFor(variable)) != value && describe(Form.Change, variable, entity, value);
}

/** The usual case needs no loop: one or two variables, nothing else in the record, and every value permitted. */
@inline
export function swapsWholeRecords(): bool {
  return recordsHoldOnlyVariables() && cellBytes() <= 8 && !limitsChoices();
}

/** Where one of the two may not take a value, the other variables are still traded. */
@inline
export function describeSwap(variable: Variable, first: i32, second: i32): bool {
  if (swapsWholeRecords()) {
    const last = <i32>(cellBytes() >> 2) - 1;
    const differences = (cellOf(first, 0) ^ cellOf(second, 0)) | (cellOf(first, last) ^ cellOf(second, last));
    return differences != 0 && describe(Form.Swap, variable, first, second);
  }
  let differences = 0;
  let isWhole = true;
  let index = 0;
  do {
    const sibling = siblingOf(variable, index);
    const ofFirst = cellOf(first, sibling.cell);
    const ofSecond = cellOf(second, sibling.cell);
    differences |= ofFirst ^ ofSecond;
    if (!permits(sibling, first, ofSecond) || !permits(sibling, second, ofFirst)) isWhole = false;
  } while (hasSibling(variable, ++index));
  if (differences == 0) return false;
  if (isWhole) return describe(Form.Swap, variable, first, second);
  swapAllValues(variable, first, second);
  return describeWritten();
}

/** The place must lie outside the first segment, and the exchange must change something. */
export function describeExchange(list: List, first: i32, last: i32, owner: i32, previous: i32, otherLast: i32): bool {
  MOVE.form = Form.Exchange;
  MOVE.list = list;
  MOVE.first = first;
  MOVE.last = last;
  MOVE.owner = owner;
  MOVE.previous = previous;
  MOVE.otherLast = otherLast;
  return reverseSegments(false, false);
}

/** For the exchange that has just been described. */
export function reverseSegments(one: bool, other: bool): bool {
  MOVE.isReversed = one;
  MOVE.otherIsReversed = other;
  return true;
}
