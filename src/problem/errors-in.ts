// Loads a problem past its errors, to report them all.
import { ProblemError } from '../errors.js';
import type { SchemaNode } from '../model/nodes.js';
import { readList, readVariable } from './assignments.js';
import { Copier } from './copy.js';
import type { PlainRow } from './dataset.js';
import { hasOwnValues } from './domains.js';
import { readFacts } from './facts.js';
import { requireObject, tableOf } from './load.js';
import { readRows, type TableRows } from './rows.js';
import { finish } from './steps.js';

/** What would only follow from an earlier error is left out. */
export function errorsIn(schema: SchemaNode, problem: unknown): ProblemError[] {
  const errors: ProblemError[] = [];
  function attempt(path: readonly string[], work: () => unknown): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      errors.push(Object.assign(error, { path: error.path ?? path }));
    }
  }

  attempt([], () => requireObject(schema, problem));
  if (errors.length > 0) return errors;
  const rows = new Map<string, TableRows>();
  for (const [name, fields] of schema) {
    attempt([name], () =>
      rows.set(name, readRows(name, fields, tableOf(problem as PlainRow, name, schema), new Copier(), errors)),
    );
  }
  if (rows.size < schema.size) return errors;
  const tables = new Map([...rows].map(([name, table]) => [name, finish(readFacts(table, rows, new Map()))]));
  const areFactsSound = errors.length === 0;
  for (const table of tables.values()) {
    for (const [name, field] of table.fields) {
      if (field.kind === 'list') attempt([table.name], () => readList(table, name, field, tables));
      if (field.kind === 'variable' && (areFactsSound || !hasOwnValues(field)))
        attempt([table.name], () => readVariable(table, name, field, tables));
    }
  }
  return errors;
}
