import type { ConstraintNode, ExprNode, ModelNode, StreamNode } from '../model/nodes.js';

/** What one constraint reads, directly or through shadows. */
export interface Needs {
  /** By table. */
  readonly fields: ReadonlyMap<string, ReadonlySet<string>>;
  /** The tables whose unassigned rows it looks at. */
  readonly seesUnassigned: ReadonlySet<string>;
}

export function needsOf(model: ModelNode, constraint: ConstraintNode): Needs {
  const fields = new Map([...model.schema.keys()].map((table) => [table, new Set<string>()]));
  const seesUnassigned = new Set<string>();
  const visited = new Set<object>();

  function need(table: string, name: string): void {
    fields.get(table)!.add(name);
    const field = model.schema.get(table)!.get(name);
    if (field === undefined) return;
    if ('list' in field) need('table' in field ? field.table : table, field.list);
    if ('variable' in field && field.variable !== undefined)
      need('table' in field ? field.table : table, field.variable);
    visit(model.shadows.find((shadow) => shadow.table === table && shadow.field === name));
  }

  // Nodes are plain data, so one walk serves streams, collectors and expressions alike.
  function visit(value: unknown): void {
    if (typeof value !== 'object' || value === null || visited.has(value)) return;
    visited.add(value);
    const node = value as ExprNode | StreamNode;
    if (node.kind === 'field' && node.of.type.kind === 'row') need(node.of.type.table, node.name);
    if (node.kind === 'forEach' && node.rows !== 'assigned') seesUnassigned.add(node.table);
    Object.values(value).forEach(visit);
  }

  visit(constraint);
  return { fields, seesUnassigned };
}
