// Penalties on the owners and the indexes of two partners. Each element keeps its own, as accepted and as last measured.
import { allocate, intAt, setInt } from '../../runtime/memory';
import { NONE } from '../../solution/entities';
import { firstPairTerm, longAt, pairPenalty, pairRulesChargeSingles, pairTermCount, setLong } from '../holes';
import { NO_ROUTE, NO_STOP, partnerOf, penaltiesOf, ROUTES, Stop } from '../stops';
import { routeTermAt } from '../terms';
import { ensureIndexed, positionOf } from '../totals';
import { touchedRouteAt, touchedStopAt, UNDO_LOG } from '../undo-log';


@unmanaged
class PairPenalties {
  accepted: usize;
  measured: usize;
  /** The entries in which the two differ. */
  changed: usize;
  changedCount: i32;
}

const PAIR_PENALTIES = changetype<PairPenalties>(memory.data(offsetof<PairPenalties>(), 8));

function tableBytes(): usize {
  return (<usize>(ROUTES.elementCount * pairTermCount())) << 3;
}

export function openPairRules(): void {
  PAIR_PENALTIES.accepted = allocate(tableBytes());
  PAIR_PENALTIES.measured = allocate(tableBytes());
  PAIR_PENALTIES.changed = allocate(tableBytes() >> 1);
}

export function forgetPairPenalties(): void {
  memory.fill(PAIR_PENALTIES.accepted, 0, tableBytes());
  PAIR_PENALTIES.changedCount = 0;
}


@inline
export function isUnderPairRules(stop: Stop): bool {
  return pairTermCount() > 0 && (pairRulesChargeSingles() || partnerOf(stop) != NO_STOP);
}

function ownerOf(stop: Stop): i32 {
  return stop == NO_STOP || stop.route == NO_ROUTE ? NONE : stop.route.owner;
}

function indexOf(stop: Stop): i32 {
  if (ownerOf(stop) == NONE) return 0;
  ensureIndexed(stop.route);
  return positionOf(stop) - 1;
}

/** What the element and its partner would cost at these places. */
export function pairCost(stop: Stop, owner: i32, index: i32, partnerOwner: i32, partnerIndex: i32): f64 {
  const partner = partnerOf(stop);
  let cost = 0.0;
  for (let term = 0; term < pairTermCount(); term++) {
    let penalty = pairPenalty(term, stop.row, owner, index, partnerOwner, partnerIndex);
    if (partner != NO_STOP) penalty += pairPenalty(term, partner.row, partnerOwner, partnerIndex, owner, index);
    cost += routeTermAt(firstPairTerm() + term).weight * <f64>penalty;
  }
  return cost;
}

/** What they cost while the element is unassigned. */
export function pairCostWithout(stop: Stop): f64 {
  return pairCost(stop, NONE, 0, ownerOf(partnerOf(stop)), indexOf(partnerOf(stop)));
}

/** What they would cost with the element after `left`. Nothing is known while its partner is still waiting. */
export function pairCostAfter(left: Stop, stop: Stop): f64 {
  const partner = partnerOf(stop);
  if (partner != NO_STOP && partner.isWaiting) return 0;
  ensureIndexed(left.route);
  const index = positionOf(left);
  const isPushed = ownerOf(partner) == left.route.owner && indexOf(partner) >= index;
  return pairCost(stop, left.route.owner, index, ownerOf(partner), indexOf(partner) + i32(isPushed));
}

/** Whether the rules favour one route for the two over a route each. */
export function rideTogether(stop: Stop): bool {
  if (ROUTES.routeCount == 1) return true;
  const together = min(pairCost(stop, 0, 0, 0, 1), pairCost(stop, 0, 1, 0, 0));
  return together < min(pairCost(stop, 0, 0, 1, 1), pairCost(stop, 0, 1, 1, 0));
}

function measure(stop: Stop, term: i32): i64 {
  const partner = partnerOf(stop);
  const penalty = pairPenalty(term, stop.row, ownerOf(stop), indexOf(stop), ownerOf(partner), indexOf(partner));
  const entry = stop.row * pairTermCount() + term;
  const change = penalty - longAt(PAIR_PENALTIES.accepted, entry);
  setLong(PAIR_PENALTIES.measured, entry, penalty);
  if (change == 0) return penalty;
  routeTermAt(firstPairTerm() + term).pending += change;
  setInt(PAIR_PENALTIES.changed, PAIR_PENALTIES.changedCount++, entry);
  return penalty;
}

function isInMove(stop: Stop): bool {
  return (stop.route == NO_ROUTE ? stop.stamp : stop.route.stamp) == UNDO_LOG.stamp;
}

function measureWithPartner(stop: Stop, term: i32): i64 {
  if (!isUnderPairRules(stop)) return 0;
  const partner = partnerOf(stop);
  if (partner != NO_STOP && !isInMove(partner)) measure(partner, term);
  return measure(stop, term);
}

/** Leaves what the move adds pending. A route's own penalty only says where a ruin might help. */
export function measurePairs(): void {
  PAIR_PENALTIES.changedCount = 0;
  for (let term = 0; term < pairTermCount(); term++) {
    for (let at = 0; at < UNDO_LOG.routeCount; at++) {
      const route = touchedRouteAt(at);
      let total: i64 = 0;
      for (let stop = route.depot.next; stop.row != NONE; stop = stop.next) total += measureWithPartner(stop, term);
      setLong(penaltiesOf(route), firstPairTerm() + term, total);
    }
    for (let at = 0; at < UNDO_LOG.stopCount; at++) {
      if (touchedStopAt(at).route == NO_ROUTE) measureWithPartner(touchedStopAt(at), term);
    }
  }
}

/** For a move that was measured last. */
export function acceptPairs(): void {
  while (PAIR_PENALTIES.changedCount > 0) {
    const entry = intAt(PAIR_PENALTIES.changed, --PAIR_PENALTIES.changedCount);
    setLong(PAIR_PENALTIES.accepted, entry, longAt(PAIR_PENALTIES.measured, entry));
  }
}
