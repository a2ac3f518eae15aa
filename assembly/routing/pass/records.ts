// What each stop keeps of the last pass over its route. A depot's values and totals stay zero.
//
//   record   | PassRecord | each term's total so far: i64 ... | backward values | the same on trial | shared | suffix |
//            | carried |
import { NONE } from '../../solution/entities';
import { routeCumulCount } from '../holes';
import { NO_ROUTE, NO_STOP, partnerOf, passRecordOf, penaltiesOf, Route, Stop } from '../stops';
import { RouteTerm, routeTermAt } from '../terms';
import { backwardBytes, hasPass, passIsLinked, passTermCount, sharedBytes, takeStep } from './holes';


@unmanaged
class PassRecord {
  /** The most that an insertion after this stop is taken to save of the pass's cost. */
  relief: f64;
  /** Of a depot: the same for any insertions into its route. */
  routeRelief: f64;
  /** Rises along a linked route, with room for two stops on trial between any two. */
  rank: i32;
  /** Of a depot: whether its route's suffixes are up to date. */
  isConcatenated: bool;
}

export const PASS_RECORD_BYTES: usize = (offsetof<PassRecord>() + 7) & ~7;
export const RANK_STEP: i32 = 3;

export function recordOf(stop: Stop): PassRecord {
  return changetype<PassRecord>(passRecordOf(stop));
}


@inline
export function reliefOf(stop: Stop): f64 {
  return hasPass() ? recordOf(stop).relief : 0;
}


@inline
export function routeReliefOf(route: Route): f64 {
  return hasPass() ? recordOf(route.depot).routeRelief : 0;
}

export function totalsUpTo(stop: Stop): usize {
  return passRecordOf(stop) + PASS_RECORD_BYTES;
}

export function totalsOf(route: Route): usize {
  return penaltiesOf(route) + ((<usize>routeCumulCount()) << 3);
}

export function backwardOf(stop: Stop): usize {
  return totalsUpTo(stop) + ((<usize>passTermCount()) << 3);
}

export function trialBackwardOf(stop: Stop): usize {
  return backwardOf(stop) + backwardBytes();
}

export function sharedOf(stop: Stop): usize {
  return trialBackwardOf(stop) + backwardBytes();
}

export function suffixOf(stop: Stop): usize {
  return sharedOf(stop) + sharedBytes();
}

/** The most that an insertion is taken to save of this penalty in a term of the pass. */
export function reliefFrom(index: i32, penalty: i64): f64 {
  return routeTermAt(routeCumulCount() + index).reliefWeight * <f64>max<i64>(penalty, 0);
}

export function costOfChange(index: i32, change: i64, isExact: bool): f64 {
  const term = routeTermAt(routeCumulCount() + index);
  const weight =
    changetype<usize>(term) + select<usize>(0, offsetof<RouteTerm>('reliefWeight'), i32(isExact) | i32(change > 0));
  return load<f64>(weight) * <f64>change;
}

export function differ(one: usize, other: usize, bytes: usize): bool {
  for (let at: usize = 0; at < bytes; at += 8) if (load<i64>(one + at) != load<i64>(other + at)) return true;
  return false;
}

/** NO_STOP unless the pass reads partners and this stop's is in a route. */
@inline
export function placedPartnerOf(stop: Stop): Stop {
  if (!passIsLinked()) return NO_STOP;
  const partner = partnerOf(stop);
  return partner == NO_STOP || partner.route == NO_ROUTE ? NO_STOP : partner;
}


@inline
export function stepOn(owner: i32, from: i32, stop: Stop, next: Stop, ofNext: usize, partner: Stop): void {
  if (!passIsLinked()) return takeStep(owner, from, stop.row, next.row, ofNext, NONE, 0);
  const isPlaced = partner != NO_STOP;
  const partnerOwner = isPlaced ? partner.route.owner : NONE;
  takeStep(owner, from, stop.row, next.row, ofNext, partnerOwner, sharedOf(select(partner, stop, isPlaced)));
}
