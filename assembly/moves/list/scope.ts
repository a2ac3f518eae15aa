// Moves of the elements that share a scope, such as the picks of one order, or a pickup and its delivery.
import { intAt } from '../../runtime/memory';
import { randomBelow } from '../../runtime/random';
import { NONE } from '../../solution/entities';
import { insertAfter, unassignElement } from '../../solution/links';
import { anchorOf, elementAfter, isPinnedElement, List, nextOf, ownerOf, sizeOf } from '../../solution/lists';
import { SCOPES } from '../../solution/scopes';
import { pickScope } from '../basic/scope';
import { describeWritten } from '../descriptor';
import { pickElement } from './draw';
import { LinkedView } from './view';

/** An open place in the list of an owner that is not closed: at its front or end, as often as anywhere between. */
function pickPrevious(list: List, owner: i32): i32 {
  let previous = anchorOf(list, owner);
  const size = sizeOf(list, owner);
  for (let steps = randomBelow(2) == 0 ? size * randomBelow(2) : randomBelow(size + 1); steps > 0; steps--) {
    if (elementAfter(list, owner, previous) != NONE) previous = elementAfter(list, owner, previous);
  }
  return previous;
}

/** Those that `from` holds keep their order, and the others follow. They stay side by side. `to` may be NONE. */
function moveScope(list: List, scope: i32, from: i32, to: i32, takesAll: bool): void {
  const members = SCOPES.members;
  SCOPES.beginVisit();
  for (let at = members.startOf(scope); at < members.endOf(scope); at++) SCOPES.visitEntity(members.itemAt(at));
  let previous = to == NONE ? NONE : pickPrevious(list, to);
  for (let element = from == NONE ? NONE : elementAfter(list, from, anchorOf(list, from)); element != NONE;) {
    const next = nextOf(list, element);
    if (SCOPES.hasVisited(list.elements + element)) previous = moveElement(list, element, to, previous);
    element = next;
  }
  for (let at = members.startOf(scope); at < members.endOf(scope); at++) {
    const element = members.itemAt(at) - list.elements;
    if (<u32>element >= <u32>list.elementCount || isPinnedElement(list, element)) continue;
    const owner = ownerOf(list, element);
    if (owner != to && (takesAll || owner == from)) previous = moveElement(list, element, to, previous);
  }
}

function moveElement(list: List, element: i32, owner: i32, previous: i32): i32 {
  if (ownerOf(list, element) != NONE) unassignElement(list, element);
  if (owner != NONE) insertAfter(list, element, owner, previous);
  return element;
}

/** To the owner of another member, to any other, or out of the lists. Like the next, it needs the links. */
export function listScopeChangeMove<V>(view: V): bool {
  if (!(view instanceof LinkedView)) return false;
  const list = view.list;
  const element = pickElement(list);
  const scope = pickScope(list.elements + element);
  if (scope == NONE) return false;
  const from = ownerOf(list, element);
  const relative = SCOPES.members.pickFrom(scope) - list.elements;
  let to = <u32>relative < <u32>list.elementCount && !isPinnedElement(list, relative) ? ownerOf(list, relative) : from;
  if (to == from || (to == NONE && !list.optional)) {
    const draw = randomBelow(list.openCount + list.optional);
    to = draw < list.openCount ? intAt(list.open, draw) : NONE;
  }
  if (to != from) moveScope(list, scope, from, to, randomBelow(2) == 0);
  return describeWritten();
}

/** Two owners, or an owner and the unassigned, trade what they hold of a scope each. */
export function listScopeSwapMove<V>(view: V): bool {
  if (!(view instanceof LinkedView)) return false;
  const list = view.list;
  const first = pickElement(list);
  const second = pickElement(list);
  const ofFirst = pickScope(list.elements + first);
  const ofSecond = pickScope(list.elements + second);
  const one = ownerOf(list, first);
  const other = ownerOf(list, second);
  if (ofFirst == NONE || ofSecond == NONE || ofFirst == ofSecond || one == other) return false;
  // The two parts may differ in size, and no move may leave more required elements out.
  if (!list.optional && (one == NONE || other == NONE)) return false;
  moveScope(list, ofFirst, one, other, false);
  moveScope(list, ofSecond, other, one, false);
  return describeWritten();
}
