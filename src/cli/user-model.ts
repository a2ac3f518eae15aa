// Makes the user's own model and a JSON problem look like an instance of a built-in family.
import { basename } from 'node:path';
import { ProblemError } from '../errors.js';
import type { Problem, Schema } from '../index.js';
import { modelNode } from '../model/model.js';
import type { FieldNode } from '../model/nodes.js';
import type { PlainRow } from '../problem/dataset.js';
import { describeValue } from '../problem/describe.js';
import { softCost } from '../problems/cost.js';
import type { Instance } from '../problems/index.js';
import { parseObject } from '../problems/text/json.js';
import { importModel } from './import-model.js';

export async function readWithModel(modulePath: string, fileName: string, text: string): Promise<Instance> {
  const model = await importModel(modulePath);
  const problem = parseObject(text, { fileName });
  return {
    name: basename(fileName),
    model,
    problem: problem as Problem<Schema>,
    cost: softCost,
    write: (solution) => `${JSON.stringify(solution, null, 2)}\n`,
    readSolution(solutionText, options = {}) {
      const solution = parseObject(solutionText, options);
      const tables = [...modelNode(model).schema].map(([name, fields]) => [
        name,
        withChoices(name, fields, problem[name] as PlainRow[], solution[name]),
      ]);
      return { ...problem, ...Object.fromEntries(tables) } as Problem<Schema>;
    },
  };
}

/** The problem's rows with the variables of the solution's, matched by id or else by position. */
function withChoices(table: string, fields: ReadonlyMap<string, FieldNode>, rows: PlainRow[], given: unknown) {
  const namesOf = (...kinds: string[]) =>
    [...fields].flatMap(([name, { kind }]) => (kinds.includes(kind) ? [name] : []));
  const variables = namesOf('variable', 'list');
  if (variables.length === 0) return rows;
  if (!Array.isArray(given))
    throw new ProblemError(`${table} is ${describeValue(given)}, but must be an array of rows.`);

  const [idField] = namesOf('id');
  const keyOf = (row: PlainRow | null, index: number) => (idField === undefined ? index : row?.[idField]);
  const open = new Map(rows.map((row, index) => [keyOf(row, index), index]));
  const filled = [...rows];
  given.forEach((row: PlainRow | null, index) => {
    const key = keyOf(row, index);
    const place = open.get(key);
    if (place === undefined) {
      throw new ProblemError(`${table}[${index}]: the problem has no row ${describeValue(key)}, or it is given twice.`);
    }
    open.delete(key);
    filled[place] = { ...rows[place], ...Object.fromEntries(variables.map((name) => [name, row?.[name]])) };
  });
  const [missing] = open.keys();
  if (open.size > 0) throw new ProblemError(`${table} lacks the problem's row ${describeValue(missing)}.`);
  return filled;
}
