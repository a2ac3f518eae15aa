// What a traced model is made of: frozen nodes with a `kind` tag. Nothing here has seen any data.
import type { CalculatorNode } from './calculator.js';

export type Rounding = 'floor' | 'ceil' | 'round';

/** The table of this name holds the problem-wide parameters: one object in the data, one row inside. */
export const PARAMETERS = 'parameters';

/** A date is the instant at which its day starts in UTC. */
export interface TimeNode {
  readonly zone: string | undefined;
  readonly isDate?: boolean;
}

/**
 * The values a variable may take. A range is inclusive; a bound is a number or the name of a field. Steps count from
 * `min` if that is a number, and otherwise from 0. In a range of times, all numbers are milliseconds.
 */
export type DomainNode =
  | { readonly kind: 'table'; readonly table: string }
  | {
      readonly kind: 'range';
      readonly min: number | string;
      readonly max: number | string;
      readonly step?: number;
      readonly time?: TimeNode;
    }
  | { readonly kind: 'bool' };

/** The facts that a shadow can be like, beside numbers. */
export type HeldNode =
  | { readonly kind: 'bool'; readonly nullable: boolean }
  | ({ readonly kind: 'instant'; readonly nullable: boolean } & TimeNode)
  | { readonly kind: 'ref'; readonly table: string; readonly nullable: boolean };

export type FieldNode =
  | HeldNode
  | { readonly kind: 'id' }
  | { readonly kind: 'number'; readonly places: number; readonly nullable: boolean; readonly rounds?: boolean }
  | { readonly kind: 'text'; readonly nullable: boolean }
  | { readonly kind: 'refs'; readonly table: string }
  /** One number for each row of `table`. If it is sparse, any may be null. */
  | {
      readonly kind: 'matrix';
      readonly table: string;
      readonly places: number;
      readonly rounds?: boolean;
      readonly sparse?: boolean;
    }
  /** A boolean that pins one variable or list of its row, or all of them when `variable` is undefined. */
  | { readonly kind: 'pin'; readonly variable: string | undefined }
  /** How many leading elements of this row's list stay where they are. */
  | { readonly kind: 'pinnedPrefix'; readonly list: string }
  | {
      readonly kind: 'variable';
      readonly domain: DomainNode;
      readonly allowUnassigned: boolean;
      /** A dotted path over facts to a `refs` field that holds this row's permitted values. */
      readonly among: string | undefined;
    }
  | { readonly kind: 'list'; readonly table: string; readonly allowUnassigned: boolean }
  /** An element's place in the list `list` of the owner table `table`. Only an owner has `among`, as a variable does. */
  | {
      readonly kind: 'owner' | 'previous' | 'next' | 'index';
      readonly table: string;
      readonly list: string;
      readonly among?: string;
    }
  /** The rows of `table` whose field `variable` holds this row. That may also be a `ref` or `refs`. */
  | { readonly kind: 'inverse'; readonly table: string; readonly variable: string }
  | { readonly kind: 'shadow'; readonly places: number; readonly holds?: HeldNode };

export type SchemaNode = ReadonlyMap<string, ReadonlyMap<string, FieldNode>>;

export type ValueType =
  | { readonly kind: 'number'; readonly places: number }
  /** Ids are text. */
  | { readonly kind: 'bool' | 'text' }
  | { readonly kind: 'instant'; readonly zone: string | undefined }
  | { readonly kind: 'row' | 'rows'; readonly table: string }
  | { readonly kind: 'matrix'; readonly table: string; readonly places: number }
  /** What `through` gives. Only `flatten` can open it. */
  | { readonly kind: 'numbers' }
  /** What `consecutive` and `connectedRanges` collect. Only `flatten` can open it. */
  | { readonly kind: 'runs' | 'ranges'; readonly of: ValueType };

export type BinaryOperator =
  | 'plus'
  | 'minus'
  | 'times'
  | 'remainder'
  | 'min'
  | 'max'
  | 'eq'
  | 'ne'
  | 'lt'
  | 'lte'
  | 'gt'
  | 'gte'
  | 'and'
  | 'or'
  | 'orElse'
  | 'contains'
  | 'containsAll'
  | 'intersects'
  | 'countIn'
  | 'through'
  | 'at';

