import { schemaNode } from '../../src/model/schema.js';
import { loadProblem } from '../../src/problem/load.js';
import { toSolution } from '../../src/problem/solution.js';

/** Loads data against a schema, whatever the types say. */
export const load = (schema: unknown, problem: unknown) => loadProblem(schemaNode(schema), problem);

/** Loads data and turns it straight back into a solution. */
export function roundTrip(schema: unknown, problem: unknown): any {
  const data = load(schema, problem);
  return toSolution(data, data.initial);
}

/** The column that one field makes of these values. */
export function columnOf(field: unknown, ...values: unknown[]): number[] {
  const data = load({ rows: { value: field } }, { rows: values.map((value) => ({ value })) });
  return [...(data.tables.get('rows')!.facts.get('value') as { values: Float64Array }).values];
}
