// Runs the callbacks of `.shadows()` and `.constraints()`, and checks what they return.
import { ModelError } from '../errors.js';
import { trace } from './callback.js';
import { at, isPlainObject, placed, refuseSurplus, show } from './checks.js';
import { fieldNode, int } from './fields.js';
import { inFormula } from './folds.js';
import { PARAMETERS, type SchemaNode, type ShadowNode } from './nodes.js';
import {
  BOOL,
  describe,
  numberOperand,
  numberType,
  operand,
  placesOf,
  refusePlainBoolean,
  tracedNode,
} from './operands.js';
import { typeOfField, widen } from './operations.js';
import { result, wrap } from './proxy.js';
import { namesOfKind, tableFields } from './schema.js';
import { argument, inScope, make } from './scope.js';
import { STAND_IN } from './source/bindings.js';
import { checkOperators } from './source/operators.js';
import { TracedConstraint, TracedStream, Tracer, type Rule } from './stream.js';
import { strict } from './strict.js';
import { suggest } from './suggest.js';
import { perTuple } from './tuples.js';

/** A constraint whose level is still a name, since a later one may add 'medium' to the score. */
export interface NamedRule extends Rule {
  readonly name: string;
  readonly level: unknown;
}

function precompute(values: unknown, compute: unknown, type: unknown = int(), ...surplus: unknown[]): unknown {
  refuseSurplus('precompute(rows, compute, type)', surplus);
  const example = 'as in precompute([visit.place], (place) => place.x)';
  if (!Array.isArray(values) || values.length === 0 || typeof compute !== 'function') {
    throw new ModelError(`precompute() takes an array of rows and a function, ${example}.`);
  }
  const rows = values.map((value) => {
    const node = tracedNode(value);
    if (node?.type.kind === 'row' || (node?.type.kind === 'number' && node.type.places === 0)) return node;
    throw new ModelError(
      `precompute() takes rows and whole numbers, but got ${describe(value)}. Pass the row that has the value, ${example}.`,
    );
  });
  const field = fieldNode(type);
  if (field?.kind !== 'number' && field?.kind !== 'bool') {
    throw new ModelError('precompute() takes int(), decimal(places) or bool() as its type.');
  }
  const resultType = field.kind === 'number' ? numberType(field.places) : BOOL;
  return result(
    make({ kind: 'precompute', rows, compute: compute as () => unknown, type: resultType }),
    'precompute()',
  );
}

function createBuilder(tracer: Tracer): object {
  const source =
    (method: string, rows: 'assigned' | 'unassigned' | 'all') =>
    (table: unknown, ...surplus: unknown[]) =>
      tracer.stream(method, [], () => {
        refuseSurplus(`${method}(table).filter(test)`, surplus);
        return tracer.source(table, rows);
      });
  return {
    forEach: source('forEach', 'assigned'),
    forEachIncludingUnassigned: source('forEachIncludingUnassigned', 'all'),
    forEachUnassigned: source('forEachUnassigned', 'unassigned'),
    forEachPair: (rows: unknown, ...on: unknown[]) =>
      rows instanceof TracedStream
        ? TracedStream.pairs(rows, on)
        : tracer.stream('forEachPair', [], () => tracer.pairs(rows as string, on)),
    precompute,
    get parameters() {
      if (tracer.schema.has(PARAMETERS))
        return wrap(make({ kind: 'parameters', type: { kind: 'row', table: PARAMETERS } }));
      throw new ModelError('The schema has no parameters. Add an entry such as parameters: { maxHours: int() }.');
    },
  };
}

function build<T>(schema: SchemaNode, form: string, callback: unknown, read: (name: string, value: unknown) => T): T[] {
  if (typeof callback !== 'function')
    throw new ModelError(`Expected a function, as in ${form}, but got ${show(callback)}.`);
  checkOperators(callback, [{ parameters: STAND_IN }]);
  const tracer = new Tracer(schema);
  return inScope(schema, () => {
    const returned = (callback as (builder: object) => unknown)(strict('the builder', createBuilder(tracer)));
    if (!isPlainObject(returned)) {
      throw new ModelError(`The callback must return a plain object, as in ${form}, but returned ${show(returned)}.`);
    }
    const entries = Object.entries(returned).map(([name, value]) => read(name, value));
    if (tracer.mistakes[0]) throw placed('A stream that no constraint uses', tracer.mistakes[0]);
    return entries;
  });
}

export function traceConstraints(schema: SchemaNode, callback: unknown): Map<string, NamedRule | undefined> {
  const form = `.constraints(({ forEach }) => ({ Name: forEach('table').penalize('soft') }))`;
  const rules = build(schema, form, callback, (name, value) =>
    at(`Constraint ${show(name)}`, (): [string, NamedRule | undefined] => {
      if (value === undefined) return [name, undefined];
      if (!(value instanceof TracedConstraint)) {
        const got = value instanceof TracedStream ? 'a stream' : describe(value);
        throw new ModelError(`Expected a stream that ends in penalize(), reward() or impact(), but got ${got}.`);
      }
      if (value.schema !== schema) throw new ModelError('It belongs to another model.');
      if (value.outcome instanceof ModelError) throw value.outcome;
      return [name, { name, level: value.level, ...value.outcome }];
    }),
  );
  return new Map(rules);
}

function traceShadow(schema: SchemaNode, table: string, field: string, callback: unknown): ShadowNode {
  const fields = tableFields(schema, table);
  const declared = fields.get(field);
  if (declared?.kind !== 'shadow') {
    throw new ModelError(`The schema declares no such shadow() field.${suggest(field, namesOfKind(fields, 'shadow'))}`);
  }
  if (typeof callback !== 'function') {
    throw new ModelError(
      `Expected a function, as in (row) => row.start.plus(row.length), but got ${describe(callback)}.`,
    );
  }
  return inScope(schema, () => {
    const row = wrap(argument(0, { kind: 'row', table }));
    const value = inFormula(() => trace(callback, [row]));
    if (declared.holds) {
      refusePlainBoolean(value);
      return Object.freeze({ table, field, formula: perTuple(operand(value, typeOfField(table, declared))) });
    }
    const formula = perTuple(numberOperand(value));
    const places = placesOf(formula);
    if (places <= declared.places)
      return Object.freeze({ table, field, formula: widen(formula, numberType(declared.places)) });
    throw new ModelError(
      `The formula has ${places} decimal places, but the field has ${declared.places}. ` +
        `End it with .round(${declared.places}), or declare shadow(decimal(${places})).`,
    );
  });
}

export function traceShadows(schema: SchemaNode, callback: unknown): ShadowNode[] {
  const form = '.shadows(() => ({ table: { field: (row) => row.size } }))';
  const tables = build(schema, form, callback, (table, formulas) => {
    if (!isPlainObject(formulas))
      throw new ModelError(`Shadows of ${table}: Expected an object of formulas, as in ${form}.`);
    return Object.entries(formulas).map(([field, formula]) =>
      at(`Shadow ${table}.${field}`, () => traceShadow(schema, table, field, formula)),
    );
  });
  return tables.flat();
}
