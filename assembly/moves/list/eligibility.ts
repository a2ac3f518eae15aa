// Drops the list moves that give an element an owner which does not suit it. That costs far less than pricing them.
import { changeAt, changeCount, NONE, seenCellOf } from '../../solution/entities';
import { elementAfter, isEligible, List, nextOf, OWNER_LINK, ownerOf } from '../../solution/lists';
import { MOVE } from '../descriptor';

function suitsSegment(list: List, first: i32, last: i32, owner: i32): bool {
  while (isEligible(list, first, owner)) {
    if (first == last) return true;
    first = nextOf(list, first);
  }
  return false;
}

export function exchangeIsEligible(list: List): bool {
  const from = ownerOf(list, MOVE.first);
  if (list.ownerChoices == 0 || from == MOVE.owner) return true;
  return (
    suitsSegment(list, MOVE.first, MOVE.last, MOVE.owner) &&
    (MOVE.otherLast == NONE || suitsSegment(list, elementAfter(list, MOVE.owner, MOVE.previous), MOVE.otherLast, from))
  );
}

export function writtenIsEligible(list: List): bool {
  for (let index = 0; list.ownerChoices != 0 && index < changeCount; index++) {
    const entity = changeAt(index);
    const element = entity - list.elements;
    if (<u32>element >= <u32>list.elementCount) continue;
    const owner = ownerOf(list, element);
    const hasMoved = owner != NONE && owner != seenCellOf(entity, list.elementCell + OWNER_LINK);
    if (hasMoved && !isEligible(list, element, owner)) return false;
  }
  return true;
}
