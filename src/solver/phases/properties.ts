// The custom properties of a phase, checked against what its commands declare.
import { choice, anything, flag, leaf, mapOf, object, whole, words, type Shape } from '../config/shape.js';

export type PropertyValue = string | number | boolean;

/** A property that has no default is required. */
export interface PropertyRule {
  readonly type: keyof typeof TYPES;
  readonly default?: PropertyValue | undefined;
}

/** XML knows only text, so text that spells a number or a truth value counts as one. */
function orSpelt(shape: Shape): Shape {
  const isSpelt = (value: unknown) =>
    typeof value === 'string' && /^(true|false|-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?)$/.test(value);
  return { check: (value, path) => shape.check(isSpelt(value) ? JSON.parse(value as string) : value, path) };
}

const TYPES = {
  string: words,
  number: orSpelt(leaf('a number', Number.isFinite)),
  integer: orSpelt(whole(Number.MIN_SAFE_INTEGER)),
  boolean: orSpelt(flag),
};

export const propertyRules = mapOf(
  object<PropertyRule>({ type: choice(Object.keys(TYPES)), default: anything }, ['type']),
);

/** For each command, the values of the properties that it declares. One that none declares is refused. */
export function readProperties(
  declared: readonly Readonly<Record<string, PropertyRule>>[],
  given: Readonly<Record<string, unknown>>,
  path: string,
): Readonly<Record<string, PropertyValue>>[] {
  const names = declared.flatMap((rules) => Object.keys(rules));
  object<object>(Object.fromEntries(names.map((name) => [name, anything]))).check(given, path);
  return declared.map((rules) => {
    const values = Object.entries(rules).map(([name, rule]) => [
      name,
      TYPES[rule.type].check(Object.hasOwn(given, name) ? given[name] : rule.default, `${path}.${name}`),
    ]);
    return Object.freeze(Object.fromEntries(values) as Record<string, PropertyValue>);
  });
}
