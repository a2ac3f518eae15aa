// Which of the solver's assignments outlive a change.
import { rowsOf } from '../../director/rows.js';
import type { FieldNode } from '../../model/nodes.js';
import { propertyOf, setProperty } from '../../problem/copy.js';
import type { Dataset, Id } from '../../problem/dataset.js';
import { hasOwnValues, permits, readDomain, type Tables } from '../../problem/domains.js';
import { readAllFacts } from '../../problem/load.js';
import { codeInRange } from '../../problem/plain.js';
import type { Steps } from '../../problem/steps.js';

export type Row = Record<string, unknown>;

interface Version {
  readonly index: Dataset;
  readonly solution: Row;
}

function isPinned(row: Row, fields: ReadonlyMap<string, FieldNode>, variable: string): boolean {
  return [...fields].some(
    ([name, field]) => field.kind === 'pin' && (field.variable ?? variable) === variable && row[name] === true,
  );
}

/** Fills what `next` leaves empty from the rows of `old` with the same id. A pinned row means its null or [] as it is. */
export function carryOver(old: Version, next: Version): void {
  const exists = (table: string, id: unknown) => next.index.tables.get(table)!.rowOf.has(id as Id);
  for (const [table, fields] of next.index.schema) {
    const [rows, { ids }] = [rowsOf(next.solution, table), next.index.tables.get(table)!];
    const [oldRows, { rowOf }] = [rowsOf(old.solution, table), old.index.tables.get(table)!];
    for (const [name, field] of fields) {
      if (field.kind !== 'variable' && field.kind !== 'list') continue;
      const listed = new Set(field.kind === 'list' ? rows.flatMap((row) => propertyOf(row, name)) : []);
      const whatIsLeftOf = (value: unknown) => {
        if (field.kind === 'list')
          return [value ?? []].flat().filter((id) => exists(field.table, id) && !listed.has(id));
        return field.domain.kind !== 'table' || exists(field.domain.table, value) ? value : null;
      };
      rows.forEach((row, at) => {
        const [given, before] = [propertyOf(row, name), oldRows[rowOf.get(ids[at]!) ?? -1]];
        const isEmpty = given === null || (Array.isArray(given) && given.length === 0);
        if (!before || (given !== undefined && (!isEmpty || isPinned(row, fields, name)))) return;
        setProperty(row, name, whatIsLeftOf(propertyOf(before, name)));
      });
    }
  }
}

/** Unassigns what lies outside its row's permitted values, unless it is pinned or the user has just given it. */
export function* dropForbidden(
  { schema }: Dataset,
  solution: Row,
  isGiven: (row: Row, field: string) => boolean,
): Steps {
  let tables: Tables | undefined;
  for (const [table, fields] of schema) {
    for (const [name, field] of fields) {
      if (field.kind !== 'variable') continue;
      const { domain } = field;
      if (!hasOwnValues(field)) continue;
      tables ??= yield* readAllFacts(schema, solution);
      const column = readDomain(tables.get(table)!, name, field, tables);
      const target = domain.kind === 'table' ? tables.get(domain.table)! : undefined;
      rowsOf(solution, table).forEach((row, at) => {
        const value = propertyOf(row, name);
        if (value === null || value === undefined || isGiven(row, name) || isPinned(row, fields, name)) return;
        const code = domain.kind === 'range' ? codeInRange(domain, column, value) : target!.rowOf.get(value as Id)!;
        if (!permits(column, at, code)) setProperty(row, name, null);
      });
    }
  }
}
