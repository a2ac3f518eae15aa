// Writes an expression the way a programmer would.
import { tabulated } from '../optimize/tabulate.js';
import type { Expr, Operator } from './expr.js';

const INFIX: Partial<Record<Operator, string>> = {
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  rem: '%',
  eq: '=',
  ne: '!=',
  lt: '<',
  le: '<=',
  and: 'and',
  or: 'or',
};

const LONGEST = 200;

export function printExpr(expr: Expr): string {
  const text = written(expr);
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
}

function written(expr: Expr): string {
  const call = (name: string, ...operands: Expr[]) => `${name}(${operands.map(written).join(', ')})`;
  switch (expr.kind) {
    case 'symbol':
      return expr.name;
    case 'constant':
      return String(expr.value);
    case 'read':
      if (tabulated.has(expr)) return call('table', tabulated.get(expr)!);
      return `${expr.array.label}[${written(expr.index)}]`;
    case 'cell':
      return `cell${expr.cell}[${written(expr.entity)}]`;
    case 'binary': {
      const { operator, left, right } = expr;
      if (operator === 'add' && right.kind === 'constant' && right.value < 0)
        return `${operand(left)} - ${-right.value}`;
      return INFIX[operator] ? `${operand(left)} ${INFIX[operator]} ${operand(right)}` : call(operator, left, right);
    }
    case 'abs':
    case 'not':
      return call(expr.kind, expr.operand);
    case 'select':
      return call('if', expr.test, expr.then, expr.otherwise);
    case 'root':
      return call('sqrt', expr.radicand);
    case 'member':
      return call('contains', expr.row, expr.item);
    case 'shared':
      return call('common', expr.row, expr.otherRow);
    case 'timeOff':
      return call(expr.query, expr.row, expr.time, expr.work);
    case 'lazy':
      return call(expr.table.label, expr.key);
  }
}

function operand(expr: Expr): string {
  return expr.kind === 'binary' && INFIX[expr.operator] ? `(${written(expr)})` : written(expr);
}
