// The stand-ins that callbacks are given.
import { ModelError } from '../errors.js';
import { at, refuseSurplus, show } from './checks.js';
import { fieldOfEach, fold } from './folds.js';
import { METHODS } from './methods.js';
import type { ExprNode, FoldOperator } from './nodes.js';
import { describeType, tracedNodes } from './operands.js';
import { fieldsOf, readField } from './operations.js';
import { noteCondition } from './scope.js';
import { suggest } from './suggest.js';

/** What `.gaps()` gives. Only `flatten` takes it. */
export class Gaps {
  constructor(readonly of: ExprNode) {}
}

function refuseOperator(): never {
  throw new ModelError(
    'An expression is used as a plain JavaScript value. A callback runs once, on stand-ins, so <, +, * and Math ' +
      'cannot work: write a.lt(b), a.plus(b), a.times(b) or a.max(b), or use precompute() for plain JavaScript.',
  );
}

function refuseLoop(): never {
  throw new ModelError('An expression cannot be looped over. Open a set with .flatten((row) => row.field).');
}

function invoke(self: ExprNode, name: string, values: unknown[]): unknown {
  const node = at(`${name}()`, () => {
    const method = METHODS[self.type.kind][name]!;
    const arity = method.length - 1;
    const form = [`a.${name}()`, `a.${name}(b).${name}(c)`, `a.${name}(b, c)`][arity]!;
    refuseSurplus(form, values.slice(arity));
    return method(self, ...values);
  });
  return result(node, `.${name}()`);
}

/** The methods that give no node, or that need stand-ins themselves. */
function specialMethodsOf(node: ExprNode): Record<string, unknown> {
  const { kind } = node.type;
  if (kind === 'runs' || kind === 'ranges') {
    return { gaps: (...surplus: unknown[]) => (refuseSurplus('gaps()', surplus), new Gaps(node)) };
  }
  const folding =
    (operator: FoldOperator) =>
    (valueOf: unknown, ...surplus: unknown[]) =>
      at(`${operator}()`, () => {
        refuseSurplus(`${operator}((member) => member.value)`, surplus);
        return wrap(fold(operator, node, valueOf, wrap));
      });
  return kind === 'rows' ? { min: folding('min'), max: folding('max'), sum: folding('sum') } : {};
}

/** The stand-in for a node. `extras` are methods that its type does not give it. */
export function wrap(node: ExprNode, extras: Readonly<Record<string, unknown>> = {}): unknown {
  const { kind } = node.type;
  const methods = METHODS[kind];
  const own = { ...extras, ...specialMethodsOf(node) };
  const fields = new Map<string, ExprNode>();

  function get(_: object, name: string | symbol): unknown {
    if (name === Symbol.toPrimitive) return refuseOperator;
    if (name === Symbol.iterator) return refuseLoop;
    if (typeof name === 'symbol') return undefined;
    if (Object.hasOwn(own, name)) return own[name];
    if (Object.hasOwn(methods, name)) return (...values: unknown[]) => invoke(node, name, values);
    if (kind === 'row') {
      if (!fields.has(name)) fields.set(name, readField(node, name));
      return result(fields.get(name)!, `.${name}`);
    }
    if (kind === 'rows' && fieldsOf(node).has(name)) return fieldOfEach(node, name);
    const hint = suggest(name, Object.keys({ ...methods, ...own }));
    throw new ModelError(`There is no method ${show(name)} on ${describeType(node.type)}.${hint}`);
  }

  const proxy = new Proxy(Object.freeze({}), { get });
  tracedNodes.set(proxy, node);
  return proxy;
}

/** The stand-in for something that the user asked for by name, and so is expected to use. */
export function result(node: ExprNode, source: string): unknown {
  noteCondition(node, source);
  return wrap(node);
}
