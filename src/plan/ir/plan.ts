// A plan: the network of operators that scores one model on one dataset. Both back ends run it as it stands.
import type { FoldOperator, ScoreShape, ValueType } from '../../model/nodes.js';
import type { RowLists } from '../../problem/dataset.js';
import type { RoutePlan } from '../routes/plan.js';
import type { FactUse } from '../search/fact-uses.js';
import type { Binding, Expr, Range, Sym } from './expr.js';

/**
 * Everything that changes lives in entity records of `Plan.width` 32-bit cells. Row r of a table is entity
 * `first + r`. Entity `first - 1` is the table's null row, which never changes.
 */
export interface EntityTable {
  readonly name: string;
  readonly first: number;
  readonly rows: number;
  /** By cell number. Variables come first, then list links, then what shadows write. */
  readonly cells: readonly Cell[];
}

export interface Cell extends Range {
  readonly name: string;
  /** What the null row holds, and a row that has been given nothing. */
  readonly blank: number;
}

export interface PlanVariable {
  readonly table: EntityTable;
  readonly field: string;
  readonly cell: number;
  readonly optional: boolean;
}

/** A list is doubly linked by row numbers, with -1 for none. */
export interface PlanList {
  readonly field: string;
  readonly owners: EntityTable;
  readonly elements: EntityTable;
  /** The first of three cells of an owner: first, last, size. */
  readonly ownerCell: number;
  /** The first of three cells of an element: owner, previous, next. */
  readonly elementCell: number;
  readonly optional: boolean;
}

/** One step from a row to the rows that reach it. */
export type Hop =
  /** The one row (or -1) held in a cell of this row. */
  | { readonly kind: 'cell'; readonly table: EntityTable; readonly cell: number }
  /** The one that the cell held before the change. Only a first hop is of this kind. */
  | { readonly kind: 'former'; readonly table: EntityTable; readonly cell: number }
  | SetHop;

export type SetHop =
  | { readonly kind: 'lists'; readonly lists: RowLists }
  /** The elements of this owner. */
  | { readonly kind: 'members'; readonly list: PlanList }
  /** The rows whose variable holds this row. */
  | { readonly kind: 'holders'; readonly variable: PlanVariable };

/** When any of `cells` changes in a row of `table`, following `hops` gives the rows whose formula read it. */
export interface FormulaRead {
  readonly table: EntityTable;
  readonly cells: readonly number[];
  readonly hops: readonly Hop[];
}

/** Over the members for which `when` is 1. A `min` or `max` of none gives the far end of the symbol's range. */
export interface FoldTotal {
  readonly symbol: Sym;
  readonly operator: FoldOperator;
  readonly value: Expr;
  readonly when: Expr;
}

/** A loop of a formula, which binds `member` to each row in the set of `row`. A row of -1 has none. */
export interface Fold {
  readonly set: SetHop;
  readonly row: Expr;
  /** No set has more members. */
  readonly most: number;
  readonly member: Sym;
  /** These run first, for each member. */
  readonly folds: readonly Fold[];
  readonly totals: readonly FoldTotal[];
}

export interface Formula {
  readonly table: EntityTable;
  readonly field: string;
  readonly row: Sym;
  /** These run first, in order. The other expressions read their totals. */
  readonly folds: readonly Fold[];
  /**
   * The value (over two cells when it needs more than 32 bits) and its null flag, if it can be null. In a recursive
   * step a value's range may be wider than its cell's, but what a whole chain of rows gives always fits the cell.
   */
  readonly outputs: readonly { readonly cell: number; readonly value: Expr }[];
  /** Present when a cycle can reach the formula. A looped row has 1 in `cell` and blanks in its outputs. */
  readonly loop: { readonly cell: number; readonly inherited: Expr } | undefined;
  readonly reads: readonly FormulaRead[];
  /** Reads the result back from the cells of `row`. `isNull` is 1 for a looped row too. */
  readonly result: { readonly value: Expr; readonly isNull: Expr };
}

/** Formulas that depend on each other. Unless the step is recursive it has one, which does not read itself. */
export interface ShadowStep {
  readonly recursive: boolean;
  readonly formulas: readonly Formula[];
}

/** Where a tuple looks for partners: under `keys`, or with `upTo`, under every last key from the given one up to that. */
export interface Probe {
  readonly keys: readonly Expr[];
  readonly upTo: Expr | undefined;
  /** With this, the one key is a row, and the tuple looks under each item in that row's list. */
  readonly among?: RowLists;
}

