// The stream objects that users chain calls on.
import { ModelError } from '../errors.js';
import { trace } from './callback.js';
import { at, refuseSurplus, show } from './checks.js';
import type { ConstraintNode, ExprNode, SchemaNode, StreamNode } from './nodes.js';
import { BOOL, condition, describe, numberOperand, operand, refusePlainBoolean } from './operands.js';
import { pairsOf } from './pairs.js';
import { wrap } from './proxy.js';
import { complement, concat, flatten, groupBy, map } from './reshape.js';
import { tableFields } from './schema.js';
import { inScope } from './scope.js';
import { checkSize } from './stream-size.js';
import { Strict } from './strict.js';
import { frozen } from './tree.js';
import { argumentsOf, messageOf, perTuple, type Tuples } from './tuples.js';

/**
 * A stream is traced before its constraint has a name. So a mistake is not thrown at once: it travels down the
 * chain of calls in place of the result, until `.constraints()` can say whose it is.
 */
type Outcome<T> = T | ModelError;

function unwrap<T>(outcome: Outcome<T>): T {
  if (outcome instanceof ModelError) throw outcome;
  return outcome;
}

function call([callback, ...surplus]: unknown[], parameters: unknown[]): unknown {
  if (surplus.length > 0) {
    throw new ModelError(
      'It takes one callback. Combine conditions with and(), and put keys and collectors in one array.',
    );
  }
  if (typeof callback === 'function') return trace(callback, parameters);
  throw new ModelError(`Expected a function, as in (row) => row.size.gt(0), but got ${describe(callback)}.`);
}

function matchOn(on: unknown[], left: Tuples, right: Tuples): ExprNode {
  return on.every((callback) => callback === undefined)
    ? operand(true, BOOL)
    : perTuple(condition(call(on, argumentsOf(left, right))));
}

/** What the streams of one `.constraints()` or `.shadows()` call share. */
export class Tracer {
  readonly mistakes: ModelError[] = [];
  readonly #sources = new Map<string, Tuples>();

  constructor(readonly schema: SchemaNode) {}

  attempt<T>(method: string, inputs: readonly unknown[], work: () => T): Outcome<T> {
    const earlier = inputs.find((input) => input instanceof ModelError);
    if (earlier) return earlier;
    try {
      return at(`${method}()`, () => inScope(this.schema, work));
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      this.mistakes.push(error);
      return error;
    }
  }

  stream(method: string, inputs: readonly unknown[], work: () => Tuples): TracedStream {
    return new TracedStream(
      this,
      this.attempt(method, inputs, () => {
        const tuples = work();
        checkSize(tuples.node);
        return frozen(tuples);
      }),
    );
  }

  source(name: unknown, rows: 'assigned' | 'unassigned' | 'all'): Tuples {
    tableFields(this.schema, name);
    const table = name as string;
    const key = `${rows} ${table}`;
    if (!this.#sources.has(key)) {
      const node: StreamNode = { kind: 'forEach', table, rows, items: [{ kind: 'row', table }] };
      this.#sources.set(key, { node, view: wrapEach });
    }
    return this.#sources.get(key)!;
  }

  pairs(table: string, on: unknown[]): Tuples {
    const rows = this.source(table, 'assigned');
    const items = [...rows.node.items, ...rows.node.items];
    return { node: { kind: 'pair', table, on: matchOn(on, rows, rows), items }, view: wrapEach };
  }
}

const wrapEach = (items: readonly ExprNode[]) => items.map((item) => wrap(item));

export type Rule = Omit<ConstraintNode, 'name' | 'level'>;

export class TracedConstraint extends Strict {
  readonly #tracer: Tracer;
  readonly #input: Outcome<Tuples>;

  constructor(
    tracer: Tracer,
    input: Outcome<Tuples>,
    readonly level: unknown,
    readonly outcome: Outcome<Rule>,
    readonly schema = tracer.schema,
  ) {
    super('a constraint');
    this.#tracer = tracer;
    this.#input = input;
  }

  describe(description: unknown, message?: unknown, ...surplus: unknown[]): TracedConstraint {
    const outcome = this.#tracer.attempt('describe', [this.outcome], () => {
      refuseSurplus('describe(description, message)', surplus);
      if (typeof description !== 'string' || (message !== undefined && typeof message !== 'function')) {
        throw new ModelError(
          `It takes a description and perhaps a function, as in describe('No overloading', (van) => van.id + ' is full'), ` +
            `but got ${show(description)} and ${show(message)}.`,
        );
      }
      const write = message as ((...tuple: unknown[]) => unknown) | undefined;
      return { ...unwrap(this.outcome), description, ...(write && { message: messageOf(unwrap(this.#input), write) }) };
    });
    return new TracedConstraint(this.#tracer, this.#input, this.level, outcome);
  }
}

/** Implements `Stream`, whose interface carries the types and the documentation. */
export class TracedStream extends Strict {
  readonly #tracer: Tracer;
  readonly #outcome: Outcome<Tuples>;

  constructor(tracer: Tracer, outcome: Outcome<Tuples>) {
    super('a stream');
    this.#tracer = tracer;
    this.#outcome = outcome;
  }

  filter(...test: unknown[]) {
    return this.#derive('filter', (input) => {
      const { node, view } = input;
      const traced = perTuple(condition(call(test, argumentsOf(input))));
      return { node: { kind: 'filter', input: node, test: traced, items: node.items }, view };
    });
  }

  join(other: unknown, ...on: unknown[]) {
    return this.#combine('join', other, (left, right) => {
      const width = left.node.items.length;
      const items = [...left.node.items, ...right.node.items];
      return {
        node: { kind: 'join', left: left.node, right: right.node, on: matchOn(on, left, right), items },
        view: (joined) => [...left.view(joined.slice(0, width)), ...right.view(joined.slice(width))],
      };
    });
  }

