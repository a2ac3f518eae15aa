// What the holes of routes have in common.
import type { Sym } from '../../plan/ir/expr.js';
import { typeFor } from '../layout.js';
import { compare, constant, convert, int, operation, type Code } from '../link/code.js';
import type { FunctionWriter } from '../link/function.js';

export function bound(symbols: readonly Sym[], values: readonly Code[]): Map<Sym, Code> {
  return new Map(symbols.map((symbol, at) => [symbol, convert(values[at]!, typeFor(symbol))]));
}

/** The choice with this index, counted from `first`. */
export function chosen(out: FunctionWriter, index: Code, choices: readonly Code[], first = 0): Code {
  const result = out.variable(choices.length === 1 ? convert(choices[0]!, 'i64') : constant('i64', 0));
  if (choices.length === 1) return result;
  choices.forEach((choice, at) => {
    if (choice.constant !== 0) out.when(compare('eq', index, int(first + at)), () => out.set(result, choice));
  });
  return result;
}

/** Of doubles. */
export function sumOf(costs: readonly Code[]): Code {
  return costs.length === 0
    ? constant('f64', 0)
    : costs.reduce((total, cost) => operation('f64', 'f64.add', [total, cost]));
}