/** One input of a join. The two sides share no live symbol. */
export interface Side {
  readonly input: PlanNode;
  /** What this side's tuples are filed under. */
  readonly keys: readonly Expr[];
  /** Over this side's symbols, into the other side's index. No two find the same tuple. They may miss its key range. */
  readonly probes: readonly Probe[];
  /** The symbols that the index keeps, for the test and for downstream. Tuples equal in these and the keys merge. */
  readonly stored: readonly Sym[];
  /** 'none' when the other side never changes; 'cell' when a key has at most one distinct stored tuple. */
  readonly shape: 'none' | 'cell' | 'list';
  /** Values that no two tuples present at one time share, when such are known. */
  readonly identity: readonly Expr[] | undefined;
}

/**
 * A resource's load over time: each tuple adds `height`, which may be negative, from `start` up to but without `end`,
 * and nothing unless `start < end`. 'peakLoad' is the highest load, 0 at least, and has a `capacity` of 0. 'overload' is
 * the area between the load and `capacity`, where the load is above it.
 */
export interface Cumulative {
  readonly kind: 'peakLoad' | 'overload';
  readonly symbol: Sym;
  readonly start: Expr;
  readonly end: Expr;
  /** 0 for a tuple that is not collected. */
  readonly height: Expr;
  /** Never negative, and the same for all tuples of a group that have a height. */
  readonly capacity: Expr;
}

/**
 * `sum` adds `value` up. The others look at `value` only where `when` is 1. Sums and distinct counts have 0 in their
 * symbol's range; `min` and `max` of nothing give their symbol's lower bound.
 */
export type Aggregate =
  | { readonly kind: 'count'; readonly symbol: Sym }
  | { readonly kind: 'sum'; readonly symbol: Sym; readonly value: Expr }
  | { readonly kind: 'distinct' | 'min' | 'max'; readonly symbol: Sym; readonly value: Expr; readonly when: Expr }
  | Cumulative;

interface NodeBase {
  /** The symbols of this node's tuples that something downstream reads. */
  readonly live: ReadonlySet<Sym>;
  /** False when no move can alter this node's tuples. */
  readonly changing: boolean;
  /** No more tuples than this are ever present, counting copies. */
  readonly bound: number;
}

export interface SourceNode extends NodeBase {
  readonly kind: 'source';
  readonly name: string;
  /** Takes every value in its range, once; the range starts at -1 when the null row is wanted. `bound` is 0 for no rows. */
  readonly row: Sym;
  readonly table: EntityTable | undefined;
  /** One symbol for each cell of `table`. */
  readonly cells: readonly Sym[];
}

export interface FilterNode extends NodeBase {
  readonly kind: 'filter';
  readonly input: PlanNode;
  readonly test: Expr;
}

/** Adds symbols. A symbol's range may be narrower than its value's, where filters upstream guarantee it. */
export interface MapNode extends NodeBase {
  readonly kind: 'map';
  readonly input: PlanNode;
  readonly bindings: readonly Binding[];
}

/** The row at the other end of a link. */
export interface Partner {
  readonly table: EntityTable;
  readonly row: Expr;
  readonly cells: readonly Sym[];
  /** Set if the first level is hard, and is charged `weight` for a link whose ends have the same value in this cell. */
  readonly clash: { readonly cell: number; readonly weight: Expr } | undefined;
}

/** One tuple for each item in the list of `row`; none for a row of -1. */
export interface ExpandNode extends NodeBase {
  readonly kind: 'expand';
  readonly input: PlanNode;
  readonly lists: RowLists;
  readonly row: Expr;
  readonly item: Sym;
  /**
   * Only in a specialised stage. The lists are then adjacency arrays: `item` is a place in them, each link stands in the
   * lists of both its ends, and a tuple also has the cells of the row at the other end. Only sinks follow.
   */
  readonly partner?: Partner;
}

/** Both branches bind the same symbols, and only those go on. */
export interface ConcatNode extends NodeBase {
  readonly kind: 'concat';
  readonly branches: readonly { readonly input: PlanNode; readonly bindings: readonly Binding[] }[];
}

/** `test` is what the keys leave unchecked. 'exists' and 'absent' pass left tuples only. */
export interface JoinNode extends NodeBase {
  readonly kind: 'join' | 'exists' | 'absent';
  readonly left: Side;
  readonly right: Side;
  readonly test: Expr;
}

/** One tuple of keys and aggregates for each key that has input. The count symbol's range includes 0. */
export interface GroupNode extends NodeBase {
  readonly kind: 'group';
  readonly input: PlanNode;
  readonly keys: readonly Binding[];
  readonly aggregates: readonly Aggregate[];
  /** A value that no two input tuples share. Given only where it helps to keep a `min` or `max`. */
  readonly member: Sym | undefined;
}

