// Keeps track of the callback being traced, so that leaked and dropped expressions are caught.
import { ModelError } from '../errors.js';
import type { CollectorNode, ExprNode, SchemaNode, ValueType } from './nodes.js';
import { frozen, operandsOf } from './tree.js';

const MAX_DEPTH = 200;
/** The operations in one expression, a part counting each time it is used. */
const MAX_SIZE = 10_000;

interface Scope {
  readonly schema: SchemaNode;
  readonly outer: Scope | undefined;
  /** The conditions that the callback built, each with the name of the method or field that gave it. */
  readonly conditions: Map<ExprNode, string>;
  readonly used: Set<ExprNode>;
}

interface Origin {
  /** The callback whose arguments the expression reads, if it reads any. */
  readonly scope: Scope | undefined;
  readonly operands: readonly ExprNode[];
  readonly depth: number;
  readonly size: number;
  readonly collects: boolean;
}

const origins = new WeakMap<ExprNode, Origin>();
const collectors = new WeakMap<ExprNode, CollectorNode>();
let current: Scope | undefined;

const leak = () =>
  new ModelError(
    'An expression is used outside the callback that made it. ' +
      'Share a function instead, as in const late = (visit) => visit.start.gt(visit.due), or join the two streams.',
  );

function originOf(node: ExprNode): Origin {
  const origin = origins.get(node)!;
  if (origin.scope && origin.scope !== current) throw leak();
  return origin;
}

function register(node: ExprNode, operands: readonly ExprNode[], own: Partial<Origin> = {}): ExprNode {
  const parts = operands.map(originOf);
  const depth = 1 + Math.max(0, ...parts.map((part) => part.depth));
  if (depth > MAX_DEPTH) {
    throw new ModelError(
      `An expression is nested more than ${MAX_DEPTH} deep. Put the terms in a table and add them up with sum().`,
    );
  }
  const size = parts.reduce((sum, part) => sum + part.size, 1);
  if (size > MAX_SIZE) {
    throw new ModelError(
      `An expression has more than ${MAX_SIZE} operations, counting a part each time it is used. ` +
        'Move the work on facts into precompute(), or put the terms in a table and add them up with sum().',
    );
  }
  const scope = parts.find((part) => part.scope)?.scope;
  origins.set(node, { scope, operands, depth, size, collects: parts.some((part) => part.collects), ...own });
  return frozen(node);
}

export const make = (node: ExprNode): ExprNode => register(node, operandsOf(node));

/** An argument of the callback being traced. */
export const argument = (index: number, type: ValueType): ExprNode =>
  register({ kind: 'item', index, type }, [], { scope: current });

/** Stands for a collector until `groupBy` gives it a place in the tuple. */
export function placeholder(collector: CollectorNode): ExprNode {
  const operands = collector.where ? [...collector.operands, collector.where] : collector.operands;
  if (operands.some(collects)) {
    throw new ModelError(`${collector.name}() holds another collector. Collect that one in an earlier groupBy().`);
  }
  const node = register({ kind: 'item', index: -1, type: collector.type }, operands, { collects: true });
  collectors.set(node, frozen(collector));
  return node;
}

export const collectorOf = (node: ExprNode): CollectorNode | undefined => collectors.get(node);
export const collects = (node: ExprNode): boolean => originOf(node).collects;

export function currentSchema(): SchemaNode {
  if (!current) throw leak();
  return current.schema;
}

export function noteCondition(node: ExprNode, source: string): void {
  if (node.type.kind === 'bool') current?.conditions.set(node, source);
}

/** Takes an expression as a result of the callback being traced. */
export function keep(node: ExprNode): ExprNode {
  const { operands } = originOf(node);
  if (current!.used.has(node)) return node;
  // Conditions on parameters may be built in an outer scope and used here.
  for (let scope = current; scope; scope = scope.outer) scope.used.add(node);
  operands.forEach(keep);
  return node;
}

/** Runs a callback's tracing. Every condition that it builds must end up in a result passed to `keep`. */
export function inScope<T>(schema: SchemaNode, work: () => T): T {
  const scope: Scope = { schema, outer: current, conditions: new Map(), used: new Set() };
  current = scope;
  try {
    const result = work();
    for (const [condition, source] of scope.conditions) {
      if (scope.used.has(condition)) continue;
      throw new ModelError(
        `The condition ${source} is built but not used. JavaScript's &&, ?: and if cannot see into an expression: ` +
          'write a.and(b), a.or(b) or test.choose(then, otherwise).',
      );
    }
    return result;
  } finally {
    current = scope.outer;
  }
}
