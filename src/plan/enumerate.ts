// Works an expression out for every value of its symbols. Each operation runs over a block of values at a time, which
// is several times faster than a call per operation and value.
import type { Expr, Operator, Records, Sym } from './expr.js';
import { operandsOf, partsOf, symbolsOf } from './graph.js';
import { isSafe, spanOf } from './intervals.js';
import { combinationsOf } from './lookups.js';
import { countShared, holds, OPERATORS, rootOf } from './operators.js';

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

interface Extent {
  /** The first combination, and how many. By default, all. */
  readonly start?: number;
  readonly count?: number;
  readonly records?: Records;
}

/** The value of `expr` for each combination of the symbols, in the order that `pack` numbers them. */
export function enumerate(
  expr: Expr,
  symbols: readonly Sym[],
  { start = 0, count = combinationsOf(symbols), records }: Extent = {},
): Float64Array {
  const values = new Float64Array(count);
  const size = Math.min(BLOCK, count);
  const blocks = new Map([...partsOf([expr])].map((part) => [part, new Float64Array(size).fill(part.min)]));
  const steps = [...blocks].map(([part, into]) => {
    const operands = operandsOf(part).map((operand) => blocks.get(operand)!);
    if (part.kind !== 'symbol') return stepFor(part, into, operands, records);
    return counter(part, into, combinationsOf(symbols.slice(symbols.indexOf(part) + 1)), start);
  });
  for (let done = 0; done < count; done += size) {
    for (const step of steps) step();
    values.set(blocks.get(expr)!.subarray(0, count - done), done);
  }
  return values;
}

/** Goes through the symbol's values again and again, giving each `repeats` times, but leaves out the first `start`. */
function counter(symbol: Sym, into: Block, repeats: number, start: number): () => void {
  const { min, max } = symbol;
  let value = min + (Math.floor(start / repeats) % spanOf(symbol));
  let left = repeats - (start % repeats);
  return () => {
    for (let at = 0; at < into.length; at++) {
      into[at] = value;
      if (--left > 0) continue;
      left = repeats;
      value = value < max ? value + 1 : min;
    }
  };
}

function stepFor(part: Exclude<Expr, Sym>, into: Block, operands: readonly Block[], records?: Records): () => void {
  const [a, b, c] = operands as [Block, Block, Block];
  const size = into.length;
  // The kinds that large tables are made of have loops of their own, which V8 compiles with no call in them.
  const each = (valueOf: (first: number, second: number) => number) => () => {
    for (let at = 0; at < size; at++) into[at] = valueOf(a[at]!, (b ?? a)[at]!) + 0;
  };
  switch (part.kind) {
    case 'constant':
      return () => undefined;
    case 'read':
      return () => {
        const { values, first } = part.array;
        for (let at = 0; at < size; at++) into[at] = values[(a[at]! - first) | 0]!;
      };
    case 'binary':
      return arithmeticStep(part.operator, into, a, b) ?? each(OPERATORS[part.operator]);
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
    case 'abs':
      return each(Math.abs);
    case 'not':
      return each((test) => 1 - test);
    case 'cell':
      return each((entity) => records!.values[entity * records!.width + part.cell]!);
    case 'lazy':
      return each(part.table.compute);
  }
}

function arithmeticStep(operator: Operator, into: Block, a: Block, b: Block): (() => void) | undefined {
  const size = into.length;
  switch (operator) {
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
    default:
      return undefined;
  }
}
