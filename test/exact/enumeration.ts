// Plain enumeration: every assignment, as plain data, scored by the naive evaluator.
import { modelNode } from '../../src/model/model.js';
import { loadProblem } from '../../src/problem/load.js';
import { naiveScore } from '../support/naive.js';

type Data = Record<string, any>;
/** Each way to make one choice, as a change to the data. */
type Choice = ((data: Data) => void)[];

function* arrangements(
  lists: unknown[][],
  free: unknown[],
  fixed: number[],
  optional: boolean,
): Generator<unknown[][]> {
  if (free.length === 0) return yield lists;
  const [element, ...rest] = free;
  if (optional) yield* arrangements(lists, rest, fixed, optional);
  for (const [owner, list] of lists.entries()) {
    for (let at = fixed[owner]!; at <= list.length; at++)
      yield* arrangements(lists.with(owner, list.toSpliced(at, 0, element)), rest, fixed, optional);
  }
}

/** Undefined if there are more than `most` assignments. */
function choicesOf(model: any, problem: Data, most: number): Choice[] | undefined {
  const { schema } = modelNode(model);
  const { tables } = loadProblem(schema, problem);
  const choices: Choice[] = [];
  for (const [table, fields] of schema) {
    for (const [field, node] of fields) {
      if (node.kind === 'list') {
        const { pinnedPrefix, closed } = tables.get(table)!.lists.get(field)!;
        const kept = problem[table].map((row: Data, at: number) =>
          (row[field] ?? []).slice(0, closed[at] ? undefined : pinnedPrefix[at]),
        );
        const free = problem[node.table].map(({ id }: Data) => id).filter((id: unknown) => !kept.flat().includes(id));
        if (free.length > 5) return undefined;
        const fixed = [...pinnedPrefix].map((count, at) => (closed[at] ? Infinity : count));
        choices.push(
          [...arrangements(kept, free, fixed, node.allowUnassigned)].map(
            (lists) => (data) => lists.forEach((list, at) => (data[table][at][field] = list)),
          ),
        );
      }
      if (node.kind !== 'variable') continue;
      for (const [at, row] of (problem[table] as Data[]).entries()) {
        if (tables.get(table)!.variables.get(field)!.pinned[at]) continue;
        const { domain, among } = node;
        const end = (limit: number | string) => (typeof limit === 'string' ? row[limit] : limit);
        if (domain.kind === 'range' && end(domain.max) - end(domain.min) > most) return undefined;
        const values: unknown[] =
          domain.kind === 'bool'
            ? [false, true]
            : domain.kind === 'range'
              ? Array.from({ length: end(domain.max) - end(domain.min) + 1 }, (_, step) => end(domain.min) + step)
              : [...new Set(among ? row[among] : problem[domain.table].map(({ id }: Data) => id))];
        choices.push(
          [...values, ...(node.allowUnassigned ? [null] : [])].map(
            (value) => (data) => (data[table][at][field] = value),
          ),
        );
      }
    }
  }
  return choices.reduce((count, ways) => count * ways.length, 1) <= most ? choices : undefined;
}

/** The decisions of a solution, as text. */
export function keyOf(model: any, solution: Data): string {
  const decided = [...modelNode(model).schema].flatMap(([table, fields]) =>
    [...fields]
      .filter(([, { kind }]) => kind === 'variable' || kind === 'list')
      .map(([field]) => solution[table].map((row: Data) => row[field] ?? null)),
  );
  return JSON.stringify(decided);
}

export interface Assignment {
  key: string;
  levels: number[];
  feasible: boolean;
}

export const compareLevels = (a: number[], b: number[]) =>
  a.map((level, at) => level - b[at]!).find((difference) => difference !== 0) ?? 0;

/** Best first. Undefined if there are more than `most`. */
export function enumerate(model: any, problem: Data, most: number): Assignment[] | undefined {
  const choices = choicesOf(model, problem, most);
  if (!choices) return undefined;
  const node = modelNode(model);
  const data = structuredClone(problem);
  const all: Assignment[] = [];
  const visit = (depth: number): void => {
    if (depth < choices.length) return choices[depth]!.forEach((choose) => (choose(data), visit(depth + 1)));
    const { levels, unassigned } = naiveScore(node, data);
    const feasible = levels.slice(0, node.score.hardLevels).every((level) => level >= 0);
    if (unassigned === 0) all.push({ key: keyOf(model, data), levels: levels.map((level) => level + 0), feasible });
  };
  visit(0);
  return all.sort((a, b) => compareLevels(b.levels, a.levels));
}
