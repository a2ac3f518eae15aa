// From a selector to its kind of move. kinds.generated.ts lists the kinds: assembly/kinds.js says how it is made.
import { filterAccepts } from '../runtime/host';
import { usesLists } from '../runtime/model';
import { undo } from '../score/transaction';
import { changeCount } from '../solution/entities';
import { listAt } from '../solution/lists';
import { changeMove } from './basic/change';
import { swapMove } from './basic/swap';
import { describeWritten, Form, MOVE } from './descriptor';
import { FIRST_LIST_KIND, MoveKind, pickBasicKind, pickListKind } from './kinds.generated';
import { exchangeIsEligible, writtenIsEligible } from './list/eligibility';
import { linkedView } from './list/view';
import { Selector } from './selector';
import { isAcyclic, writeMove } from './write';

/** For a list that has an element that may move. The move is an exchange, or has been written. */
export function pickListMove(kind: i32, index: i32): bool {
  const list = listAt(index);
  if (pickListKind(kind, linkedView(list))) {
    if (MOVE.form == Form.Rescheduling) return true;
    if (MOVE.form == Form.Exchange) return exchangeIsEligible(list);
    if (writtenIsEligible(list)) return isAcyclic();
  }
  if (changeCount != 0) undo();
  return false;
}

/** A filter is shown cells, so the move is written for it. */
export function passesFilter(selector: Selector): bool {
  if (!writeMove()) return false;
  if (filterAccepts(selector.index)) return describeWritten();
  undo();
  return false;
}

/** Draws a move into the descriptor. Returns false, with nothing changed, if it found none. */
@inline
export function pickMove(selector: Selector): bool {
  const kind = selector.kind;
  let isFound: bool;
  // The two commonest kinds are spared a call.
  if (kind == MoveKind.change) isFound = changeMove(selector);
  else if (kind == MoveKind.swap) isFound = swapMove(selector);
  else if (usesLists() && kind >= FIRST_LIST_KIND) isFound = pickListMove(kind, selector.subject);
  else isFound = pickBasicKind(selector);
  return isFound && (!selector.isFiltered || passesFilter(selector));
}
