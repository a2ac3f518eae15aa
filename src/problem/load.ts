import { ProblemError } from '../errors.js';
import { byName } from '../model/names.js';
import { PARAMETERS, type SchemaNode } from '../model/nodes.js';
import { isPromise } from '../model/realms.js';
import { didYouMean } from '../model/suggest.js';
import { readList, readVariable } from './assignments.js';
import { Copier, isRecord, propertyOf } from './copy.js';
import type { Dataset, DataTable, PlainRow, TableValues } from './dataset.js';
import { describeValue } from './describe.js';
import type { Tables } from './domains.js';
import { readFacts, type TableFacts } from './facts.js';
import { copyRows, indexRows, type TableRows } from './rows.js';
import { finish, type Steps } from './steps.js';

/** A problem whose rows are ours, and have yet to be checked. */
export interface ProblemCopy extends Pick<Dataset, 'schema' | 'extras' | 'keys'> {
  readonly rows: ReadonlyMap<string, readonly PlainRow[]>;
}

/** Checks plain data against a schema and turns it into columns. The data is neither changed nor kept. */
export function loadProblem(schema: SchemaNode, problem: unknown): Dataset {
  return finish(loadCopy(copyProblem(schema, problem)));
}

/** The part of loading that cannot pause, because the caller may change the problem as soon as it has control again. */
export function copyProblem(schema: SchemaNode, problem: unknown): ProblemCopy {
  requireObject(schema, problem);
  const copier = new Copier();
  return {
    schema,
    rows: mapValues(schema, (fields, name) => copyRows(name, fields, tableOf(problem, name, schema), copier)),
    extras: copier.record(Object.fromEntries(Object.entries(problem).filter(([key]) => !schema.has(key)))),
    keys: [...new Set([...Object.keys(problem), ...schema.keys()])],
  };
}

export function* loadCopy(copy: ProblemCopy): Steps<Dataset> {
  const texts = new Map<string, number>();
  const facts = yield* factsIn(copy, texts);
  const tables = new Map<string, DataTable>();
  const initial = new Map<string, TableValues>();
  for (const [name, source] of facts) {
    const read = readAssignments(source, facts);
    tables.set(name, read.table);
    initial.set(name, read.initial);
    yield;
  }
  const { schema, extras, keys } = copy;
  return { schema, tables, texts, initial, extras, keys };
}

export function requireObject(schema: SchemaNode, problem: unknown): asserts problem is PlainRow {
  if (isRecord(problem) && !isPromise(problem)) return;
  throw new ProblemError(
    `The problem is ${describeValue(problem)}, but it must be an object with ${[...schema.keys()].join(', ')}.`,
  );
}

/** All but the variables and lists. */
export function readAllFacts(schema: SchemaNode, problem: PlainRow): Steps<Tables> {
  return factsIn(copyProblem(schema, problem), new Map());
}

function* factsIn({ schema, rows }: ProblemCopy, texts: Map<string, number>): Steps<Tables> {
  const tables = new Map<string, TableRows>();
  for (const [name, fields] of schema) {
    tables.set(name, indexRows(name, fields, rows.get(name)!));
    yield;
  }
  // Texts get their codes as they are met, which must not depend on the order of the schema.
  const facts = new Map<string, TableFacts>();
  for (const [name, table] of byName(tables)) facts.set(name, yield* readFacts(table, tables, texts));
  return mapValues(tables, (_, name) => facts.get(name)!);
}

export function tableOf(problem: PlainRow, name: string, schema: SchemaNode): unknown {
  const given = propertyOf(problem, name);
  if (given !== undefined) return given;
  const unnamed = Object.keys(problem).filter((key) => !schema.has(key));
  const misspelt = didYouMean(name, unnamed);
  const fix = name === PARAMETERS ? 'Give it as one object.' : 'Give it as an array of rows, or [] for none.';
  if (unnamed.includes('solution'))
    throw new ProblemError(`The problem has no ${name}.\nGive result.solution, not the result.`);
  throw new ProblemError(
    `The problem has no ${name}.\n${misspelt ? `It has a key with a name like it.${misspelt}` : fix}`,
  );
}

function readAssignments(source: TableFacts, tables: Tables): { table: DataTable; initial: TableValues } {
  const { fields, ...table } = source;
  const variables = new Map<string, ReturnType<typeof readVariable>>();
  const lists = new Map<string, ReturnType<typeof readList>>();
  for (const [name, field] of fields) {
    if (field.kind === 'variable') variables.set(name, readVariable(source, name, field, tables));
    if (field.kind === 'list') lists.set(name, readList(source, name, field, tables));
  }
  return {
    table: {
      ...table,
      variables: mapValues(variables, ({ column }) => column),
      lists: mapValues(lists, ({ column }) => column),
    },
    initial: {
      variables: mapValues(variables, ({ initial }) => initial),
      lists: mapValues(lists, ({ initial }) => initial),
      shadows: new Map(),
    },
  };
}

function mapValues<From, To>(
  map: ReadonlyMap<string, From>,
  convert: (value: From, key: string) => To,
): Map<string, To> {
  return new Map([...map].map(([key, value]) => [key, convert(value, key)]));
}
