// The expressions that an aggregate reads of each tuple.
import type { Expr } from './expr.js';
import type { Aggregate, Cumulative } from './plan.js';

export const isCumulative = (aggregate: Aggregate): aggregate is Cumulative => 'height' in aggregate;

export function mapAggregate(aggregate: Aggregate, change: (expr: Expr) => Expr): Aggregate {
  if (aggregate.kind === 'count') return aggregate;
  if (isCumulative(aggregate)) {
    const { start, end, height, capacity } = aggregate;
    return { ...aggregate, start: change(start), end: change(end), height: change(height), capacity: change(capacity) };
  }
  const value = change(aggregate.value);
  return aggregate.kind === 'sum' ? { ...aggregate, value } : { ...aggregate, value, when: change(aggregate.when) };
}

export function operandsOfAggregate(aggregate: Aggregate): Expr[] {
  const operands: Expr[] = [];
  mapAggregate(aggregate, (operand) => (operands.push(operand), operand));
  return operands;
}
