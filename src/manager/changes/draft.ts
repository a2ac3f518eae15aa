// A plain solution under edit. Loading it afterwards checks the result.
import { addRows, removeRows, rowsOf, shortenPrefixes, updateRow } from '../../director/rows.js';
import { ConfigError } from '../../errors.js';
import { PARAMETERS, type FieldNode } from '../../model/nodes.js';
import { idFieldOf } from '../../model/schema.js';
import { suggest } from '../../model/suggest.js';
import { Copier, isRecord, propertyOf, setProperty } from '../../problem/copy.js';
import type { Dataset, DataTable, Id } from '../../problem/dataset.js';
import { describeValue } from '../../problem/describe.js';
import { tableOf } from '../../problem/load.js';
import { indexRows, readRows } from '../../problem/rows.js';
import type { Steps } from '../../problem/steps.js';
import { findRow, findTable, type RowKey } from '../../scoring/find.js';
import { carryOver, dropForbidden, type Row } from './carry.js';
import type { ProblemChange } from './types.js';

export class Draft {
  /** Only the ids and rows of its tables are kept up to date. */
  private readonly index: Dataset & { readonly tables: Map<string, DataTable> };
  /** For each row, the fields that hold the user's own word, and not the solver's. */
  private readonly given = new Map<Row, Set<string>>();

  constructor(
    private readonly data: Dataset,
    private solution: Row,
  ) {
    this.index = { ...data, tables: new Map(data.tables) };
  }

  apply(change: ProblemChange): void {
    const { index, solution } = this;
    switch (change.type) {
      case 'add':
        addRows(index, solution, change.table, change.rows);
        this.indexAdded(change.table, change.rows);
        return change.rows.forEach((row) => this.noteGiven(row as Row, row));
      case 'remove':
        removeRows(index, solution, change.table, change.ids);
        return this.indexAgain(change.table);
      case 'update':
        return this.update(change.table, change.table === PARAMETERS ? { index: 0 } : change.id!, change.fields);
      case 'set':
        this.checkDecided(change.table, change.variable);
        return this.update(change.table, change.id, { [change.variable]: change.value });
      case 'pin':
        return this.update(change.table, change.id, {
          [this.pinOf(change.table, change.variable)]: change.pinned ?? true,
        });
      case 'merge':
        return this.merge(change.problem);
    }
  }

  /** An assignment of the solver's that the changes have ruled out is dropped, to be made again. */
  *finish(): Steps<Row> {
    yield* dropForbidden(this.index, this.solution, (row, field) => this.given.get(row)?.has(field) ?? false);
    return this.solution;
  }

  private update(table: string, key: RowKey, fields: object): void {
    const at = findRow(findTable(this.index, table), key);
    const rows = rowsOf(this.solution, table);
    for (const [name, value] of Object.entries(fields)) {
      if (this.fieldsOf(table).get(name)?.kind !== 'list' || !Array.isArray(value)) continue;
      const taken = new Set<unknown>(value);
      for (const row of rows) {
        const list = propertyOf(row, name);
        if (row === rows[at] || !Array.isArray(list)) continue;
        shortenPrefixes(row, this.fieldsOf(table), name, taken);
        setProperty(
          row,
          name,
          list.filter((id) => !taken.has(id)),
        );
      }
    }
    updateRow(this.index, this.solution, table, key, fields);
    this.noteGiven(rows[at]!, fields);
  }

  private merge(problem: Row): void {
    const { schema, tables } = this.index;
    const old = { index: { ...this.index, tables: new Map(tables) }, solution: this.solution };
    this.solution = problem;
    for (const name of schema.keys()) {
      this.reindex(name);
      // These copies are plain objects of our own, whatever the class of the rows that were given.
      const rows = tables.get(name)!.rows.map((row) => ({ ...row }));
      setProperty(problem, name, name === PARAMETERS ? rows[0] : rows);
      for (const row of rows) this.noteGiven(row, row);
    }
    carryOver(old, { index: this.index, solution: problem });
  }

  private noteGiven(row: Row, fields: object): void {
    const names = Object.entries(fields).flatMap(([name, value]) =>
      value === null || value === undefined ? [] : name,
    );
    this.given.set(row, new Set([...(this.given.get(row) ?? []), ...names]));
  }

  private reindex(name: string): void {
    const { schema, tables } = this.index;
    const read = readRows(name, schema.get(name)!, tableOf(this.solution, name, schema), new Copier());
    tables.set(name, { ...tables.get(name)!, ...read });
  }

  /** For rows that have been checked before. */
  private indexAgain(name: string): void {
    const { tables } = this.index;
    tables.set(name, { ...tables.get(name)!, ...indexRows(name, this.fieldsOf(name), rowsOf(this.solution, name)) });
  }

  /** Reads the new rows alone, unless they have a fault to report. */
  private indexAdded(name: string, rows: readonly unknown[]): void {
    const table = this.index.tables.get(name)!;
    if (!rows.every(isRecord)) return this.reindex(name);
    // The index of the data is not ours to change.
    const isOurs = table !== this.data.tables.get(name);
    const ids = isOurs ? (table.ids as Id[]) : [...table.ids];
    const rowOf = isOurs ? (table.rowOf as Map<Id, number>) : new Map(table.rowOf);
    const field = idFieldOf(this.fieldsOf(name));
    for (const id of field === undefined ? [] : rows.map((row) => propertyOf(row, field))) {
      if ((typeof id !== 'string' && typeof id !== 'number') || rowOf.has(id)) return this.reindex(name);
      rowOf.set(id, ids.push(id) - 1);
    }
    this.index.tables.set(name, { ...table, ids, rowOf, rows: rowsOf(this.solution, name) });
  }

  private fieldsOf(table: string): ReadonlyMap<string, FieldNode> {
    return this.index.schema.get(findTable(this.index, table).name)!;
  }

  private checkDecided(table: string, field: string): void {
    const { variables, lists } = findTable(this.index, table);
    if (variables.has(field) || lists.has(field)) return;
    const hint = suggest(field, [...variables.keys(), ...lists.keys()]);
    throw new ConfigError(`${table} has no variable or list ${describeValue(field)}.${hint}`);
  }

  private pinOf(table: string, variable: string | undefined): string {
    if (variable !== undefined) this.checkDecided(table, variable);
    const { variables, lists } = findTable(this.index, table);
    const pins = [...this.fieldsOf(table)].flatMap(([name, field]) => (field.kind === 'pin' ? { name, ...field } : []));
    const found =
      pins.find((pin) => pin.variable === variable) ?? (variables.size + lists.size === 1 ? pins[0] : undefined);
    if (found) return found.name;
    const argument = variable === undefined ? '' : `'${variable}'`;
    throw new ConfigError(
      `${table} has no field that pins ${variable ?? 'a whole row'}. Add pinned(${argument}) to it.`,
    );
  }
}