/** 'toClock' gives the instant at which UTC shows what the zone's clocks do, and 'fromClock' undoes it. */
export type CalendarPart = 'day' | 'weekday' | 'hour' | 'minute' | 'toClock' | 'fromClock';

/** When work can start with no break, when it ends if it pauses, and a time less the breaks before it. */
export type WorkQuery = 'start' | 'end' | 'worked';

export type FoldOperator = 'min' | 'max' | 'sum';

export type CollectorName =
  | 'count'
  | 'sum'
  | 'countDistinct'
  | 'min'
  | 'max'
  | 'loadBalance'
  | 'consecutive'
  | 'connectedRanges'
  | 'peakLoad'
  | 'overload';

/**
 * A null operand makes the result null, except in `orElse`, `isNull`, and `and`/`or`, which follow SQL's
 * three-valued logic. Instants are milliseconds since 1970: instant minus instant is a number, and instant plus
 * number is an instant.
 */
export type ExprNode = { readonly type: ValueType } & (
  | { readonly kind: 'item'; readonly index: number }
  /** A number is already scaled by its type's places. */
  | { readonly kind: 'constant'; readonly value: number | boolean | string }
  | { readonly kind: 'parameters' }
  | { readonly kind: 'field'; readonly of: ExprNode; readonly name: string }
  /** 'rank' counts the rows of the operand's table that have a lower id. 'code' is a number for any value, and 0 for null. */
  | {
      readonly kind: 'unary';
      readonly operator: 'abs' | 'not' | 'isNull' | 'size' | 'rank' | 'code';
      readonly operand: ExprNode;
    }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: ExprNode; readonly right: ExprNode }
  /** A null test gives null. The branch not taken may be null freely. */
  | { readonly kind: 'choose'; readonly test: ExprNode; readonly then: ExprNode; readonly otherwise: ExprNode }
  /** These three round to their type's places; 'round' sends halves up. Division by zero and roots of negatives are null. */
  | { readonly kind: 'divide'; readonly left: ExprNode; readonly right: ExprNode; readonly rounding: Rounding }
  | { readonly kind: 'sqrt' | 'rescale'; readonly operand: ExprNode; readonly rounding: Rounding }
  /** In the operand's zone: days since 1970-01-01, 1 (Monday) to 7, 0 to 23, and 0 to 59. */
  | { readonly kind: 'calendar'; readonly part: CalendarPart; readonly operand: ExprNode }
  /** `bounds` are the two fields, and no operands, that make a break of each of `rows`. `work` is in the unit of `time`. */
  | {
      readonly kind: 'workingTime';
      readonly query: WorkQuery;
      readonly rows: ExprNode;
      readonly bounds: readonly (ExprNode & { readonly kind: 'field' })[];
      readonly time: ExprNode;
      readonly work: ExprNode;
    }
  /** Over the members of `rows` for which `value` is not null. `depth` counts the folds around it. */
  | {
      readonly kind: 'fold';
      readonly operator: FoldOperator;
      readonly rows: ExprNode;
      readonly depth: number;
      readonly value: ExprNode;
    }
  /** The present member of the fold at this depth, which is over `of`. */
  | { readonly kind: 'member'; readonly of: ExprNode; readonly depth: number }
  /** `compute` takes the facts of the user's own rows, and whole numbers. Its result has this node's type: a number or a boolean. */
  | { readonly kind: 'precompute'; readonly rows: readonly ExprNode[]; readonly compute: (...rows: never[]) => unknown }
);

/**
 * Rows whose `where` is not true, or with a null operand, are not collected. With nothing collected, `min` and `max`
 * are null and the rest are 0. `loadBalance` is the root of the summed squared distances from the mean. `peakLoad` has
 * a start, an end and a height, and `overload` also a capacity, which is made of the group's keys. Both times have one
 * type, and so have both amounts. An overload over instants is in milliseconds.
 */
export interface CollectorNode {
  readonly name: CollectorName;
  readonly type: ValueType;
  readonly operands: readonly ExprNode[];
  readonly where: ExprNode | undefined;
}

/**
 * A stream is a bag of flat tuples, and `item` expressions index them. Objects that users put in tuples are spread
 * into items while tracing.
 */
