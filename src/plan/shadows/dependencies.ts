// What the formula of each shadow reads, and the order that puts the formulas in.
import { ModelError } from '../../errors.js';
import type { ExprNode, ShadowNode } from '../../model/nodes.js';
import { operandsOf, tableOf } from '../../model/tree.js';
import { inverted, referrersOf } from '../../problem/referrers.js';
import { intern } from '../ir/intern.js';
import type { Hop } from '../ir/plan.js';
import { rowSetOf, type Context } from '../lower/fields.js';
import { LINK } from '../records.js';

/** The way back from a row that a formula reaches to the formula's own row. */
export type Path = readonly Hop[];

/** The formula of `reader` reads `shadow` in the row that `path` leads back from. */
export interface Dependency {
  readonly reader: ShadowNode;
  readonly shadow: ShadowNode;
  readonly path: Path;
}

export interface ShadowGroup {
  readonly shadows: readonly ShadowNode[];
  /** Those among its own shadows. */
  readonly dependencies: readonly Dependency[];
  readonly recursive: boolean;
  /** Whether some solution could make these shadows wait for each other. */
  readonly canCycle: boolean;
}

export function nodesIn(node: ExprNode, found = new Set<ExprNode>()): Set<ExprNode> {
  if (!found.has(node)) for (const operand of operandsOf(node)) nodesIn(operand, found);
  return found.add(node);
}

/** A row that is one of several has a path for each. For a set of rows, the paths of the row that has it. */
export function pathsOf(context: Context, home: string, row: ExprNode): Path[] {
  const paths = (node: ExprNode) => pathsOf(context, home, node);
  switch (row.kind) {
    case 'parameters':
      return [
        [{ kind: 'lists', lists: inverted({ items: new Int32Array(context.facts.table(home).rows.length) }, 1) }],
      ];
    case 'field':
      if (row.type.kind !== 'row') return paths(row.of);
      return paths(row.of).map((path) => [hopBack(context, tableOf(row.of), row.name), ...path]);
    case 'member':
      return memberPaths(context, home, row.of);
    case 'choose':
      return [...paths(row.then), ...paths(row.otherwise)];
    case 'binary':
      if (row.operator === 'at') return memberPaths(context, home, row.left);
      return [...paths(row.left), ...paths(row.right)];
    default:
      return [[]];
  }
}

/** The paths from a member of the set. */
export function memberPaths(context: Context, home: string, rows: ExprNode): Path[] {
  if (rows.kind !== 'field') {
    return operandsOf(rows).flatMap((arm) => (arm.type.kind === 'rows' ? memberPaths(context, home, arm) : []));
  }
  return pathsOf(context, home, rows.of).map((path) => [hopBack(context, tableOf(rows.of), rows.name), ...path]);
}

/** In dependency order. */
export function groupsOf(context: Context, shadows: readonly ShadowNode[]): ShadowGroup[] {
  const dependencies = new Map(shadows.map((shadow) => [shadow, dependenciesOf(context, shadows, shadow)]));
  const reachedFrom = (start: ShadowNode, follows: (path: Path) => boolean) => {
    const direct = (shadow: ShadowNode) => dependencies.get(shadow)!.filter(({ path }) => follows(path));
    const reached = new Set(direct(start).map(({ shadow }) => shadow));
    for (const shadow of reached) for (const next of direct(shadow)) reached.add(next.shadow);
    return reached;
  };
  const reach = new Map(shadows.map((shadow) => [shadow, reachedFrom(shadow, () => true)]));
  const withinRow = new Map(shadows.map((shadow) => [shadow, reachedFrom(shadow, (path) => path.length === 0)]));
  const circular = shadows.find((shadow) => withinRow.get(shadow)!.has(shadow));
  if (circular) {
    throw new ModelError(
      `Shadow ${circular.table}.${circular.field}: It depends on itself in the same row, so it never has a value. ` +
        `Read it from another row, as in row.previous.${circular.field}.`,
    );
  }
  // Whatever a shadow reads reaches less than the shadow does, unless the two read each other.
  const depthOf = (shadow: ShadowNode) => new Set([shadow, ...reach.get(shadow)!]).size;
  const sorted = shadows.toSorted((a, b) => depthOf(a) - depthOf(b) || withinRow.get(a)!.size - withinRow.get(b)!.size);
  return sorted.flatMap((shadow) => {
    const members = sorted.filter(
      (other) => other === shadow || (reach.get(shadow)!.has(other) && reach.get(other)!.has(shadow)),
    );
    if (members[0] !== shadow) return [];
    const inner = members
      .flatMap((member) => dependencies.get(member)!)
      .filter((read) => members.includes(read.shadow));
    const hops = new Set(inner.flatMap(({ path }) => path));
    // Going only one way along one list comes to an end.
    const canCycle = hops.size > 1 || [...hops].some((hop) => !isAlongList(context, hop));
    return [{ shadows: members, dependencies: inner, recursive: inner.length > 0, canCycle }];
  });
}

function isAlongList({ layout }: Context, hop: Hop): boolean {
  if (hop.kind !== 'cell') return false;
  const links = layout.lists
    .filter(({ elements }) => elements === hop.table)
    .map(({ elementCell }) => hop.cell - elementCell);
  return links.includes(LINK.previous) || links.includes(LINK.next);
}

function dependenciesOf(context: Context, shadows: readonly ShadowNode[], reader: ShadowNode): Dependency[] {
  return [...nodesIn(reader.formula)].flatMap((node) => {
    if (node.kind !== 'field') return [];
    const shadow = shadows.find((other) => other.table === tableOf(node.of) && other.field === node.name);
    return shadow ? pathsOf(context, reader.table, node.of).map((path) => ({ reader, shadow, path })) : [];
  });
}

/** From a row to the rows of `table` that have it in the field. */
function hopBack(context: Context, table: string, name: string): Hop {
  const { facts, layout } = context;
  const field = facts.data.schema.get(table)!.get(name)!;
  const once = (key: string, hop: () => Hop) => intern(`hop ${key}`, [layout], hop);
  if (field.kind === 'owner' || field.kind === 'previous' || field.kind === 'next') {
    const list = layout.list(field.table, field.list);
    const cell = list.elementCell + (field.kind === 'previous' ? LINK.next : LINK.previous);
    return once(JSON.stringify([field.kind, field.table, field.list]), () =>
      field.kind === 'owner' ? { kind: 'members', list } : { kind: 'cell', table: list.elements, cell },
    );
  }
  if (field.kind === 'shadow') {
    throw new ModelError(
      `A formula can read only facts through the shadow ${table}.${name}. Give what it reads a shadow of its own, ` +
        'or read it in a constraint.',
    );
  }
  return once(JSON.stringify([table, name]), () => {
    if (field.kind === 'ref' || field.kind === 'refs')
      return { kind: 'lists', lists: referrersOf(facts.data, table, name, field.table)! };
    if (field.kind !== 'inverse' && field.kind !== 'list')
      return { kind: 'holders', variable: layout.variable(table, name) };
    const set = rowSetOf(context, { field: { table, name } });
    if (set.lists) return { kind: 'lists', lists: inverted(set.lists, facts.table(field.table).rows.length) };
    return { kind: 'cell', table: set.table, cell: set.cell };
  });
}
