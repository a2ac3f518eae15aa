// Takes strings of elements out of a few nearby lists, and puts each back where it costs least, now and then overlooking
// a place (after Christiaens and Vanden Berghe's slack induction by string removals).
import { closesCycle } from '../../operators/shadows/critical';
import { randomBelow } from '../../runtime/random';
import { cost } from '../../score/levels';
import { evaluate, evaluateAndSettle, release, save, undoTo } from '../../score/transaction';
import { NONE } from '../../solution/entities';
import { insertAfter, unassignElement } from '../../solution/links';
import { isPinnedElement, List, nextOf, ownerOf, previousOf } from '../../solution/lists';
import { describeWritten } from '../descriptor';
import * as tuned from '../parameters';
import {
  addListEnds,
  addPlace,
  addPlacesNear,
  addRandomPlaces,
  CANDIDATE_PLACES,
  listAllPlaces,
  ownerAt,
  previousAt,
} from './candidates';
import { pickElement, pickNear, pickStart, PLACE, setPlace } from './draw';
import { LinkedView } from './view';


@unmanaged
class Removal {
  element: i32;
  /** Where it was before the move. */
  owner: i32;
  previous: i32;
  /** A place in the gap that it left, which exists whatever else is taken out. */
  gap: i32;
  isBack: i32;
}

const REMOVALS = memory.data(tuned.MOST_RUINED_STRINGS * tuned.LONGEST_RUINED_STRING * offsetof<Removal>(), 4);
let removalCount = 0;

function removalAt(index: i32): Removal {
  return changetype<Removal>(REMOVALS + <usize>index * offsetof<Removal>());
}

function isRemoved(element: i32): bool {
  for (let index = 0; index < removalCount; index++) if (removalAt(index).element == element) return true;
  return false;
}

/** An element that is in no list is a string by itself. */
function removeString(list: List, element: i32): void {
  const length = 1 + randomBelow(tuned.LONGEST_RUINED_STRING);
  for (let back = randomBelow(length); back > 0; back--) {
    const previous = previousOf(list, element);
    if (previous != NONE && !isPinnedElement(list, previous)) element = previous;
  }
  for (let left = length; left > 0 && element != NONE; left--, element = nextOf(list, element)) {
    if (isPinnedElement(list, element) || isRemoved(element)) continue;
    const removal = removalAt(removalCount++);
    removal.element = element;
    removal.owner = ownerOf(list, element);
    removal.previous = previousOf(list, element);
    removal.isBack = 0;
  }
}

function listPlaces(list: List, element: i32): void {
  if (listAllPlaces(list, element, tuned.MOST_PLACES_TRIED)) return;
  for (let index = 0; index < removalCount; index++) {
    const removal = removalAt(index);
    if (removal.isBack) setPlace(ownerOf(list, removal.element), removal.element);
    else setPlace(removal.owner, removal.gap);
    if (PLACE.owner != NONE) addPlace();
  }
  addPlacesNear(list, element, tuned.MOST_PLACES_TRIED);
  addListEnds(list, randomBelow(list.openCount), CANDIDATE_PLACES.count + 1);
  addRandomPlaces(list, tuned.MOST_PLACES_TRIED);
}

/** Returns false if a required element has found no place. */
function recreate(list: List, element: i32): bool {
  listPlaces(list, element);
  const mark = save();
  let best = NONE;
  let bestCost = list.optional ? cost : Infinity;
  for (let index = 0; index < CANDIDATE_PLACES.count; index++) {
    if (best != NONE && randomBelow(tuned.BLINK_ODDS) == 0) continue;
    insertAfter(list, element, ownerAt(index), previousAt(index));
    if (!closesCycle() && evaluate(bestCost) && cost < bestCost) {
      best = index;
      bestCost = cost;
    }
    undoTo(mark);
  }
  release(mark);
  if (best == NONE) return list.optional != 0;
  insertAfter(list, element, ownerAt(best), previousAt(best));
  evaluateAndSettle();
  return true;
}

/** Returns whether it has made another solution. */
function ruinStrings(list: List, seed: i32): bool {
  removalCount = 0;
  removeString(list, seed);
  for (let more = randomBelow(tuned.MOST_RUINED_STRINGS); more > 0; more--) {
    const near = pickNear(list, seed);
    removeString(list, near != NONE ? near : pickElement(list));
  }
  for (let index = 0; index < removalCount; index++) {
    const removal = removalAt(index);
    removal.gap = previousOf(list, removal.element);
    while (isRemoved(removal.gap)) removal.gap = previousOf(list, removal.gap);
    if (removal.owner != NONE) unassignElement(list, removal.element);
  }
  if (closesCycle()) return false;
  evaluateAndSettle();
  for (let left = removalCount; left > 0; left--) {
    let index = randomBelow(removalCount);
    while (removalAt(index).isBack) index = (index + 1) % removalCount;
    if (!recreate(list, removalAt(index).element)) return false;
    removalAt(index).isBack = 1;
  }
  for (let index = 0; index < removalCount; index++) {
    const removal = removalAt(index);
    if (ownerOf(list, removal.element) != removal.owner || previousOf(list, removal.element) != removal.previous)
      return true;
  }
  return false;
}

/** On routes, the search ruins in a way of its own (routing/sisr.ts). */
export function listRuinRecreateMove<V>(view: V): bool {
  if (view instanceof LinkedView) return describeWritten(ruinStrings(view.list, pickStart(view)));
  else return false;
}
