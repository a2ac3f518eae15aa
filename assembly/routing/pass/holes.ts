// What only the model knows about its forward pass: one step for each stop, which reads the values that the step before
// it carried out, the values that the next stop has gathered backwards, and those that its partner shares.

export declare function hasPass(): bool;
export declare function passTermCount(): i32;
/** Of all that a stop keeps for the pass, and of its blocks of backward and of shared values. */
export declare function passBytes(): usize;
export declare function backwardBytes(): usize;
export declare function sharedBytes(): usize;
/** 0 unless steps can be concatenated. */
export declare function suffixBytes(): usize;
/** Where a step leaves the values that it shares. */
export declare function newlyShared(): usize;
/** Where a walk that is not cut short leaves what each term gains. */
export declare function passChanges(): usize;
/** Whether a step reads which element comes next, and not only whether one does. */
export declare function passReadsNext(): bool;
/** Whether a step reads its partner, so that a change in one route may reach another. */
export declare function passIsLinked(): bool;
export declare function passMayReward(): bool;
/** Whether the element's shadows read its partner's in a way that can form a cycle. */
export declare function waitsForPartner(row: i32): bool;

/** Works out the backward values of `to` from those of `next`. */
export declare function stepBackward(owner: i32, to: i32, next: i32, ofNext: usize, ofTo: usize): void;
/** Makes it the run of no steps. */
export declare function clearSuffix(suffix: usize): void;
/** Writes the run that is the step from `from` to `to`, and then `suffix`. */
export declare function prependStep(owner: i32, from: i32, to: i32, suffix: usize, longer: usize): void;
/** How many of the stops after an insertion it can matter to in a term that is local: one that reads only their rows. */
export declare function passReach(): i32;
/** The most that an insertion is taken to save, from the terms' totals before it, within its reach, and in all. */
export declare function reliefBetween(fixed: usize, reached: usize, totals: usize): f64;

// These two run `walkStops` and `recordStops` with the carried values and the terms' totals in locals.
export declare function walkPass(head: usize, start: usize, end: usize, limit: f64, isExact: bool): f64;
export declare function recordPass(route: usize): void;

// Those locals. The totals start at 0.
export declare function loadCarried(record: usize): void;
export declare function storeCarried(record: usize): void;
export declare function carriedEquals(record: usize): bool;
export declare function applySuffix(suffix: usize): void;
export declare function addTotals(totals: usize): void;
export declare function subtractTotals(totals: usize): void;
export declare function storeTotals(totals: usize): void;
/** Unless `isExact`, a total below 0 counts by its term's `reliefWeight`. */
export declare function costOfTotals(isExact: bool): f64;
/** `from` and `next` may be NONE. */
export declare function takeStep(
  owner: i32,
  from: i32,
  to: i32,
  next: i32,
  ofNext: usize,
  partnerOwner: i32,
  ofPartner: usize,
): void;
