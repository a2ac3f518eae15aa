// Finds the facts by which a model's constraints put rows in order or in groups.
import type { BinaryOperator, CollectorName, ExprNode, ModelNode, SchemaNode, StreamNode } from '../../model/nodes.js';
import { operandsOf, tableOf } from '../../model/tree.js';

export interface FactUse {
  readonly table: string;
  /** Fields that lead from a row of the table to the fact. All but the last are references. */
  readonly path: readonly string[];
  /** A position of `consecutive` or the start of an interval; compared with another row's by order or distance; a key. */
  readonly role: 'position' | 'order' | 'key';
}

/** A field that an expression reads, or with no steps a row. */
interface Access {
  /** Tells the rows of a tuple apart. */
  readonly origin: string;
  readonly steps: readonly { readonly table: string; readonly field: string }[];
  readonly isFact: boolean;
}

/** What each item of a tuple is made from. */
type Items = readonly (readonly Access[])[];

const FACT_KINDS = new Set(['id', 'number', 'instant', 'text', 'bool', 'ref']);
const ORDERING = new Set<BinaryOperator>(['lt', 'lte', 'gt', 'gte', 'minus']);
const POSITIONAL = new Set<CollectorName>(['consecutive', 'connectedRanges', 'peakLoad', 'overload']);
const COLLECTED: Access = { origin: '', steps: [], isFact: false };

const rowAt = (origin: string): Access[] => [{ origin, steps: [], isFact: true }];
const isOffset = (expr: ExprNode) => expr.kind === 'binary' && (expr.operator === 'plus' || expr.operator === 'minus');

/** Two rows of a tuple, or one field of two rows that a row refers to. */
function areOfTwoRows(one: Access, other: Access): boolean {
  const [last, otherLast] = [one.steps.at(-1), other.steps.at(-1)];
  const isSameField = last?.table === otherLast?.table && last?.field === otherLast?.field;
  return one.origin !== other.origin || (isSameField && one.steps[0]?.field !== other.steps[0]?.field);
}

class UseFinder {
  readonly uses: FactUse[] = [];
  private readonly known = new Map<StreamNode, Items>();

  constructor(private readonly schema: SchemaNode) {}

  itemsOf(stream: StreamNode): Items {
    if (!this.known.has(stream)) this.known.set(stream, this.follow(stream));
    return this.known.get(stream)!;
  }

  /** Gives the fields that the expression reads, and notes the comparisons in it. */
  read(expr: ExprNode, items: Items, known = new Map<ExprNode, readonly Access[]>()): readonly Access[] {
    if (expr.kind === 'item') return items[expr.index] ?? [COLLECTED];
    if (known.has(expr)) return known.get(expr)!;
    const operands = operandsOf(expr).map((operand) => this.read(operand, items, known));
    let accesses = [...new Set(operands.flat())];
    if (expr.kind === 'field') accesses = accesses.map((access) => this.step(access, tableOf(expr.of), expr.name));
    if (expr.kind === 'binary') this.compare(expr, operands[0]!, operands[1]!);
    known.set(expr, accesses);
    return accesses;
  }

  private step({ origin, steps, isFact }: Access, table: string, field: string): Access {
    const { kind } = this.schema.get(table)!.get(field)!;
    return { origin, steps: [...steps, { table, field }], isFact: isFact && FACT_KINDS.has(kind) };
  }

  private follow(stream: StreamNode): Items {
    if (stream.kind === 'forEach') return [rowAt('')];
    if (stream.kind === 'concat') {
      const right = this.itemsOf(stream.right);
      return this.itemsOf(stream.left).map((item, at) => [...item, ...right[at]!]);
    }
    if ('on' in stream) {
      const sides =
        stream.kind === 'pair' ? [[rowAt('')], [rowAt('')]] : [stream.left, stream.right].map((s) => this.itemsOf(s));
      const both = sides.flatMap((items, side) =>
        items.map((item) => item.map((access) => ({ ...access, origin: `${side}.${access.origin}` }))),
      );
      this.read(stream.on, both);
      return both.slice(0, stream.items.length);
    }
    const input = this.itemsOf(stream.input);
    const read = (expr: ExprNode) => this.read(expr, input);
    if (stream.kind === 'map') return stream.values.map(read);
    if (stream.kind === 'flatten') return [...input, rowAt(`item ${input.length}`)];
    if (stream.kind === 'filter') read(stream.test);
    if (stream.kind !== 'groupBy') return stream.items.map((_, at) => input[at] ?? [COLLECTED]);
    const keys = stream.keys.map(read);
    this.note(keys.flat(), 'key');
    for (const { name, operands } of stream.collectors)
      if (POSITIONAL.has(name)) this.note(read(operands[0]!), 'position');
    return [...keys, ...stream.collectors.map(() => [COLLECTED])];
  }

  /** A fact that is compared with a variable, as a duration with a start, says nothing about the order of rows. */
  private compare(expr: ExprNode & { kind: 'binary' }, left: readonly Access[], right: readonly Access[]): void {
    const isEquality = expr.operator === 'eq';
    const isOrdering = ORDERING.has(expr.operator) || (isEquality && (isOffset(expr.left) || isOffset(expr.right)));
    if (!(isEquality || isOrdering) || !left.some((one) => right.some((other) => areOfTwoRows(one, other)))) return;
    const both = [...left, ...right];
    if (both.every(({ isFact }) => isFact)) this.note(both, isOrdering ? 'order' : 'key');
  }

  /** A fact counts for each table on the way to it. */
  private note(accesses: readonly Access[], role: FactUse['role']): void {
    for (const { steps } of accesses.filter(({ isFact }) => isFact))
      steps.forEach(({ table }, at) =>
        this.uses.push({ table, path: steps.slice(at).map(({ field }) => field), role }),
      );
  }
}

/** One entry for each time that a fact is used. */
export function factUsesOf({ schema, constraints }: ModelNode): FactUse[] {
  const finder = new UseFinder(schema);
  for (const { input, weight } of constraints) finder.read(weight, finder.itemsOf(input));
  return finder.uses;
}
