// Lays the published plan over the changed problem, as far as it still fits.
import { decidedIn, keysOf, type Decided } from '../derived/decided.js';
import { shortenPrefixes } from '../director/rows.js';
import { ProblemError } from '../errors.js';
import { PARAMETERS, type SchemaNode } from '../model/nodes.js';
import { pinsOf } from '../problem/assignments.js';
import { propertyOf, setProperty } from '../problem/copy.js';
import type { Id, PlainRow } from '../problem/dataset.js';
import { permits, readDomain, type Tables, type VariableField } from '../problem/domains.js';
import { loadProblem, readAllFacts, requireObject } from '../problem/load.js';
import { finish } from '../problem/steps.js';
import { codeInRange } from '../problem/plain.js';
import { toSolution } from '../problem/solution.js';

type Row = Record<string, unknown>;

/** A checked copy, with every variable and list filled in or null. */
export function readPublished(schema: SchemaNode, published: unknown): PlainRow {
  try {
    const data = loadProblem(schema, published);
    return toSolution(data, data.initial);
  } catch (error) {
    throw error instanceof ProblemError ? new ProblemError(`In the published plan: ${error.message}`) : error;
  }
}

/** For each row of `plan`, the row of `earlier` with the same id, or with the same index in a table with no ids. */
export function counterparts(
  schema: SchemaNode,
  earlier: PlainRow,
  plan: PlainRow,
  table: string,
): (number | undefined)[] {
  const rowOf = new Map(keysOf(schema, earlier, table).map((key, row) => [key, row]));
  return keysOf(schema, plan, table).map((key) => rowOf.get(key));
}

/** A copy of the problem. What it pins stays as it gives it, and what has become impossible is left unassigned. */
export function startFrom(schema: SchemaNode, published: PlainRow, problem: unknown): Row {
  requireObject(schema, problem);
  const tables = finish(readAllFacts(schema, problem));
  const copies = [...tables].map(([name, { rows }]) => [name, name === PARAMETERS ? rows[0] : rows]);
  const start = { ...problem, ...Object.fromEntries(copies) } as Row;
  for (const decided of decidedIn(schema)) {
    const { holder, field, node, table } = decided;
    const earlier = counterparts(schema, published, start, holder).map((row) =>
      row === undefined ? undefined : (published[holder] as PlainRow[])[row]![field],
    );
    if (node.kind === 'variable') carryValues(decided, node, earlier, tables);
    else carryLists(decided, earlier as (Id[] | undefined)[], keysOf(schema, published, table), tables);
  }
  return start;
}

function carryValues({ holder, field }: Decided, node: VariableField, earlier: unknown[], tables: Tables): void {
  const table = tables.get(holder)!;
  const domain = readDomain(table, field, node, tables);
  const pinned = pinsOf(table, field);
  const codeOf = (value: unknown) =>
    node.domain.kind === 'table'
      ? (tables.get(node.domain.table)!.rowOf.get(value as Id) ?? -1)
      : node.domain.kind === 'range'
        ? codeInRange(node.domain, domain, value)
        : Number(value);
  table.rows.forEach((row, at) => {
    const [given, before] = [propertyOf(row, field), earlier[at]];
    if (before === undefined || (pinned[at] && given !== undefined) || (before === null && !node.allowUnassigned))
      return;
    if (before === null || permits(domain, at, codeOf(before))) setProperty(row, field, before);
    else if (given === before) setProperty(row, field, null);
  });
}

function carryLists(decided: Decided, earlier: (Id[] | undefined)[], knownBefore: Id[], tables: Tables): void {
  const { holder, field, table } = decided;
  const owners = tables.get(holder)!;
  const closed = pinsOf(owners, field);
  const gone = new Set<unknown>(knownBefore.filter((element) => !tables.get(table)!.rowOf.has(element)));
  const prefixes = [...owners.fields].filter(([, node]) => node.kind === 'pinnedPrefix' && node.list === field);
  const fixed = owners.rows.map((row, at) => {
    const given = propertyOf(row, field) ?? earlier[at] ?? [];
    // What is no list at all is left as it is, for loading to refuse.
    if (!Array.isArray(given)) return undefined;
    const list = given.length === 0 && !closed[at] ? (earlier[at] ?? []) : (given as Id[]);
    setProperty(row, field, list);
    shortenPrefixes(row, owners.fields, field, gone);
    const length = closed[at] ? Infinity : Math.max(0, ...prefixes.map(([name]) => Number(row[name] ?? 0)));
    return list.filter((element) => !gone.has(element)).slice(0, length);
  });
  const taken = new Set(fixed.flat());
  owners.rows.forEach((row, at) => {
    const rest = closed[at] ? [] : (earlier[at] ?? []).filter((element) => !gone.has(element) && !taken.has(element));
    if (fixed[at]) setProperty(row, field, [...fixed[at], ...rest]);
  });
}
