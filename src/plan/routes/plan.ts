// The constraints of one list, restated so that a move can be priced from the few edges that it changes.
// A route is an owner with its list. It leaves the owner by a first edge and returns by a last one, unless it is empty.
import type { Expr, Sym } from '../ir/expr.js';

export interface RouteSymbols {
  readonly owner: Sym;
  /** The element that an edge leaves. */
  readonly from: Sym;
  /** The element that an edge enters, or the one element that an expression is about. */
  readonly to: Sym;
  /** How many elements the route has. */
  readonly size: Sym;
}

/** Each may read `owner`. */
export interface Edges {
  /** Over `to`. */
  readonly first: Expr;
  /** Over `from` and `to`. */
  readonly inner: Expr;
  /** Over `from`. */
  readonly last: Expr;
}

/** An amount for each edge and each element of a route. */
export interface Amounts extends Edges {
  readonly visit: Expr;
}

export interface RouteSum extends Amounts {
  /** The total over one route. */
  readonly symbol: Sym;
}

/** A penalty that depends on the time at an element, and a time up to which it is sure to be 0. */
export interface Lateness {
  readonly penalty: Expr;
  readonly deadline: Expr | undefined;
}

/** The time at the first element is `start`, and at any other `max(time at from + gap, floor)`. */
export interface Recurrence {
  readonly time: Sym;
  readonly start: Expr;
  readonly gap: Expr;
  readonly floor: Expr | undefined;
}

export interface Cumul extends Recurrence {
  readonly level: number;
  /** Over `to`, at every element. */
  readonly each: Lateness;
  /** Over `from`, at the last element only. */
  readonly last: Lateness;
}

/** What one element adds or comes to, by where it stands. */
export type ByStand = Readonly<Record<'middle' | 'first' | 'last' | 'alone', Expr>>;

/** The stop that a step of the pass reads a value from. */
export type PassSource = 'previous' | 'next' | 'partner';

export interface PassValue {
  /** The value at the source. */
  readonly symbol: Sym;
  readonly source: PassSource;
  /** The value at `to`. */
  readonly value: ByStand;
}

export interface PassTerm {
  readonly level: number;
  /** Of the element `to`. */
  readonly penalty: ByStand;
  readonly mayReward: boolean;
  /** If it reads nothing but the facts of earlier stops: from how many stops back, and at least 1. */
  readonly reach: number | undefined;
}

/** What a run of steps between the first stop and the last does to the carried values, as a few numbers. */
export interface Concatenation {
  /** Each for no steps, and for the step from `from` to `to` followed by the run that the symbols hold. */
  readonly entries: readonly { readonly symbol: Sym; readonly empty: number; readonly longer: Expr }[];
  /** Each carried value after the run. */
  readonly results: readonly Expr[];
}

/**
 * One step for each stop of a route, over `owner`, `from`, `to`, `next`, `partnerOwner` and the values' symbols. Values
 * that are read from the next stop depend on no earlier one, and are worked out backwards beforehand.
 */
export interface Pass {
  readonly next: Sym;
  readonly partnerOwner: Sym;
  readonly values: readonly PassValue[];
  readonly terms: readonly PassTerm[];
  /** Whether a step reads which element comes next, and not only whether one does. */
  readonly readsNext: boolean;
  /** Whether a step reads its partner, so that a change in one route may reach another. */
  readonly isLinked: boolean;
  /** 1 if the shadows of `to` read its partner's in a way that can form a cycle. */
  readonly waitsForPartner: Expr;
  readonly concatenation: Concatenation | undefined;
}

/** Where the element `to` is, and where its partner is. An owner of -1 is none, and the index then means nothing. */
export type PairSymbols = Readonly<Record<'own' | 'other', { readonly owner: Sym; readonly index: Sym }>>;

export interface PairRules extends PairSymbols {
  /** Each is of the element `to`, assigned or not, and is never negative. */
  readonly terms: readonly { readonly level: number; readonly penalty: Expr }[];
  /** Whether they may charge for two partners that are both unassigned. */
  readonly chargeUnassigned: boolean;
  /** Whether they may charge for an element that has no partner. */
  readonly chargeSingles: boolean;
}

/** A constraint's penalty is the sum of these. */
export interface Split {
  readonly amounts: Amounts;
  /** Over the owner and the route's sums. */
  readonly perRoute: Expr;
  readonly unassigned: Expr;
  readonly timed?: { readonly recurrence: Recurrence; readonly each: Expr; readonly last: Expr };
  readonly passed?: Omit<PassTerm, 'level'>;
  /** Over `to` and the symbols of pairs. */
  readonly paired?: Expr;
}

/** A part of the score that the search weighs as one: a hard constraint, or all of a level that is not hard. */
export interface RouteTerm {
  readonly level: number;
  /** Of one route, over `owner`, `size` and the sums. */
  readonly penalty: Expr;
  /** The part of `penalty` that is a plain sum over edges. */
  readonly edgeCost: Edges;
  /** Of the element `to` while it is in no list. */
  readonly unassigned: Expr;
}

export type RouteShape =
  | 'edge sum'
  | 'element sum'
  | 'function of route sums'
  | 'recurrence'
  | 'forward pass'
  | 'partners'
  | 'unassigned elements';

export interface RoutePlan extends RouteSymbols {
  /** An index into `Plan.lists`. */
  readonly list: number;
  readonly sums: readonly RouteSum[];
  readonly cumuls: readonly Cumul[];
  readonly pass: Pass | undefined;
  readonly pairRules: PairRules;
  /** For each element the one that the pass or the pair rules read beside it, or -1. */
  readonly partners: Int32Array | undefined;
  readonly penaltyTerms: readonly RouteTerm[];
  /** True if a sum over edges counts in some other way than through an edge cost, as under a limit on duration. */
  readonly curved: boolean;
  /** How far `to` is from `from`. It may read `owner`. */
  readonly distance: Expr;
  /** For each owner, the first one that is like it in all of the above. */
  readonly kinds: Int32Array;
  /** For each owner, the first one that adds the same to the sums for each element and each inner edge. */
  readonly profiles: Int32Array;
  /** By index into `Plan.constraints`. The others, called side constraints, are left to the network. */
  readonly shapes: ReadonlyMap<number, readonly RouteShape[]>;
  /** True if a side constraint may depend on the order within a list. */
  readonly sideConstraintsReadOrder: boolean;
  /** Rings of the few elements that are partners or that a side constraint ties together, as the next row for each row. */
  readonly companions: Int32Array | undefined;
}

/** Thrown where a constraint turns out to have none of the shapes. */
export class Unfit extends Error {}

/** Undefined where `make` finds that. */
export function attempt<Result>(make: () => Result): Result | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof Unfit) return undefined;
    throw error;
  }
}