  ifExists(other: unknown, ...on: unknown[]) {
    return this.#exists('ifExists', other, on);
  }

  ifNotExists(other: unknown, ...on: unknown[]) {
    return this.#exists('ifNotExists', other, on);
  }

  flatten(...elements: unknown[]) {
    return this.#derive('flatten', (input) => flatten(input, call(elements, argumentsOf(input))));
  }

  groupBy(...columns: unknown[]) {
    return this.#derive('groupBy', (input) => groupBy(input, call(columns, argumentsOf(input))));
  }

  map(...columns: unknown[]) {
    return this.#derive('map', (input) => map(input, call(columns, argumentsOf(input))));
  }

  distinct(...surplus: unknown[]) {
    return this.#derive('distinct', (input) => {
      refuseSurplus('map((row) => [row.key]).distinct()', surplus);
      return groupBy(input, argumentsOf(input));
    });
  }

  concat(other: unknown, ...surplus: unknown[]) {
    return this.#combine('concat', other, (left, right) => {
      refuseSurplus('a.concat(b).concat(c)', surplus);
      return concat(left, right);
    });
  }

  complement(table: string, defaults?: unknown, ...surplus: unknown[]) {
    return this.#derive('complement', (input) => {
      refuseSurplus('complement(table, [first, second])', surplus);
      tableFields(this.#tracer.schema, table);
      return complement(input, table, defaults);
    });
  }

  penalize(level: unknown, ...weight: unknown[]) {
    return this.#weigh('penalize', -1, level, weight);
  }

  reward(level: unknown, ...weight: unknown[]) {
    return this.#weigh('reward', 1, level, weight);
  }

  impact(level: unknown, ...weight: unknown[]) {
    return this.#weigh('impact', 1, level, weight);
  }

  /** Each two tuples of a stream. A static method, so that users do not see it on a stream. */
  static pairs(stream: TracedStream, on: unknown[]): TracedStream {
    return stream.#derive('forEachPair', (input) => pairsOf(input, matchOn(on, input, input)));
  }

  #derive(method: string, work: (input: Tuples) => Tuples): TracedStream {
    return this.#tracer.stream(method, [this.#outcome], () => work(unwrap(this.#outcome)));
  }

  #combine(method: string, other: unknown, work: (left: Tuples, right: Tuples) => Tuples): TracedStream {
    const inputs = [this.#outcome, other instanceof TracedStream && other.#outcome];
    return this.#tracer.stream(method, inputs, () => work(unwrap(this.#outcome), this.#tuplesOf(other)));
  }

  #tuplesOf(other: unknown): Tuples {
    if (typeof other === 'string') return this.#tracer.source(other, 'assigned');
    if (!(other instanceof TracedStream))
      throw new ModelError(`Expected a table name or a stream, but got ${show(other)}.`);
    if (other.#tracer.schema !== this.#tracer.schema)
      throw new ModelError('The other stream belongs to another model.');
    return unwrap(other.#outcome);
  }

  #exists(kind: 'ifExists' | 'ifNotExists', other: unknown, on: unknown[]): TracedStream {
    return this.#combine(kind, other, (left, right) => ({
      node: { kind, left: left.node, right: right.node, on: matchOn(on, left, right), items: left.node.items },
      view: left.view,
    }));
  }

  #weigh(method: string, sign: 1 | -1, level: unknown, [weight = 1, ...surplus]: unknown[]): TracedConstraint {
    const outcome = this.#tracer.attempt(method, [this.#outcome], () => {
      if (surplus.length > 0) throw new ModelError('It takes one weight. Write (row) => row.size.times(5).');
      const input = unwrap(this.#outcome);
      const value = typeof weight === 'function' ? call([weight], argumentsOf(input)) : weight;
      refusePlainBoolean(value);
      const rule = { input: input.node, sign, weight: perTuple(numberOperand(value)) };
      return method === 'impact' ? { ...rule, hasEitherSign: true } : rule;
    });
    return new TracedConstraint(this.#tracer, this.#outcome, level, outcome);
  }
}
