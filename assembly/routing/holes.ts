// What only the model knows about its routes. Owners and elements are rows; `sums` points at one i64 for each sum.
// Where a plan has no routes these stay unfilled, and the linker drops all that reaches them.

export declare function routeList(): i32;
export declare function routeSumCount(): i32;
export declare function routeCumulCount(): i32;
export declare function routeTermCount(): i32;
export declare function pairTermCount(): i32;
export declare function firstPairTerm(): i32;
export declare function firstSumTerm(): i32;
/** Whether a pair rule may charge an element that has no partner. */
export declare function pairRulesChargeSingles(): bool;
/** Whether the pass or a pair rule reads some element beside another. */
export declare function hasPartners(): bool;
export declare function routeTermBase(): usize;
/** Room for the sums of two routes. */
export declare function spareSums(): usize;
/** Whether some edge counts otherwise than by its edge cost. */
export declare function routesAreCurved(): bool;
/** Whether some penalty term's penalty depends on how many elements a route has. */
export declare function routesReadSize(): bool;
/** Whether some part of the score is known only to the network. */
export declare function hasSideConstraints(): bool;
export declare function sideConstraintsReadOrder(): bool;
export declare function sideConstraintsMayReward(): bool;

// The weighted cost of an edge.
export declare function firstEdgeCost(owner: i32, to: i32): f64;
export declare function innerEdgeCost(owner: i32, from: i32, to: i32): f64;
export declare function lastEdgeCost(owner: i32, from: i32): f64;

// Each adds its amounts, times a sign, to the sums.
export declare function addFirstEdge(sums: usize, sign: i64, owner: i32, to: i32): void;
export declare function addInnerEdge(sums: usize, sign: i64, owner: i32, from: i32, to: i32): void;
export declare function addLastEdge(sums: usize, sign: i64, owner: i32, from: i32): void;
export declare function addVisit(sums: usize, sign: i64, owner: i32, to: i32): void;

/** The weighted cost of a route, by its sums. */
export declare function routeCost(sums: usize, size: i32, owner: i32): f64;
/** The same with one more element, whose edges are not counted. */
export declare function routeCostWith(sums: usize, size: i32, owner: i32, to: i32): f64;
/** The penalty of a route in a term of the sums. */
export declare function routePenalty(term: i32, sums: usize, size: i32, owner: i32): i64;
export declare function unassignedPenalty(term: i32, to: i32): i64;
/** The penalty of the element `to`, by where it and its partner are. `term` counts from the first pair term. */
export declare function pairPenalty(
  term: i32,
  to: i32,
  owner: i32,
  index: i32,
  partnerOwner: i32,
  partnerIndex: i32,
): i64;

export declare function cumulStart(cumul: i32, owner: i32, to: i32): i64;
export declare function cumulGap(cumul: i32, owner: i32, from: i32, to: i32): i64;
export declare function cumulFloor(cumul: i32, owner: i32, from: i32, to: i32): i64;
export declare function cumulPenalty(cumul: i32, owner: i32, to: i32, time: i64): i64;
export declare function cumulLastPenalty(cumul: i32, owner: i32, from: i32, time: i64): i64;
export declare function cumulDeadline(cumul: i32, owner: i32, to: i32): i64;
export declare function cumulLastDeadline(cumul: i32, owner: i32, from: i32): i64;
/** Whether the cumul is on a hard level and has deadlines. */
export declare function cumulIsStrict(cumul: i32): bool;
/** Whether it is strict and no gap is negative, so that another stop is taken to make none earlier. */
export declare function cumulOnlyRises(cumul: i32): bool;
export declare function cumulMayReward(cumul: i32): bool;

// V8 does not write out a loop of constant length, so the linker does. Each of these runs the operator of nearly its
// name once for each sum or penalty term, whose index goes before the other values.
export declare function copySums(to: usize, from: usize): void;
export declare function addDifferences(sums: usize, more: usize, less: usize): void;
export declare function clearTerms(): void;
/** Only those of the sums. */
export declare function chargeTerms(route: usize, sums: usize, size: i32): void;
/** Leaves out the side costs. */
export declare function postTerms(): void;

export function copySum(index: i32, to: usize, from: usize): void {
  setLong(to, index, longAt(from, index));
}

export function addDifference(index: i32, sums: usize, more: usize, less: usize): void {
  addToRouteSum(sums, index, longAt(more, index) - longAt(less, index));
}

export function addToRouteSum(sums: usize, index: i32, amount: i64): void {
  setLong(sums, index, longAt(sums, index) + amount);
}

export function longAt(array: usize, index: i32): i64 {
  return load<i64>(array + ((<usize>index) << 3));
}

export function setLong(array: usize, index: i32, value: i64): void {
  store<i64>(array + ((<usize>index) << 3), value);
}
