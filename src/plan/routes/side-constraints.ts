// What the search can know about the constraints that it leaves to the network.
import type { ConstraintNode, ExprNode, FieldNode } from '../../model/nodes.js';
import type { RoutePlan } from './plan.js';
import type { Subject } from './reader.js';

interface Field {
  readonly table: string;
  readonly name: string;
  readonly node: FieldNode;
}

/** More elements than this are a kind of thing, and not a few that belong together. */
const MOST_COMPANIONS = 4;
const ORDERED: ReadonlySet<string> = new Set(['previous', 'next', 'index', 'shadow']);

export function analyseSideConstraints(
  subject: Subject,
  sideConstraints: readonly ConstraintNode[],
  partners: Int32Array | undefined,
): Pick<RoutePlan, 'sideConstraintsReadOrder' | 'companions'> {
  const fields = fieldsReadBy(subject, sideConstraints);
  const pairs = [...(partners ?? [])].flatMap((partner, row) => (partner > row ? [[row, partner]] : []));
  return {
    sideConstraintsReadOrder: fields.some(({ node }) => ORDERED.has(node.kind)),
    companions: ringsOf(subject.list.elements.rows, [...pairs, ...tiesIn(subject, fields)]),
  };
}

function fieldsReadBy({ model }: Subject, sideConstraints: readonly ConstraintNode[]): Field[] {
  const fields = new Map<string, Field>();
  const parts = new Set<object>(sideConstraints);
  for (const part of parts) {
    for (const child of Object.values(part)) if (child && typeof child === 'object') parts.add(child as object);
    const read = part as ExprNode;
    if (read.kind !== 'field' || read.of.type.kind !== 'row') continue;
    const [table, name] = [read.of.type.table, read.name];
    fields.set(`${table}.${name}`, { table, name, node: model.schema.get(table)!.get(name)! });
    for (const shadow of model.shadows) if (shadow.table === table && shadow.field === name) parts.add(shadow.formula);
  }
  return [...fields.values()];
}

/** Sets of elements that refer to each other, are referred to by one row, or share a value that few others have. */
function tiesIn({ context, list }: Subject, fields: readonly Field[]): number[][] {
  const elements = list.elements.name;
  const ties = new Map<string, number[]>();
  const shared: number[][] = [];
  const tie = (key: string, element: number) => ties.set(key, [...(ties.get(key) ?? []), element]);
  for (const { table, name, node } of fields) {
    const column = context.facts.table(table).facts.get(name);
    if (column?.kind !== 'scalar') continue;
    if (node.kind === 'ref' && node.table === elements) {
      column.values.forEach((element, row) => {
        if (!(element >= 0)) return;
        tie(`${table} ${row}`, element);
        if (table === elements) tie(`${table} ${row}`, row);
      });
    } else if (table === elements && (node.kind === 'ref' || node.kind === 'text')) {
      const classes = new Map<number, number[]>();
      column.values.forEach((value, row) => {
        if (value >= 0) (classes.get(value) ?? classes.set(value, []).get(value)!).push(row);
      });
      const sets = [...classes.values()];
      if (sets.every((set) => set.length <= MOST_COMPANIONS)) for (const set of sets) shared.push(set);
    }
  }
  return [...ties.values(), ...shared];
}

function ringsOf(rows: number, ties: readonly number[][]): Int32Array | undefined {
  const next = Int32Array.from({ length: rows }, (_, row) => row);
  const ringOf = (row: number) => {
    const ring = [row];
    while (next[ring.at(-1)!] !== row) ring.push(next[ring.at(-1)!]!);
    return ring;
  };
  for (const [first, ...others] of ties) {
    for (const other of others) {
      const ring = ringOf(first!);
      if (ring.includes(other) || ring.length + ringOf(other).length > MOST_COMPANIONS) continue;
      [next[first!], next[other]] = [next[other]!, next[first!]!];
    }
  }
  return next.some((other, row) => other !== row) ? next : undefined;
}
