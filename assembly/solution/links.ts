// Changes to lists. Every write goes on the trail. Nothing here looks at pins.
// A range runs from `first` to `last`, both included, in one list.
import { assign, NONE } from './entities';
import {
  elementAfter,
  FIRST_LINK,
  LAST_LINK,
  List,
  NEXT_LINK,
  nextOf,
  OWNER_LINK,
  ownerOf,
  PREVIOUS_LINK,
  previousOf,
  SIZE_LINK,
  sizeOf,
} from './lists';

function setElementLink(list: List, element: i32, link: i32, value: i32): void {
  assign(list.elements + element, list.elementCell + link, value);
}

function setOwnerLink(list: List, owner: i32, link: i32, value: i32): void {
  assign(list.owners + owner, list.ownerCell + link, value);
}

/** Like the next, for a search that keeps the lists elsewhere and writes them out. */
export function writeElement(list: List, element: i32, owner: i32, previous: i32, next: i32): void {
  setElementLink(list, element, OWNER_LINK, owner);
  setElementLink(list, element, PREVIOUS_LINK, previous);
  setElementLink(list, element, NEXT_LINK, next);
}

export function writeOwner(list: List, owner: i32, first: i32, last: i32, size: i32): void {
  setOwnerLink(list, owner, FIRST_LINK, first);
  setOwnerLink(list, owner, LAST_LINK, last);
  setOwnerLink(list, owner, SIZE_LINK, size);
}

function resize(list: List, owner: i32, by: i32): void {
  setOwnerLink(list, owner, SIZE_LINK, sizeOf(list, owner) + by);
}

/** Makes `right` follow `left`. NONE on either side is that end of the owner's list. */
function joinElements(list: List, owner: i32, left: i32, right: i32): void {
  if (left == NONE) setOwnerLink(list, owner, FIRST_LINK, right);
  else setElementLink(list, left, NEXT_LINK, right);
  if (right == NONE) setOwnerLink(list, owner, LAST_LINK, left);
  else setElementLink(list, right, PREVIOUS_LINK, left);
}

/** For an element that is in a list. */
export function unassignElement(list: List, element: i32): void {
  const owner = ownerOf(list, element);
  joinElements(list, owner, previousOf(list, element), nextOf(list, element));
  resize(list, owner, -1);
  for (let link = OWNER_LINK; link <= NEXT_LINK; link++) setElementLink(list, element, link, NONE);
}

/** For an element that is in no list. */
export function insertAfter(list: List, element: i32, owner: i32, previous: i32): void {
  setElementLink(list, element, OWNER_LINK, owner);
  resize(list, owner, 1);
  splice(list, element, element, owner, previous);
}

function splice(list: List, first: i32, last: i32, owner: i32, previous: i32): void {
  const next = elementAfter(list, owner, previous);
  joinElements(list, owner, previous, first);
  joinElements(list, owner, last, next);
}

/** `previous` must lie outside the range. */
export function moveRange(list: List, first: i32, last: i32, owner: i32, previous: i32): void {
  const from = ownerOf(list, first);
  joinElements(list, from, previousOf(list, first), nextOf(list, last));
  if (from != owner) {
    let count = 1;
    for (let element = first; element != last; element = nextOf(list, element)) {
      setElementLink(list, element, OWNER_LINK, owner);
      count++;
    }
    setElementLink(list, last, OWNER_LINK, owner);
    resize(list, from, -count);
    resize(list, owner, count);
  }
  splice(list, first, last, owner, previous);
}

export function reverseRange(list: List, first: i32, last: i32): void {
  const owner = ownerOf(list, first);
  const before = previousOf(list, first);
  const after = nextOf(list, last);
  let behind = after;
  for (let element = first; element != after;) {
    const ahead = nextOf(list, element);
    joinElements(list, owner, element, behind);
    behind = element;
    element = ahead;
  }
  joinElements(list, owner, before, last);
}

/** The ranges must not overlap. */
export function swapRanges(list: List, first: i32, last: i32, otherFirst: i32, otherLast: i32): void {
  const owner = ownerOf(list, first);
  const previous = previousOf(list, first);
  if (previous == otherLast) return moveRange(list, otherFirst, otherLast, owner, last);
  moveRange(list, first, last, ownerOf(list, otherFirst), otherLast);
  moveRange(list, otherFirst, otherLast, owner, previous);
}
