// forEachPair over a stream.
import { allOf, itemsOf, literal, missing, negation, test } from './compose.js';
import type { ExprNode, StreamNode } from './nodes.js';
import { numberType } from './operands.js';
import { relocated } from './tree.js';
import { mapped, type Tuples } from './tuples.js';

const WHOLE = numberType(0);

const hasOrder = ({ type }: ExprNode) => type.kind !== 'runs' && type.kind !== 'ranges';

export function pairsOf(input: Tuples, on: ExprNode): Tuples {
  const width = input.node.items.length;
  return {
    node: pairsOfRows(input.node, on) ?? pairsOfTuples(input.node, on),
    view: (items) => [...input.view(items.slice(0, width)), ...input.view(items.slice(width))],
  };
}

/** The pairs of a filtered table are those of the whole in which both rows pass. */
function pairsOfRows(node: StreamNode, on: ExprNode): StreamNode | undefined {
  if (node.kind === 'filter') return pairsOfRows(node.input, allOf([on, node.test, relocated(node.test, [1])]));
  if (node.kind !== 'forEach' || node.rows !== 'assigned') return undefined;
  return { kind: 'pair', table: node.table, on, items: [...node.items, ...node.items] };
}

/** A join of the stream with itself. Where `on` holds in both orders, the lesser tuple comes first. */
function pairsOfTuples(node: StreamNode, on: ExprNode): StreamNode {
  const side = distinguished(node);
  const firsts = [...node.items.keys()];
  const seconds = firsts.map((at) => side.items.length + at);
  const [forwards, backwards] = [relocated(on, [...firsts, ...seconds]), relocated(on, [...seconds, ...firsts])];
  const items = [...side.items, ...side.items];
  const all = itemsOf({ ...side, items });
  const [left, right] = [all.slice(0, side.items.length), all.slice(side.items.length)];
  const isOnlyOrder = negation(test('orElse', backwards, literal(false)));
  const isOnce = test('or', precedes(left, right), isOnlyOrder);
  const join: StreamNode = { kind: 'join', left: side, right: side, on: allOf([forwards, isOnce]), items };
  return mapped(
    join,
    [...firsts, ...seconds].map((at) => all[at]!),
  );
}

function precedes(left: readonly ExprNode[], right: readonly ExprNode[]): ExprNode {
  const codesOf = (items: readonly ExprNode[]) =>
    items
      .filter(hasOrder)
      .flatMap((item) => [missing(item), item])
      .map((operand): ExprNode => ({ kind: 'unary', operator: 'code', operand, type: WHOLE }));
  const others = codesOf(right);
  return codesOf(left).reduceRight(
    (later, code, at) => test('or', test('lt', code, others[at]!), test('and', test('eq', code, others[at]!), later)),
    literal(false),
  );
}

function isDistinct(node: StreamNode): boolean {
  if (node.kind === 'map' || node.kind === 'concat') return false;
  if (node.kind === 'groupBy') return true;
  if ('left' in node) return isDistinct(node.left) && (node.kind !== 'join' || isDistinct(node.right));
  return !('input' in node) || isDistinct(node.input);
}

/** The stream with further items, which tell its equal tuples apart: what they were mapped from, or a number for each. */
function distinguished(node: StreamNode): StreamNode {
  if (isDistinct(node)) return node;
  if (node.kind === 'map' || node.kind === 'filter') {
    const input = distinguished(node.input);
    return node.kind === 'filter'
      ? { ...node, input, items: input.items }
      : mapped(input, [...node.values, ...itemsOf(input).filter(hasOrder)]);
  }
  const collectors = [{ name: 'count', type: WHOLE, operands: [], where: undefined }] as const;
  const counted: StreamNode = {
    kind: 'groupBy',
    input: node,
    keys: itemsOf(node),
    collectors,
    items: [...node.items, WHOLE],
  };
  const [left, right] = [literal(1), itemsOf(counted).at(-1)!];
  const rows: ExprNode = { kind: 'binary', operator: 'through', left, right, type: { kind: 'numbers' } };
  return { kind: 'flatten', input: counted, rows, items: [...counted.items, WHOLE] };
}