/** The tuples that `runs` and `ranges` send: the keys, and one span or one gap between spans. */
interface SpanBase extends NodeBase {
  readonly input: PlanNode;
  readonly keys: readonly Binding[];
  readonly sendsSpans: boolean;
  readonly sendsGaps: boolean;
  /** 1 for a gap. */
  readonly isGap: Sym;
  readonly from: Sym;
  readonly to: Sym;
  /** The input tuples in a span; 0 for a gap. */
  readonly count: Sym;
}

/** Runs of consecutive positions. `from` and `to` are both included; for a gap they are missing positions. */
export interface RunsNode extends SpanBase {
  readonly kind: 'runs';
  readonly position: Expr;
}

/** Unions of overlapping or touching intervals. Its input has `start < end` throughout. */
export interface RangesNode extends SpanBase {
  readonly kind: 'ranges';
  readonly start: Expr;
  readonly end: Expr;
  /** The most intervals open at once; 0 for a gap. */
  readonly peak: Sym;
}

/** Splits a hard constraint's penalty into penalty terms, so that the search can weigh and aim at each. */
export interface Blame {
  /** From 0 up to its `max`. */
  readonly term: Expr;
  /** The same penalty term over a source's symbols alone, where it can be said so. */
  readonly origin: { readonly source: SourceNode; readonly term: Expr } | undefined;
}

/** An item of a match, for explanations. */
export interface MatchItem {
  readonly type: ValueType;
  readonly value: Expr;
  readonly isNull: Expr;
}

export interface SinkNode extends NodeBase {
  readonly kind: 'sink';
  readonly input: PlanNode;
  /** An index into `Plan.constraints`. */
  readonly constraint: number;
  readonly level: number;
  /** What each tuple takes off the level, in the level's scale; negative for a reward. */
  readonly penalty: Expr;
  /** 1 where the weight is null; `penalty` is then 0. Such a tuple is an error if it is present when its stage ends. */
  readonly invalid: Expr;
  /** Whether a missing required value may be why the weight is null. That is then an error only in a complete solution. */
  readonly awaitsValues: boolean;
  /** On hard levels only. */
  readonly blame: Blame | undefined;
  /** Empty unless the plan is for explaining. */
  readonly items: readonly MatchItem[];
  /** In a specialised stage: the plan's sinks whose penalties, or a part of them, this one takes. One on a hard level. */
  readonly standsFor?: readonly SinkNode[];
}

export type PlanNode =
  SourceNode | FilterNode | MapNode | ExpandNode | ConcatNode | JoinNode | GroupNode | RunsNode | RangesNode | SinkNode;

/** A part of the network that shares nothing with the rest, so that pricing can stop after it. */
export interface Stage {
  /** Inputs before their consumers. To load, send the rows of unchanging sources first. */
  readonly nodes: readonly PlanNode[];
  /** The hardest level that has a sink here. Stages are sorted by it. */
  readonly level: number;
}

/** A term that steers the default search where a soft constraint is flat. */
export interface Guide {
  /** The constraint that it stands beside, with its level. */
  readonly constraint: number;
  readonly level: number;
  /** What that constraint charges for: each group that exists, or an extreme value. */
  readonly kind: 'fixed' | 'min' | 'max';
  /** What 1 of the guide's penalty is worth on that level. */
  readonly unit: number;
}

export interface Guidance {
  readonly guides: readonly Guide[];
  /** The plan's stages over again, with a sink for each guide. That of guide i has the level `score.levels + i`. */
  readonly stages: readonly Stage[];
}

export interface Plan {
  readonly score: ScoreShape;
  /** The decimal places of each level. */
  readonly places: readonly number[];
  readonly constraints: readonly { readonly name: string; readonly level: number }[];
  readonly tables: readonly EntityTable[];
  /** The number of entity records, null rows included. */
  readonly entities: number;
  readonly width: number;
  readonly variables: readonly PlanVariable[];
  readonly lists: readonly PlanList[];
  /** In dependency order. They run before any stage. */
  readonly shadows: readonly ShadowStep[];
  readonly stages: readonly Stage[];
  /** Only a kernel that is linked for the default search reads this. */
  readonly guidance: Guidance | undefined;
  /** The constraints of a list that can be priced without applying a move. */
  readonly routes: RoutePlan | undefined;
  /** The facts by which the constraints put rows in order or in groups. */
  readonly factUses: readonly FactUse[];
  /** Text constants that the data does not hold. Their codes follow those of `Dataset.texts`. */
  readonly extraTexts: readonly string[];
}
