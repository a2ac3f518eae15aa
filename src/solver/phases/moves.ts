// From the moves that a configuration names to the kernel's selectors.
import { ConfigError } from '../../errors.js';
import { namesOfKind } from '../../model/schema.js';
import { suggest } from '../../model/suggest.js';
import { BASIC_MOVES, LIST_MOVES, type MoveKind, type MoveSelector } from '../../wasm/search.js';
import { amount, choice, listOf, object, words } from '../config/shape.js';
import type { Loaded, Setting } from './phase.js';

/** One kind of move for a search to draw from. */
export interface MoveConfig {
  readonly kind: MoveKind;
  /** Its share of the moves, relative to the others'. 1 by default. */
  readonly weight?: number | undefined;
  /** The one variable or list to move, as 'field' or 'table.field'. All of them by default. */
  readonly variable?: string | undefined;
}

export const moves = listOf(
  object<MoveConfig>({ kind: choice([...BASIC_MOVES, ...LIST_MOVES]), weight: amount, variable: words }, ['kind']),
);

const isListMove = (kind: MoveKind) => (LIST_MOVES as readonly string[]).includes(kind);

/** As 'table.field', or undefined for all that the kind can move. */
function subjectOf({ kind, variable }: MoveConfig, { model }: Setting, path: string): string | undefined {
  const wanted = isListMove(kind) ? 'list' : 'variable';
  const names = [...model.schema].flatMap(([table, fields]) =>
    namesOfKind(fields, wanted).map((field) => `${table}.${field}`),
  );
  if (names.length === 0) {
    const others = isListMove(kind) ? BASIC_MOVES : LIST_MOVES;
    throw new ConfigError(
      `${path}.kind is "${kind}", but the model has nothing that it moves. Choose from: ${others.join(', ')}.`,
    );
  }
  if (variable === undefined) return undefined;
  const found = names.filter((name) => name === variable || name.endsWith(`.${variable}`));
  if (found.length === 1) return found[0];
  const fault = found.length > 1 ? 'several tables have' : `is nothing that ${kind} moves`;
  throw new ConfigError(`${path}.variable is "${variable}", which ${fault}.${suggest(variable, names)}`);
}

export function checkMoves(configs: readonly MoveConfig[] | undefined, setting: Setting): void {
  configs?.forEach((config, index) => subjectOf(config, setting, `${setting.path}.moves[${index}]`));
  if (configs?.every(({ weight }) => weight === 0)) throw new ConfigError(`${setting.path}.moves all have weight 0.`);
}

export function selectorsOf(configs: readonly MoveConfig[], loaded: Loaded): MoveSelector[] {
  const { plan, path } = loaded;
  const selectors = configs.map((config, index): MoveSelector => {
    const { kind, weight = 1 } = config;
    const name = subjectOf(config, loaded, `${path}.moves[${index}]`);
    const names = isListMove(kind)
      ? plan.lists.map(({ owners, field }) => `${owners.name}.${field}`)
      : plan.variables.map(({ table, field }) => `${table.name}.${field}`);
    return { kind, weight, subject: name === undefined ? undefined : names.indexOf(name) };
  });
  return selectors.filter(({ weight }) => weight > 0);
}
