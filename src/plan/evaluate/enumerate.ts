// Works an expression out for every value of its symbols. Each operation runs over a block of values at a time, which
// is several times faster than a call per operation and value.
import { symbol } from '../ir/algebra.js';
import type { Expr, Sym } from '../ir/expr.js';
import { operandsOf, partsOf, symbolsOf } from '../ir/graph.js';
import { FLAG, isSafe, spanOf } from '../ir/intervals.js';
import { combinationsOf } from '../ir/lookups.js';
import { BREAK_QUERIES } from './breaks.js';
import { compileExpr, countShared, holds, rootOf } from './evaluate.js';

/** The most values of one symbol that are worth going through at load. */
export const MOST_ENUMERATED = 1 << 20;
const BLOCK = 512;

type Block = Float64Array;

/** The one symbol that `expr` depends on, if its values can all be tried at load. */
export function soleSymbolOf(expr: Expr): Sym | undefined {
  const [only, another] = symbolsOf(expr);
  if (!only || another || spanOf(only) > MOST_ENUMERATED) return undefined;
  return isKnownAtLoad(expr) ? only : undefined;
}

/** True if `expr` can be worked out exactly from its symbols, with no records and no call to the user. */
export function isKnownAtLoad(expr: Expr): boolean {
  return [...partsOf([expr])].every((part) => part.kind !== 'lazy' && part.kind !== 'cell' && isSafe(part));
}

/** The value of `expr` for each combination of the symbols, in the order that `pack` numbers them. */
export function enumerate(expr: Expr, symbols: readonly Sym[]): Float64Array {
  const values = new Float64Array(combinationsOf(symbols));
  const size = Math.min(BLOCK, values.length);
  const blocks = new Map([...partsOf([expr])].map((part) => [part, new Float64Array(size).fill(part.min)]));
  const steps = [...blocks].map(([part, into]) => {
    if (part.kind !== 'symbol')
      return stepFor(
        part,
        into,
        operandsOf(part).map((operand) => blocks.get(operand)!),
      );
    return counter(part, into, combinationsOf(symbols.slice(symbols.indexOf(part) + 1)));
  });
  for (let start = 0; start < values.length; start += size) {
    for (const step of steps) step();
    values.set(blocks.get(expr)!.subarray(0, values.length - start), start);
  }
  return values;
}

/** Goes through the symbol's values again and again, giving each `repeats` times. */
function counter({ min, max }: Sym, into: Block, repeats: number): () => void {
  let value = min;
  let left = repeats;
  return () => {
    for (let at = 0; at < into.length; at++) {
      into[at] = value;
      if (--left > 0) continue;
      left = repeats;
      value = value < max ? value + 1 : min;
    }
  };
}

function stepFor(part: Exclude<Expr, Sym>, into: Block, operands: readonly Block[]): () => void {
  const [a, b, c] = operands as [Block, Block, Block];
  const size = into.length;
  switch (part.kind) {
    case 'constant':
      return () => undefined;
    case 'read':
      return () => {
        const { values, first } = part.array;
        for (let at = 0; at < size; at++) into[at] = values[(a[at]! - first) | 0]!;
      };
    case 'binary':
      return binaryStep(part, into, a, b);
    case 'abs':
      return () => {
        for (let at = 0; at < size; at++) into[at] = Math.abs(a[at]!);
      };
    case 'not':
      return () => {
        for (let at = 0; at < size; at++) into[at] = 1 - a[at]!;
      };
    case 'select':
      return () => {
        for (let at = 0; at < size; at++) into[at] = a[at] ? b[at]! : c[at]!;
      };
    case 'root':
      return () => {
        for (let at = 0; at < size; at++) into[at] = rootOf(a[at]!, part.scale, b[at]!, part.rounding);
      };
    case 'member':
      return () => {
        for (let at = 0; at < size; at++) into[at] = holds(part.lists, a[at]!, b[at]!);
      };
    case 'shared':
      return () => {
        for (let at = 0; at < size; at++) into[at] = countShared(part.lists, a[at]!, part.otherLists, b[at]!);
      };
    case 'timeOff':
      return () => {
        for (let at = 0; at < size; at++) into[at] = BREAK_QUERIES[part.query](part.breaks, a[at]!, b[at]!, c[at]!);
      };
    case 'cell':
    case 'lazy':
      throw new Error(`A ${part.kind} has no value at load.`);
  }
}

function binaryStep(part: Expr & { kind: 'binary' }, into: Block, a: Block, b: Block): () => void {
  const size = into.length;
  switch (part.operator) {
    case 'add':
      return () => {
        for (let at = 0; at < size; at++) into[at] = a[at]! + b[at]!;
      };
    case 'sub':
      return () => {
        for (let at = 0; at < size; at++) into[at] = a[at]! - b[at]!;
      };
    case 'mul':
      return () => {
        for (let at = 0; at < size; at++) into[at] = a[at]! * b[at]! + 0;
      };
    default: {
      const [left, right] = [symbol('left', FLAG), symbol('right', FLAG)];
      const apply = compileExpr({ ...part, left, right }, (operand) => Number(operand === right));
      const slots = new Float64Array(2);
      return () => {
        for (let at = 0; at < size; at++) {
          slots[0] = a[at]!;
          slots[1] = b[at]!;
          into[at] = apply(slots) + 0;
        }
      };
    }
  }
}