export type StreamNode = { readonly items: readonly ValueType[] } &
  /** A row is assigned when all its variables are, it is in every list that takes its table, and it is in no cycle. */
  (
    | { readonly kind: 'forEach'; readonly table: string; readonly rows: 'assigned' | 'unassigned' | 'all' }
    /** Each two assigned rows once, if `on` holds for them in either order; in row order when it holds in both. */
    | { readonly kind: 'pair'; readonly table: string; readonly on: ExprNode }
    | { readonly kind: 'filter'; readonly input: StreamNode; readonly test: ExprNode }
    | { readonly kind: 'map'; readonly input: StreamNode; readonly values: readonly ExprNode[] }
    /** `on` sees the left items, then the right ones. */
    | {
        readonly kind: 'join' | 'ifExists' | 'ifNotExists';
        readonly left: StreamNode;
        readonly right: StreamNode;
        readonly on: ExprNode;
      }
    /** Appends each row of a `rows` value, or each of some `numbers`. */
    | { readonly kind: 'flatten'; readonly input: StreamNode; readonly rows: ExprNode }
    /**
     * Opens the `runs` or `ranges` item at `index`. Appends (first, last, count) for a run, where count includes
     * duplicates, and (first, last) of the missing positions for a gap between runs; (start, end, count, peak) for a
     * range, and (start, end) for a gap between ranges. Touching intervals connect; empty ones are left out.
     */
    | { readonly kind: 'spans'; readonly input: StreamNode; readonly index: number; readonly gaps: boolean }
    /** Gives the keys, then the collected values. Null is a key like any other. A group with no rows does not exist. */
    | {
        readonly kind: 'groupBy';
        readonly input: StreamNode;
        readonly keys: readonly ExprNode[];
        readonly collectors: readonly CollectorNode[];
      }
    | { readonly kind: 'concat'; readonly left: StreamNode; readonly right: StreamNode }
    /** Adds (row, ...defaults) for each row of `table` that is no tuple's first item. `defaults` see that row as item 0. */
    | {
        readonly kind: 'complement';
        readonly input: StreamNode;
        readonly table: string;
        readonly defaults: readonly ExprNode[];
      }
  );

export interface ConstraintNode {
  readonly name: string;
  readonly input: StreamNode;
  /** An index into the score's levels, hardest first. */
  readonly level: number;
  /** Each match adds `sign * weight` to the score. */
  readonly sign: 1 | -1;
  readonly weight: ExprNode;
  /** It ends in `impact`, so a negative weight is meant. */
  readonly hasEitherSign?: boolean;
  /** What it asks for, in the words of those who live with the plan. */
  readonly description?: string;
  readonly message?: MessageNode;
  /** The weights of a solve have set its level, which a derived model may since have renumbered. */
  readonly isMoved?: boolean;
  /** It follows from the schema, so no weight may switch it off or make it soft. */
  readonly isBinding?: boolean;
  /** It is not the user's, but that of a derived model, as a cost for each change is. Such constraints come last. */
  readonly isDerived?: boolean;
}

/** Words one match. */
export interface MessageNode {
  /** The single values of the tuple as the user wrote it, over the input's items. */
  readonly values: readonly ExprNode[];
  /** Calls the user's function, with what those come to put back in the tuple's form. */
  readonly write: (values: readonly unknown[]) => unknown;
}

/** `formula` sees the row as item 0. A shadow in a dependency cycle, or one that reads such a shadow, is looped. */
export interface ShadowNode {
  readonly table: string;
  readonly field: string;
  readonly formula: ExprNode;
}

export interface ScoreShape {
  readonly kind: 'simple' | 'hardSoft' | 'hardMediumSoft' | 'bendable';
  /** How many leading levels decide feasibility. */
  readonly hardLevels: number;
  readonly levels: number;
}

export interface ModelNode {
  readonly schema: SchemaNode;
  readonly score: ScoreShape;
  readonly shadows: readonly ShadowNode[];
  readonly constraints: readonly ConstraintNode[];
  /** Its score is added to that of the constraints. Plans know nothing of it. */
  readonly calculator?: CalculatorNode | undefined;
}
