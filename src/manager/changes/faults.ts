// Finds the requests of a burst that are at fault whatever becomes of the others, by reading only what they give: a
// value of the wrong type, or an id that neither the problem nor the burst has.
import { PARAMETERS, type FieldNode } from '../../model/nodes.js';
import { idFieldOf, valueTableOf } from '../../model/schema.js';
import { isRecord, propertyOf } from '../../problem/copy.js';
import type { Dataset, DataTable, Id, PlainRow } from '../../problem/dataset.js';
import { readFacts } from '../../problem/facts.js';
import type { TableRows } from '../../problem/rows.js';
import { finish } from '../../problem/steps.js';
import { findRow, findTable } from '../../scoring/find.js';
import type { JobChange } from './types.js';

type RowChange = Extract<JobChange, { table: unknown }>;

const namesTable = (change: JobChange): change is RowChange => 'table' in change;

export class FaultFinder {
  /** Each table has the ids that the burst adds as well as its own. */
  private readonly tables = new Map<string, DataTable & TableRows>();
  /** By table: its length after the requests that have passed. */
  private readonly lengths = new Map<string, number>();
  private readonly isBlind: boolean;

  constructor(
    private readonly data: Dataset,
    burst: readonly JobChange[],
  ) {
    // A merge replaces every row.
    this.isBlind = burst.some(({ type }) => type === 'merge');
    for (const [name, table] of data.tables) {
      const fields = data.schema.get(name)!;
      const added = burst.flatMap((change) => (change.type === 'add' && change.table === name ? change.rows : []));
      const rowOf = new Map(table.rowOf);
      idsIn(added.filter(isRecord), fields).forEach((id, at) => rowOf.has(id) || rowOf.set(id, table.rows.length + at));
      this.tables.set(name, { ...table, fields, rowOf });
      this.lengths.set(name, table.rows.length);
    }
  }

  /** Throws the fault of a request, if it sees one. Give it the requests in order. */
  check(request: readonly JobChange[]): void {
    if (this.isBlind) return;
    const changes = request.filter(namesTable);
    // A later change of the same request may mend what an earlier one gives.
    const lastOfTable = new Map(changes.map((change) => [change.table, change]));
    for (const change of lastOfTable.values()) this.checkChange(change);
    for (const change of changes) {
      const growth = change.type === 'add' ? change.rows.length : change.type === 'remove' ? -change.ids.length : 0;
      this.lengths.set(change.table, this.lengths.get(change.table)! + growth);
    }
  }

  private checkChange(change: RowChange): void {
    const table = this.tables.get(findTable(this.data, change.table).name)!;
    const { name, fields } = table;
    if (name === PARAMETERS) return;
    if (change.type === 'add') {
      const { rows } = change;
      if (rows.every(isRecord)) this.checkCells({ ...table, rows, ids: idsIn(rows, fields) }, this.lengths.get(name)!);
      return;
    }
    for (const key of change.type === 'remove' ? change.ids : [change.id]) {
      if (typeof key !== 'string' && typeof key !== 'number') continue;
      const row = findRow(table, key);
      if (change.type !== 'update' && change.type !== 'set') continue;
      const given = change.type === 'set' ? { [change.variable]: change.value } : (change.fields as PlainRow);
      const named = new Map([...fields].filter(([field]) => Object.hasOwn(given, field)));
      this.checkCells({ name, fields: named, rows: [given], ids: [key], rowOf: table.rowOf }, row);
    }
  }

  private checkCells(part: TableRows, firstRow: number): void {
    const fields = new Map<string, FieldNode>();
    for (const [name, field] of part.fields) {
      const table = valueTableOf(field);
      // The width of a matrix depends on the other requests.
      if (field.kind !== 'matrix') fields.set(name, table ? { kind: 'ref', table, nullable: true } : field);
    }
    finish(readFacts({ ...part, fields, firstRow }, this.tables, new Map()));
  }
}

function idsIn(rows: readonly PlainRow[], fields: TableRows['fields']): Id[] {
  const field = idFieldOf(fields);
  return field === undefined ? [] : rows.map((row) => propertyOf(row, field) as Id);
}
