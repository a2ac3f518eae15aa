// The places at which an element is tried, in construction and in ruin and recreate.
import { intAt, setInt } from '../../runtime/memory';
import { anchorOf, isEligible, lastOf, List, neighbourOf, previousOf, sizeOf } from '../../solution/lists';
import { pickAnyPlace, PLACE, setPlace, setPlaceBeside } from './draw';
import { linkedView } from './view';

export const MOST_PLACES: i32 = 2048;
const REMEMBERED = 32;
const PLACES = memory.data(8 * MOST_PLACES, 4);


@unmanaged
class Candidates {
  count: i32;
  list: List;
  element: i32;
  /** No open owner suits the element. */
  takesAny: bool;
}

export const CANDIDATE_PLACES = changetype<Candidates>(memory.data(offsetof<Candidates>(), 8));

export function ownerAt(index: i32): i32 {
  return intAt(PLACES, 2 * index);
}

export function previousAt(index: i32): i32 {
  return intAt(PLACES, 2 * index + 1);
}

function append(owner: i32, previous: i32): void {
  setInt(PLACES, 2 * CANDIDATE_PLACES.count, owner);
  setInt(PLACES, 2 * CANDIDATE_PLACES.count++ + 1, previous);
}

function suitsElement(owner: i32): bool {
  return CANDIDATE_PLACES.takesAny || isEligible(CANDIDATE_PLACES.list, CANDIDATE_PLACES.element, owner);
}

/** Adds the place that was picked last, unless it is among the last few. */
export function addPlace(): void {
  if (!suitsElement(PLACE.owner)) return;
  for (let index = max(CANDIDATE_PLACES.count - REMEMBERED, 0); index < CANDIDATE_PLACES.count; index++) {
    if (previousAt(index) == PLACE.previous && ownerAt(index) == PLACE.owner) return;
  }
  if (CANDIDATE_PLACES.count < MOST_PLACES) append(PLACE.owner, PLACE.previous);
}

/** Starts afresh with all places that are open to the element, each list's from its end. Returns false, with none, if there are over `most`. */
export function listAllPlaces(list: List, element: i32, most: i32): bool {
  const state = CANDIDATE_PLACES;
  state.list = list;
  state.element = element;
  state.count = 0;
  let suits = false;
  for (let index = 0; index < list.openCount && !suits; index++)
    suits = isEligible(list, element, intAt(list.open, index));
  state.takesAny = !suits;
  let count = list.ownerChoices == 0 ? list.openCount + list.movableCount - list.elementCount : 0;
  for (let owner = 0; owner < list.ownerCount && count <= most; owner++)
    if (suitsElement(owner)) count += sizeOf(list, owner) + i32(list.ownerChoices != 0);
  if (count > most) return false;
  for (let index = 0; index < list.openCount; index++) {
    const owner = intAt(list.open, index);
    if (!suitsElement(owner)) continue;
    const anchor = anchorOf(list, owner);
    for (let previous = lastOf(list, owner); previous != anchor; previous = previousOf(list, previous))
      append(owner, previous);
    append(owner, anchor);
  }
  return true;
}

/** Like the next two, it stops when there are `most` places in all. */
export function addPlacesNear(list: List, element: i32, most: i32): void {
  for (let side = 0; side < 2 * list.neighbourCount && CANDIDATE_PLACES.count < most; side++) {
    if (setPlaceBeside(linkedView(list), neighbourOf(list, element, side >> 1), (side & 1) != 0)) addPlace();
  }
}

/** The ends of the open lists, round from the one at index `from` among them. */
export function addListEnds(list: List, from: i32, most: i32): void {
  for (let index = 0; index < list.openCount && CANDIDATE_PLACES.count < most; index++) {
    const owner = intAt(list.open, (from + index) % list.openCount);
    setPlace(owner, lastOf(list, owner));
    addPlace();
  }
}

export function addRandomPlaces(list: List, most: i32): void {
  const tries = (most - CANDIDATE_PLACES.count) * (list.ownerChoices == 0 ? 1 : list.ownerCount);
  for (let left = tries; left > 0 && CANDIDATE_PLACES.count < most; left--)
    if (pickAnyPlace(linkedView(list))) addPlace();
}
