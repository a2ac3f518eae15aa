// Random streams: every operation, on top of any other.
import type { Random } from './random.js';
import { Expressions, typed, type Num, type Typed } from './random-expression.js';
import { number, rowOf, type RandomProblem, type Type } from './random-problem.js';
import { argument, built, callback, exported, get, invoke, shared, term, type Term } from './term.js';

export interface Stream extends Term {
  readonly columns: readonly Type[];
  /** It never has more tuples than this. */
  readonly rows: number;
  readonly inputs: readonly Stream[];
}

/** Keeps the naive evaluator's nested loops short. */
const MOST_ROWS = 700;
const MOST_COLUMNS = 7;
const ORDERS = ['lt', 'lte', 'gt', 'gte'];

export class Streams {
  readonly #random: Random;
  readonly #problem: RandomProblem;
  /** Drawn from again, so that constraints share parts and streams meet themselves. */
  readonly #made: Stream[] = [];

  constructor(random: Random, problem: RandomProblem) {
    this.#random = random;
    this.#problem = problem;
  }

  over(columns: readonly Type[], first = 0): Expressions {
    return new Expressions(this.#random, this.#problem.tables, columns, first);
  }

  stream(depth: number): Stream {
    const random = this.#random;
    if (depth <= 0) return random.chance(0.15) ? this.#pairs() : this.#source();
    const reusable = this.#made.filter((made) => made.code.length < 400);
    if (reusable.length > 0 && random.chance(0.1)) return random.pick(reusable);
    const input = this.stream(depth - 1);
    const [scope, arity] = [this.over(input.columns), input.columns.length];
    const isOpen = input.columns.every((column) => column.kind !== 'opaque');
    const made = random.attempt<Stream>([
      [3, () => extend(input, 'filter', [callback(arity, scope.bool(2))])],
      [5, () => this.#join(input, 'join', depth)],
      [0.5, () => this.#pairsOf(input)],
      [4, () => this.#join(input, random.pick(['ifExists', 'ifNotExists']), depth)],
      [1.5, () => flatten(input, scope.path(['refs', 'members']), this.#problem)],
      [1.5, () => this.#flattenNumbers(input, scope)],
      [5, () => this.#group(input, scope)],
      [1.5, () => this.#complement(input, scope)],
      [2.5, () => this.#spans(input, scope)],
      [1, () => map(input, this.#packed(random.times(1, 3, () => scope.value(1))))],
      [
        0.7,
        () =>
          extend(
            map(
              input,
              random.times(1, 2, () => scope.value(1)),
            ),
            'distinct',
            [],
          ),
      ],
      [0.3, () => (isOpen ? extend(input, 'distinct', []) : undefined)],
      [1.3, () => this.#concat(input, scope, depth)],
    ]);
    this.#made.push(made);
    return made;
  }

  #table(entities: number): string {
    const others = Object.keys(this.#problem.sizes).filter((table) => table !== 'parameters');
    return this.#random.chance(entities) ? 'tasks' : this.#random.pick(others);
  }

  #source(table = this.#table(0.75), name?: string): Stream {
    const fields = Object.values(this.#problem.tables[table]!);
    const canBeUnassigned = fields.some(({ declaration }) => declaration.code.startsWith('variable'));
    const names = [
      [7, 'forEach'],
      [2.5, 'forEachIncludingUnassigned'],
      [0.5, 'forEachUnassigned'],
    ] as const;
    const source = built(name ?? (canBeUnassigned ? this.#random.weighted(names) : 'forEach'), table);
    return { ...shared(source), columns: [rowOf(table)], rows: this.#problem.sizes[table]!, inputs: [] };
  }

  #pairs(): Stream {
    const table = this.#table(0.85);
    const columns = [rowOf(table), rowOf(table)];
    const filtered = () => invoke(built('forEach', table), 'filter', callback(1, this.over([rowOf(table)]).bool(1)));
    const pairs = built(
      'forEachPair',
      this.#random.chance(0.25) ? filtered() : table,
      ...this.#condition([rowOf(table)], [rowOf(table)]),
    );
    return { ...shared(pairs), columns, rows: this.#problem.sizes[table]! ** 2, inputs: [] };
  }

  #pairsOf(input: Stream): Stream | undefined {
    const hasOrder = input.columns.every(({ kind }) => kind === 'row' || kind === 'number' || kind === 'bool');
    if (!hasOrder || input.rows ** 2 > MOST_ROWS) return undefined;
    const pairs = built('forEachPair', input, ...this.#condition(input.columns, input.columns));
    return { ...shared(pairs), columns: [...input.columns, ...input.columns], rows: input.rows ** 2, inputs: [input] };
  }

  #flattenNumbers(input: Stream, scope: Expressions): Stream | undefined {
    const [first, other] = [scope.whole(1), scope.whole(0)];
    const length = this.#random.chance(0.4) ? 2 : invoke(other, 'remainder', 3);
    const isListed = this.#random.chance(0.3) && input.columns.every((column) => column.kind !== 'opaque');
    const numbers = isListed ? [first, other] : invoke(first, 'through', invoke(first, 'plus', length));
    const columns = [...input.columns, number(Math.max(first.type.size, other.type.size) + 2)];
    if (input.rows * 3 > MOST_ROWS || columns.length > MOST_COLUMNS) return undefined;
    return { ...extend(input, 'flatten', [callback(input.columns.length, numbers)]), columns, rows: input.rows * 3 };
  }

  #join(left: Stream, name: string, depth: number): Stream | undefined {
    const random = this.#random;
    const table = random.chance(0.4) ? this.#table(0.5) : undefined;
    const right = table
      ? this.#source(table, 'forEach')
      : random.chance(0.3)
        ? left
        : this.stream(random.int(0, depth - 1));
    const [columns, rows] = [[...left.columns, ...right.columns], left.rows * right.rows];
    if (rows > MOST_ROWS || columns.length > MOST_COLUMNS) return undefined;
    const joined = extend(left, name, [table ?? right, ...this.#condition(left.columns, right.columns)]);
    return { ...joined, inputs: [left, right], ...(name === 'join' && { columns, rows }) };
  }

  /** The `on` argument, if any: the shapes that become indexes, and some that cannot. */
  #condition(leftColumns: readonly Type[], rightColumns: readonly Type[]): Term[] {
    const random = this.#random;
    if (random.chance(0.06)) return [];
    const sides = [this.over(leftColumns), this.over(rightColumns, leftColumns.length)];
    const both = this.over([...leftColumns, ...rightColumns]);
    const parts = random.times(1, random.pick([1, 2, 3]), () => {
      const [one, other] = (random.chance(0.7) ? sides : sides.toReversed()) as [Expressions, Expressions];
      const a = one.whole(0);
      const b = other.twin(a) ?? other.whole(0);
      const step = random.int(1, 2);
      const distance = invoke(invoke(a, 'minus', b), 'abs');

      return random.attempt<Term>([
        [10, () => one.comparison(other, ['eq'], random.pick([0, 0, 0, 1]))],
        [1.5, () => invoke(invoke(a, random.pick(['plus', 'minus']), step), 'eq', b)],
        [0.7, () => invoke(invoke(a, 'minus', b), random.pick(['eq', ...ORDERS]), step)],
        [1.5, () => invoke(distance, random.pick(['eq', 'eq', 'lt', 'lte', 'gt']), random.int(0, 2))],
        [2.5, () => one.comparison(other, [...ORDERS, 'ne'], random.int(0, 1))],
        [1.2, () => invoke(invoke(b, 'gte', a), 'and', invoke(b, random.pick(['lt', 'lte']), invoke(a, 'plus', step)))],
        [
          1.5,
          () => {
            const instants = random.chance(0.4);
            const [first, second] = [this.#interval(one, instants), this.#interval(other, instants)];
            return (
              first && second && invoke(invoke(first[0], 'lt', second[1]), 'and', invoke(second[0], 'lt', first[1]))
            );
          },
        ],
        [2, () => one.setTest(other)],
        [1, () => one.bool(1)],
        [1.5, () => both.bool(2)],
      ]);
    });
    return [
      callback(
        leftColumns.length + rightColumns.length,
        parts.reduce((all, part) => invoke(all, 'and', part)),
      ),
    ];
  }

  #interval(scope: Expressions, instants: boolean): [Typed, Typed] | undefined {
    const random = this.#random;
    if (instants) {
      const start = scope.instant(0);
      if (!start) return undefined;
      return [start, random.chance(0.5) ? scope.instant(0)! : typed(invoke(start, 'plusMinutes', 480), start.type)];
    }
    const start = random.chance(0.8) ? scope.whole(0) : scope.number(0);
    if (random.chance(0.2)) return [start, scope.number(0)];
    const length = random.chance(0.5) ? typed(term(random.int(1, 3)), number(3)) : scope.whole(0);
    return [start, typed(invoke(start, 'plus', length), number(start.type.size + length.type.size, start.type.places))];
  }

  /** A capacity is a constant, a key, or something read from a key. */
  #profile(rows: number, scope: Expressions, keys: readonly Typed[]): Typed | undefined {
    const random = this.#random;
    const times = this.#interval(scope, random.chance(0.25));
    if (!times) return undefined;
    const height = scope.within(scope.number(random.int(0, 1)), 50);
    const { size, places } = height.type;
    if (random.chance(0.35))
      return typed(this.#where(exported('peakLoad', ...times, height), scope), number(size * rows, places));
    const ofKeys = keys.flatMap((key): Num[] => {
      if (key.type.kind === 'number') return [key as Num];
      const fields = key.type.kind === 'row' ? Object.entries(this.#problem.tables[key.type.table]!) : [];
      return fields.flatMap(([name, { type }]) => (type.kind === 'number' ? [typed(get(key, name), type)] : []));
    });
    const capacity = ofKeys.length > 0 ? random.pick(ofKeys) : typed(term(random.int(0, 4)), number(4));
    const points = times.map(({ type }) => (type.kind === 'number' ? type : number(1e6)));
    const allPlaces = Math.max(...points.map((point) => point.places)) + Math.max(places, capacity.type.places);
    const area = number(size * rows * (points[0]!.size + points[1]!.size), allPlaces);
    if (allPlaces > 4 || area.size * 10 ** allPlaces > 1e11) return undefined;
    return typed(this.#where(exported('overload', ...times, height, capacity), scope), area);
  }

  #collector(input: Stream, scope: Expressions, keys: readonly Typed[]): Typed {
    const random = this.#random;
    const rows = Math.max(1, input.rows);
    const operand = (size: number) => scope.within(scope.number(random.int(0, 1)), size);
    const collect = <T extends Type>(name: string, type: T, ...operands: Term[]) =>
      typed(this.#where(exported(name, ...operands), scope), type);
    const of = (name: string, value: Num, factor: number, places = value.type.places) =>
      collect(name, number(value.type.size * factor, places), value);

    const collector = random.attempt<Typed>([
      [4, () => collect('count', number(rows))],
      [4, () => of('sum', operand(1e11 / rows), rows)],
      [2.5, () => collect('countDistinct', number(rows), scope.value(0))],
      [3, () => of(random.pick(['min', 'max']), operand(1e11), 1)],
      [
        0.5,
        () => {
          const instant = scope.instant(1);
          return instant && collect(random.pick(['min', 'max']), instant.type, instant);
        },
      ],
      [3, () => this.#profile(rows, scope, keys)],
      [1, () => of('average', operand(1e10 / rows), 1, 4)],
      [
        1,
        () => {
          const value = scope.number(0);
          const size = 3e7 / rows / 10 ** value.type.places;
          return size < 7 ? undefined : of('loadBalance', scope.within(value, size), rows, 4);
        },
      ],
    ]);
    if (collector.type.kind !== 'number' || random.chance(0.85)) return collector;
    const { size, places } = collector.type;
    return typed(invoke(collector, random.pick(['minus', 'max']), exported('count')), number(size + rows, places));
  }

  #where(collector: Term, scope: Expressions): Term {
    return this.#random.chance(0.2) ? invoke(collector, 'where', scope.bool(1)) : collector;
  }

  #keys(scope: Expressions): Typed[] {
    return this.#random.times(this.#random.chance(0.15) ? 0 : 1, 2, () =>
      scope.value(this.#random.pick([0, 0, 0, 1, 2])),
    );
  }

  /** Now and then, puts the values in one object. */
  #packed(values: Typed[]): Typed[] {
    if (values.length < 2 || this.#random.chance(0.8)) return values;
    const entries = values.map((value, index) => [`part${index}`, value] as const);
    const fields = Object.fromEntries(entries.map(([name, value]) => [name, value.type]));
    return [typed(term(Object.fromEntries(entries)), { kind: 'record', fields })];
  }

  #group(input: Stream, scope: Expressions): Stream {
    const keys = this.#packed(this.#keys(scope));
    const collectors = this.#random.times(keys.length > 0 && this.#random.chance(0.2) ? 0 : 1, 3, () =>
      this.#collector(input, scope, keys),
    );
    return map(input, this.#random.chance(0.85) ? [...keys, ...collectors] : [...collectors, ...keys], 'groupBy');
  }

  #complement(input: Stream, scope: Expressions): Stream | undefined {
    const key = scope.path('row');
    const values = this.#random.times(0, 2, () => this.#collector(input, scope, key ? [key] : []));
    if (!key || values.some(({ type }) => type.kind !== 'number')) return undefined;
    const grouped = map(input, [key, ...values], this.#random.chance(0.85) || values.length > 0 ? 'groupBy' : 'map');
    const { table } = key.type;
    const rows = input.rows + this.#problem.sizes[table]!;
    if (values.length === 0 || this.#random.chance(0.6)) return { ...extend(grouped, 'complement', [table]), rows };
    const defaults = values.map(() => this.over([key.type]).whole(0));
    const columns = [key.type, ...values.map((value, index) => widest(value.type, defaults[index]!.type))];
    return { ...extend(grouped, 'complement', [table, callback(1, defaults)]), rows, columns };
  }

  #spans(input: Stream, scope: Expressions): Stream | undefined {
    const random = this.#random;
    const isRuns = random.chance(0.5);
    const operands = isRuns ? [scope.whole(random.int(0, 1))] : this.#interval(scope, random.chance(0.3));
    if (!operands) return undefined;
    const collector = this.#where(exported(isRuns ? 'consecutive' : 'connectedRanges', ...operands), scope);
    const keys = this.#keys(scope);
    const extra = random.chance(0.2) ? [this.#collector(input, scope, keys)] : [];
    const grouped = map(input, [...keys, typed(collector, { kind: 'opaque' }), ...extra], 'groupBy');
    const end = widest(operands[0]!.type, operands.at(-1)!.type);
    const length = end.kind === 'number' ? number(2 * end.size + 1, end.places) : number(1e4);
    const gaps = random.chance(0.35);
    const fields = {
      ...(isRuns ? { first: end, last: end } : { start: end, end }),
      length,
      ...(!gaps && { count: number(input.rows) }),
      ...(!gaps && !isRuns && { peak: number(input.rows) }),
    };
    const spans = gaps ? invoke(argument(keys.length), 'gaps') : argument(keys.length);
    const opened = extend(grouped, 'flatten', [callback(grouped.columns.length, spans)]);
    return { ...opened, columns: [...grouped.columns, { kind: 'record', fields }] };
  }

  #concat(input: Stream, scope: Expressions, depth: number): Stream | undefined {
    const other = this.#random.chance(0.3) ? input : this.stream(this.#random.int(0, depth - 1));
    const rows = input.rows + other.rows;
    if (rows > MOST_ROWS) return undefined;
    const isOpen = input.columns.every((column) => column.kind !== 'opaque');
    if (isOpen && JSON.stringify(input.columns) === JSON.stringify(other.columns) && this.#random.chance(0.7)) {
      return { ...extend(input, 'concat', [other]), rows, inputs: [input, other] };
    }
    const ours = this.#random.times(1, 2, () => scope.value(1));
    const theirs = ours.map((value) => this.over(other.columns).like(value.type, 1)!);
    if (!theirs.every(Boolean)) return undefined;
    const inputs = [map(input, ours), map(other, theirs)];
    const columns = ours.map((value, index) => widest(value.type, theirs[index]!.type));
    return { ...extend(inputs[0]!, 'concat', [inputs[1]]), rows, columns, inputs };
  }
}

function extend(input: Stream, name: string, args: unknown[]): Stream {
  return { ...shared(invoke(input, name, ...args)), columns: input.columns, rows: input.rows, inputs: [input] };
}

function map(input: Stream, values: Typed[], name = 'map'): Stream {
  return { ...extend(input, name, [callback(input.columns.length, values)]), columns: values.map(({ type }) => type) };
}

function flatten(
  input: Stream,
  set: Typed<'refs' | 'members'> | undefined,
  { sizes }: RandomProblem,
): Stream | undefined {
  if (!set) return undefined;
  const [columns, rows] = [[...input.columns, rowOf(set.type.table)], input.rows * sizes[set.type.table]!];
  return rows > MOST_ROWS
    ? undefined
    : { ...extend(input, 'flatten', [callback(input.columns.length, set)]), columns, rows };
}

function widest(a: Type, b: Type): Type {
  return a.kind === 'number' && b.kind === 'number'
    ? number(Math.max(a.size, b.size), Math.max(a.places, b.places))
    : a;
}
