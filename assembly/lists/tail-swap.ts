// Two owners trade the ends of their lists (2-opt*).
import { moveRange, swapRanges } from './links';
import { NONE } from '../store/entities';
import { pickPlace, placeOwner, placePrevious } from './pick';
import { elementAfter, lastOf, List, ownerOf } from './store';

export function swapTails(list: List, first: i32): void {
  const owner = ownerOf(list, first);
  if (!pickPlace(list, first, false) || placeOwner == owner) return;
  const otherFirst = elementAfter(list, placeOwner, placePrevious);
  if (otherFirst == NONE) moveRange(list, first, lastOf(list, owner), placeOwner, placePrevious);
  else swapRanges(list, first, lastOf(list, owner), otherFirst, lastOf(list, placeOwner));
}
