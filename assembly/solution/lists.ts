// The list variables. Owners and elements are named by row, and NONE stands for "no row".
//
//   owner's cells     | first | last | size |
//   element's cells   | owner | previous | next |
//
// A place in a list is an owner and the element that it follows, NONE for the front.
import { allocate, allocateInts, intAt, setInt } from '../runtime/memory';
import { cellOf, NONE } from './entities';
import { sortedHolds } from './variables';

export const FIRST_LINK: i32 = 0;
export const LAST_LINK: i32 = 1;
export const SIZE_LINK: i32 = 2;
export const OWNER_LINK: i32 = 0;
export const PREVIOUS_LINK: i32 = 1;
export const NEXT_LINK: i32 = 2;

/** The anchor of a list that takes no change at all. */
export const CLOSED: i32 = -2;


@unmanaged
export class List {
  /** The entity of the owner in row 0. */
  owners: i32;
  ownerCount: i32;
  ownerCell: i32;
  /** The entity of the element in row 0. */
  elements: i32;
  elementCount: i32;
  elementCell: i32;
  /** 1 when an element may stay in no list. */
  optional: i32;
  /** For each owner: its last pinned element, NONE or CLOSED. */
  anchors: usize;
  /** A byte for each element. */
  pinned: usize;
  /** The elements that are not pinned. */
  movable: usize;
  movableCount: i32;
  /** The owners that are not closed. */
  open: usize;
  openCount: i32;
  /** For each element `neighbourCount` other elements, nearest first. */
  neighbours: usize;
  neighbourCount: i32;
  /** A neighbour of the element that the present move starts from, or NONE. */
  near: i32;
  /** Once `hasDrawn` is set: the element that the next move starts from, and its `near`. */
  drawnElement: i32;
  drawnNear: i32;
  hasDrawn: bool;
  index: i32;
  /** For each element: start, count, into the sorted owners that suit it. 0 while all are taken to. */
  ownerChoices: usize;
  eligibleOwners: usize;
}

let lists: usize = 0;
export let listCount: i32 = 0;

export function listAt(index: i32): List {
  return changetype<List>(lists + <usize>index * offsetof<List>());
}

export function openLists(count: i32): void {
  lists = allocate(<usize>count * offsetof<List>());
  listCount = 0;
}

export function addList(
  owners: i32,
  ownerCount: i32,
  ownerCell: i32,
  elements: i32,
  elementCount: i32,
  elementCell: i32,
  optional: i32,
): void {
  const list = listAt(listCount);
  list.index = listCount++;
  list.owners = owners;
  list.ownerCount = ownerCount;
  list.ownerCell = ownerCell;
  list.elements = elements;
  list.elementCount = elementCount;
  list.elementCell = elementCell;
  list.optional = optional;
}

/** Pins the leading elements of the lists as they are now. `prefixes` has a count for each owner, or CLOSED. */
export function pinList(index: i32, prefixes: usize): void {
  const list = listAt(index);
  list.anchors = allocateInts(list.ownerCount);
  list.open = allocateInts(list.ownerCount);
  list.pinned = allocate(list.elementCount);
  list.movable = allocateInts(list.elementCount);
  for (let owner = 0; owner < list.ownerCount; owner++) {
    const isClosed = intAt(prefixes, owner) == CLOSED;
    let anchor = NONE;
    for (let left = isClosed ? sizeOf(list, owner) : intAt(prefixes, owner); left > 0; left--) {
      anchor = elementAfter(list, owner, anchor);
      store<u8>(list.pinned + anchor, 1);
    }
    setInt(list.anchors, owner, isClosed ? CLOSED : anchor);
    if (!isClosed) setInt(list.open, list.openCount++, owner);
  }
  for (let element = 0; element < list.elementCount; element++) {
    if (!isPinnedElement(list, element)) setInt(list.movable, list.movableCount++, element);
  }
}

/** Turns on nearby selection. `table` has `count` element rows for each element, nearest first. */
export function setNeighbours(index: i32, table: usize, count: i32): void {
  listAt(index).neighbours = table;
  listAt(index).neighbourCount = count;
  listAt(index).hasDrawn = false;
}

export function setEligibleOwners(index: i32, choices: usize, owners: usize): void {
  listAt(index).ownerChoices = choices;
  listAt(index).eligibleOwners = owners;
}

/** False if the element would break a hard constraint by being with that owner. */
export function isEligible(list: List, element: i32, owner: i32): bool {
  const choices = list.ownerChoices;
  if (choices == 0) return true;
  return sortedHolds(list.eligibleOwners, intAt(choices, 2 * element), intAt(choices, 2 * element + 1), owner);
}

export function neighbourOf(list: List, element: i32, rank: i32): i32 {
  return intAt(list.neighbours, element * list.neighbourCount + rank);
}

export function firstOf(list: List, owner: i32): i32 {
  return cellOf(list.owners + owner, list.ownerCell + FIRST_LINK);
}

export function lastOf(list: List, owner: i32): i32 {
  return cellOf(list.owners + owner, list.ownerCell + LAST_LINK);
}

export function sizeOf(list: List, owner: i32): i32 {
  return cellOf(list.owners + owner, list.ownerCell + SIZE_LINK);
}

export function ownerOf(list: List, element: i32): i32 {
  return cellOf(list.elements + element, list.elementCell + OWNER_LINK);
}

export function previousOf(list: List, element: i32): i32 {
  return cellOf(list.elements + element, list.elementCell + PREVIOUS_LINK);
}

export function nextOf(list: List, element: i32): i32 {
  return cellOf(list.elements + element, list.elementCell + NEXT_LINK);
}

/** The element that stands at a place. */
export function elementAfter(list: List, owner: i32, previous: i32): i32 {
  return previous == NONE ? firstOf(list, owner) : nextOf(list, previous);
}

export function isPinnedElement(list: List, element: i32): bool {
  return load<u8>(list.pinned + element) != 0;
}

/** The first place of an owner at which its list may change, or CLOSED. */
export function anchorOf(list: List, owner: i32): i32 {
  return intAt(list.anchors, owner);
}

/** Whether something may be put at a place. */
export function isOpenPlace(list: List, owner: i32, previous: i32): bool {
  return previous == anchorOf(list, owner) || (previous != NONE && !isPinnedElement(list, previous));
}

/** Whether the entity is an element that has no place yet. No constraint sees it, whatever its variables hold. */
export function awaitsList(entity: i32): bool {
  for (let index = 0; index < listCount; index++) {
    const list = listAt(index);
    const element = entity - list.elements;
    if (<u32>element < <u32>list.elementCount && list.openCount > 0 && ownerOf(list, element) == NONE) return true;
  }
  return false;
}
