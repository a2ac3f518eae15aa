// The cells whose change makes a formula run again.
import type { ExprNode, ShadowNode } from '../../model/nodes.js';
import { tableOf } from '../../model/tree.js';
import type { EntityTable, FormulaRead } from '../ir/plan.js';
import { shadowKey } from '../layout.js';
import { rowSetOf, type Context } from '../lower/fields.js';
import { LINK } from '../records.js';
import { memberPaths, nodesIn, pathsOf, type Path } from './dependencies.js';

interface Watched {
  readonly paths: readonly Path[];
  readonly table: EntityTable;
  readonly cells: readonly number[];
}

/** Every shadow that the formula mentions has its cells by now. */
export function triggersOf(context: Context, { table: home, formula }: ShadowNode): FormulaRead[] {
  const watched = [...nodesIn(formula)].flatMap((node) => watchedBy(context, home, node));
  return mergedReads(watched.flatMap(({ paths, table, cells }) => paths.map((hops) => ({ table, cells, hops }))));
}

/** One for each table and path. */
export function mergedReads(all: readonly FormulaRead[]): FormulaRead[] {
  const reads: FormulaRead[] = [];
  for (const { table, cells, hops } of all) {
    const at = reads.findIndex(
      (read) =>
        read.table === table && read.hops.length === hops.length && read.hops.every((hop, step) => hop === hops[step]),
    );
    reads[at < 0 ? reads.length : at] = { table, hops, cells: [...new Set([...(reads[at]?.cells ?? []), ...cells])] };
  }
  return reads;
}

function watchedBy(context: Context, home: string, node: ExprNode): Watched[] {
  if (node.kind === 'fold') return membershipOf(context, home, node.rows);
  // A list has a cell for its size, and an inverse is counted.
  if (node.kind === 'unary' && node.operator === 'size' && node.operand.kind === 'field') {
    const { kind } = context.facts.data.schema.get(tableOf(node.operand.of))!.get(node.operand.name)!;
    return kind === 'inverse' ? membershipOf(context, home, node.operand) : [];
  }
  if (node.kind === 'field') {
    const cells = cellsOf(context, tableOf(node.of), node.name);
    if (cells.length === 0) return [];
    return [{ paths: pathsOf(context, home, node.of), table: context.layout.tables.get(tableOf(node.of))!, cells }];
  }
  if (node.kind !== 'binary' || node.operator !== 'contains') return [];
  // Whether a list or an inverse contains a row is written in that row.
  return [...nodesIn(node.left)].flatMap((part) => {
    if (part.kind !== 'field' || part.type.kind !== 'rows') return [];
    const set = rowSetOf(context, { field: { table: tableOf(part.of), name: part.name } });
    return set.lists || set.table.name !== tableOf(node.right)
      ? []
      : [{ paths: pathsOf(context, home, node.right), table: set.table, cells: [set.cell] }];
  });
}

/** A row that goes from one set to another changes both. */
function membershipOf(context: Context, home: string, rows: ExprNode): Watched[] {
  return memberPaths(context, home, rows).flatMap(([hop, ...rest]) => {
    if (hop?.kind !== 'cell') return [];
    const paths: Path[] = [
      [hop, ...rest],
      [{ ...hop, kind: 'former' }, ...rest],
    ];
    return [{ paths, table: hop.table, cells: [hop.cell] }];
  });
}

function cellsOf({ facts, layout }: Context, table: string, name: string): number[] {
  const field = facts.data.schema.get(table)!.get(name)!;
  switch (field.kind) {
    case 'variable':
      return [layout.variable(table, name).cell];
    case 'list':
      return [layout.list(table, name).ownerCell + LINK.size];
    case 'owner':
    case 'previous':
    case 'next':
      return [layout.list(field.table, field.list).elementCell + LINK[field.kind]];
    case 'index': {
      const list = layout.list(field.table, field.list);
      return [list.elementCell + LINK.owner, layout.indexCell(list)];
    }
    case 'shadow': {
      const { low, high, isNull, loop } = layout.shadows.get(shadowKey(table, name))!;
      return [low, high, isNull, loop].filter((cell) => cell !== undefined);
    }
    default:
      return [];
  }
}
