// The terms of the routes' score, which are weighed apart: those of the cumuls, the pass, the pair rules and the sums, in
// that order. After them comes one for each level, which holds the side cost: whatever the network counts beyond them.
import { hardLevelCount, levelCount } from '../runtime/model';
import { SampledTerm } from '../search/penalty-manager';
import { routeTermBase, routeTermCount } from './holes';

/** The model's expressions read its weight at its address. Its `violation` is all its penalty, as last committed. */
@unmanaged
export class RouteTerm extends SampledTerm {
  /** What the move in hand adds. */
  pending: i64;
  /** In the best solution. */
  best: i64;
  level: i32;
  /** Of a term of the pass: how many insertions have lowered it lately, and the weight by which one is taken to. */
  falls: i32;
  seldomFalls: bool;
  reliefWeight: f64;
}

export const ROUTE_TERM_BYTES: usize = offsetof<RouteTerm>();

export function routeTermAt(index: i32): RouteTerm {
  return changetype<RouteTerm>(routeTermBase() + <usize>index * ROUTE_TERM_BYTES);
}

export function sideTermOf(level: i32): RouteTerm {
  return routeTermAt(routeTermCount() + level);
}

export function allTermCount(): i32 {
  return routeTermCount() + levelCount();
}

export function setRouteTerm(index: i32, level: i32, ceiling: f64): void {
  const term = routeTermAt(index);
  term.level = level;
  term.weight = term.reliefWeight = term.ceiling = ceiling;
}

export function isHard(term: RouteTerm): bool {
  return term.level < hardLevelCount();
}
