// Two ranges trade places, and now and then one is turned round.
import { randomBelow } from '../search/random';
import { NONE } from '../store/entities';
import { reverseRange, swapRanges } from './links';
import { pickRangeEnd, pickRival, rangeHolds } from './pick';
import { List, ownerOf } from './store';

const REVERSAL_ODDS = 4;

export function swapSublist(list: List, first: i32): void {
  const otherFirst = pickRival(list, first);
  if (otherFirst == NONE || ownerOf(list, otherFirst) == NONE) return;
  const last = pickRangeEnd(list, first, 1);
  const otherLast = pickRangeEnd(list, otherFirst, 1);
  if (rangeHolds(list, first, last, otherFirst) || rangeHolds(list, otherFirst, otherLast, first)) return;
  swapRanges(list, first, last, otherFirst, otherLast);
  if (randomBelow(REVERSAL_ODDS) == 0) reverseRange(list, first, last);
  if (randomBelow(REVERSAL_ODDS) == 0) reverseRange(list, otherFirst, otherLast);
}
