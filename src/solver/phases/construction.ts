import { ConfigError } from '../../errors.js';
import { inNarrowedRanges } from '../../kernel/narrowed.js';
import type { ConstructionOptions } from '../../kernel/search.js';
import { startConstruction } from '../../kernel/searches/construction.js';
import type { Facts, Schema, TableName } from '../../model/data-types.js';
import { suggest } from '../../model/suggest.js';
import { Copier } from '../../problem/copy.js';
import type { DataTable } from '../../problem/dataset.js';
import { describeRow } from '../../problem/describe.js';
import { choice, mapOf, nameOrCallback, refuse } from '../config/shape.js';
import type { Loaded, PhaseBase, PhaseType, Setting } from './phase.js';

/** By table: the name of a numeric field, or a function that gives a row its number. */
type Ranking<S extends Schema> = { readonly [T in TableName<S>]?: string | ((row: Facts<S, T>) => number) };

/** Gives a value to what has none, one entity at a time. */
export interface ConstructionPhase<S extends Schema = Schema> extends PhaseBase<S> {
  readonly type: 'construction';
  /** 'firstFitDecreasing' by default. */
  readonly algorithm?: keyof typeof ALGORITHMS | undefined;
  /** Takes the first value that passes this test, instead of the best. */
  readonly pickEarly?: ConstructionOptions['pickEarly'] | undefined;
  /** For the decreasing algorithms: the entity with the highest number goes first. */
  readonly difficulty?: Ranking<S> | undefined;
  /** For weakest and strongest fit: the value with the lowest number is the weakest. */
  readonly strength?: Ranking<S> | undefined;
}

const ALGORITHMS = {
  firstFit: { entities: 'input', values: 'input', pick: 'inOrder' },
  firstFitDecreasing: { entities: 'decreasing', values: 'input', pick: 'inOrder' },
  weakestFit: { entities: 'input', values: 'weakest', pick: 'inOrder' },
  weakestFitDecreasing: { entities: 'decreasing', values: 'weakest', pick: 'inOrder' },
  strongestFit: { entities: 'input', values: 'strongest', pick: 'inOrder' },
  strongestFitDecreasing: { entities: 'decreasing', values: 'strongest', pick: 'inOrder' },
  cheapestInsertion: { entities: 'input', values: 'input', pick: 'cheapest' },
  regretInsertion: { entities: 'input', values: 'input', pick: 'regret' },
} as const;

export const DEFAULT_CONSTRUCTION: ConstructionOptions = { ...ALGORITHMS.firstFitDecreasing, pickEarly: 'never' };

/** The share of a limit that a construction takes at most. */
const SHARE_BEFORE_SEARCH = 0.15;
const SHARE_ALONE = 0.7;

/** The tables whose rows are placed, and those whose rows are the values. */
function rankedTables({ model }: Setting): Record<'difficulty' | 'strength', Set<string>> {
  const tables = { difficulty: new Set<string>(), strength: new Set<string>() };
  for (const [table, fields] of model.schema) {
    for (const field of fields.values()) {
      if (field.kind === 'list') tables.difficulty.add(field.table);
      if (field.kind !== 'variable') continue;
      tables.difficulty.add(table);
      if (field.domain.kind === 'table') tables.strength.add(field.domain.table);
    }
  }
  return tables;
}

function check(config: ConstructionPhase, setting: Setting): void {
  const { algorithm = 'firstFitDecreasing' } = config;
  const { entities, values } = ALGORITHMS[algorithm];
  for (const [key, order] of [
    ['difficulty', entities],
    ['strength', values],
  ] as const) {
    const tables = rankedTables(setting)[key];
    for (const table of Object.keys(config[key] ?? {})) {
      const path = `${setting.path}.${key}`;
      if (order === 'input') throw new ConfigError(`${path} has no effect on ${algorithm}. Choose another algorithm.`);
      if (!tables.has(table)) throw new ConfigError(`${path} cannot rank "${table}".${suggest(table, tables)}`);
    }
  }
}

/** The rows by rising number, or by falling number for a `sign` of -1. Equal rows keep their order. */
function rank(table: DataTable, by: NonNullable<Ranking<Schema>[string]>, sign: number, path: string): Int32Array {
  const copier = new Copier();
  const numbers = table.rows.map((row, index) => {
    const value: unknown = typeof by === 'string' ? row[by] : by(copier.record(row));
    if (typeof value === 'number' && !Number.isNaN(value)) return sign * value;
    const hint = typeof by === 'string' && value === undefined ? suggest(by, Object.keys(row)) : '';
    return refuse(`${path}.${table.name} of ${describeRow(table, index)}`, value, 'a number', hint);
  });
  return Int32Array.from(numbers.keys()).sort((a, b) => numbers[a]! - numbers[b]! || a - b);
}

function prepare(config: ConstructionPhase, { model, data, plan, path }: Loaded): ConstructionOptions {
  const { algorithm = 'firstFitDecreasing', pickEarly = 'never' } = config;
  const orders = (key: 'difficulty' | 'strength', sign: number) =>
    new Map(
      Object.entries(config[key] ?? {}).map(([name, by]) => [
        name,
        rank(data.tables.get(name)!, by!, sign, `${path}.${key}`),
      ]),
    );
  const [hardestFirst, weakestFirst] = [orders('difficulty', -1), orders('strength', 1)];
  const strengths = new Map<number, Int32Array>();
  plan.variables.forEach(({ table, field }, index) => {
    const node = model.schema.get(table.name)!.get(field)!;
    const order = node.kind === 'variable' && node.domain.kind === 'table' && weakestFirst.get(node.domain.table);
    if (order) strengths.set(index, order);
  });
  return { ...ALGORITHMS[algorithm], ...(hardestFirst.size > 0 && { entities: hardestFirst }), strengths, pickEarly };
}

export const construction: PhaseType<ConstructionPhase, ConstructionOptions> = {
  role: 'build',
  fields: {
    algorithm: choice(Object.keys(ALGORITHMS)),
    pickEarly: choice(['never', 'firstNonDeteriorating', 'firstFeasible', 'firstFeasibleOrNonDeterioratingHard']),
    difficulty: mapOf(nameOrCallback),
    strength: mapOf(nameOrCallback),
  },
  check,
  prepare,
  start(options, { kernel, job, horizon }) {
    const share = job.phases.every(({ type }) => type === 'construction') ? SHARE_ALONE : SHARE_BEFORE_SEARCH;
    const budget = { moves: Math.min(horizon.moves, horizon.calculations), share };
    const isDefault = Object.entries(DEFAULT_CONSTRUCTION).every(([key, value]) => Reflect.get(options, key) === value);
    if (isDefault) kernel.options.schedule?.construct(kernel);
    const search = startConstruction(kernel, { ...options, budget });
    return isDefault ? inNarrowedRanges(kernel, search) : search;
  },
};
