import type { Model, Problem } from '../api.js';
import type { Family, Instance, SourceOptions } from '../family.js';
import { decimalsOf, type Line } from '../text/line.js';
import { baseName, Scanner, isMostlyNumbers } from '../text/scanner.js';
import { numberFormatOf } from '../text/shapes.js';
import { knapsackModel, type KnapsackSchema } from './model.js';

type Knapsack = Problem<KnapsackSchema>;

/**
 * The 0/1 knapsack: `n capacity` over n `profit weight` lines, or one `id n capacity weight profit ...` line each.
 *
 * @example
 * for (const { model, problem } of knapsack.read(text)) await solve(model, problem);
 */
export const knapsack: Family<KnapsackSchema> = {
  name: 'knapsack',
  detect: (text) => numberFormatOf(text) === 'knapsack',
  read(text, options = {}) {
    const scanner = new Scanner(text, options);
    scanner.title(isMostlyNumbers);
    const first = scanner.next('the number of items');
    const inColumns = first.words.length <= 2;
    const problems = new Map<string, Knapsack>();
    if (inColumns) problems.set('0', readColumns(scanner, first));
    else for (const line of [first, ...scanner.lines()]) line.define(problems, idOf(line), 'instance', readRow(line));

    const numbers = [...problems.values()].flatMap(({ parameters, items }) => [
      parameters.capacity,
      ...items.flatMap(({ weight, profit }) => [weight, profit]),
    ]);
    const model = knapsackModel({ decimals: decimalsOf(numbers) });
    const lineOf = solutionIndex();
    const [head, ...rest] = [...problems].map(([id, problem]) =>
      instance(id, inColumns ? baseName(options, 'knapsack') : id, model, problem, lineOf),
    );
    return [head!, ...rest];
  },
};

const idOf = (line: Line) => String(line.integer(line.words[0], 'the id'));

/** Finds an instance's line in a solution file. All instances ask in turn, so the last file is scanned only once. */
function solutionIndex() {
  let last: { text: string; fileName: string | undefined; lines: Map<string, Line>; end: Line } | undefined;
  return (id: string, text: string, { fileName }: SourceOptions = {}): Line => {
    if (last?.text !== text || last.fileName !== fileName) {
      const scanner = new Scanner(text, { fileName });
      const lines = new Map<string, Line>();
      scanner.title(isMostlyNumbers);
      for (const line of scanner.lines()) line.define(lines, idOf(line), 'instance', line);
      last = { text, fileName, lines, end: scanner.last };
    }
    const line = last.lines.get(id);
    if (!line) throw last.end.error(`the file ends with no line for instance ${id}. Is it cut short?`);
    return line;
  };
}

function instance(
  id: string,
  name: string,
  model: Model<KnapsackSchema>,
  problem: Knapsack,
  lineOf: ReturnType<typeof solutionIndex>,
): Instance<KnapsackSchema> {
  return {
    name,
    model,
    problem,
    cost: (_, score) => score.soft,
    maximize: true,
    write: ({ items }, score) =>
      `${[id, items.length, score.soft, ...items.map(({ taken }) => (taken ? 1 : 0))].join(' ')}\n`,
    readSolution(text, source) {
      const line = lineOf(id, text, source);
      const [, declared, profit, ...words] = line.words;
      const size = problem.items.length;
      if (line.integer(declared, 'the number of items') !== size || words.length !== size) {
        throw line.error(
          `instance ${id} has ${size} items, but the line declares ${declared} and lists ${words.length}.`,
        );
      }
      line.real(profit, 'the profit');
      const choices = readChoices(line, words);
      return { ...problem, items: problem.items.map((item, index) => ({ ...item, taken: choices[index] })) };
    },
  };
}

const readChoices = (line: Line, words: readonly string[]) =>
  words.map((word) => line.integer(word, 'a choice', 0, 1) === 1);

const readItem = (line: Line, index: number, weight: string | undefined, profit: string | undefined) => ({
  id: index + 1,
  weight: line.amount(weight, 'the weight'),
  profit: line.amount(profit, 'the profit'),
});

const readSize = (line: Line, word: string | undefined) =>
  line.limit(line.integer(word, 'the number of items'), 'items');

function readColumns(scanner: Scanner, header: Line): Knapsack {
  const [declared, capacity] = header.fields(['items', 'capacity']);
  const size = readSize(header, declared);
  const lines = [...scanner.lines()];
  // Some files end with an optimal choice, which is not part of the problem.
  const answer = lines.at(-1)?.words ?? [];
  const hasAnswer =
    answer.length === size && answer.every((word) => /^[01]$/.test(word)) && (size !== 2 || lines.length > 2);
  const items = lines.slice(0, hasAnswer ? -1 : undefined).map((line, index) => {
    const [profit, weight] = line.fields(['profit', 'weight']);
    return readItem(line, index, weight, profit);
  });
  scanner.expectCount(items.length, size, 'items', header);
  return { parameters: { capacity: header.amount(capacity, 'the capacity') }, items };
}

function readRow(line: Line): Knapsack {
  const [, declared, capacity, ...pairs] = line.words;
  const size = readSize(line, declared);
  if (pairs.length !== 2 * size) {
    throw line.error(
      `${size} items need ${2 * size} numbers after the capacity, but the line has ${pairs.length}. Is it cut short?`,
    );
  }
  const items = Array.from({ length: size }, (_, index) =>
    readItem(line, index, pairs[2 * index], pairs[2 * index + 1]),
  );
  return { parameters: { capacity: line.amount(capacity, 'the capacity') }, items };
}
