// Checks the factors that one solve puts on the weights of constraints.
import { ConfigError } from '../../errors.js';
import { isPlainObject, MAX_PLACES } from '../../model/checks.js';
import type { ConstraintNode, ModelNode } from '../../model/nodes.js';
import { suggest } from '../../model/suggest.js';
import { describeValue } from '../../problem/describe.js';
import { parseScore, scoreOf } from '../../score/score.js';

/** `units` times 10^-places. */
export interface Multiplier {
  readonly units: number;
  readonly places: number;
}

/** One for each constraint. */
export function multipliersOf({ constraints, score }: ModelNode, weights: unknown = {}): Multiplier[] {
  if (!isPlainObject(weights)) {
    throw new ConfigError(`weights is ${describeValue(weights)}, but it must be an object such as { Overtime: 2 }.`);
  }
  const names = constraints.map(({ name }) => name);
  const unknown = Object.keys(weights).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new ConfigError(`weights: The model has no constraint ${describeValue(unknown)}.${suggest(unknown, names)}`);
  }
  return constraints.map(({ name, level, isMoved, isBinding }) => {
    const weight = Object.hasOwn(weights, name) ? weights[name] : undefined;
    const factor = isMoved && typeof weight === 'string' ? Math.max(...parseScore(weight).levels) : weight;
    if (isBinding && (factor === 0 || level >= score.hardLevels))
      throw new ConfigError(
        `weights: ${describeValue(name)} is ${describeValue(weight)}, but must stay hard and above 0.`,
      );
    return multiplierOf(name, factor);
  });
}

/** The model with each constraint on the level that its weight names, if that is a score such as '2hard/0soft'. */
export function withLevels(model: ModelNode, weights: unknown): ModelNode {
  if (!isPlainObject(weights) || !Object.values(weights).some((weight) => typeof weight === 'string')) return model;
  const moved = (constraint: ConstraintNode): ConstraintNode => {
    const weight = weights[constraint.name];
    if (typeof weight !== 'string' || constraint.isMoved) return constraint;
    return { ...constraint, level: levelIn(model, constraint, weight), isMoved: true };
  };
  return { ...model, constraints: model.constraints.map(moved) };
}

function levelIn({ score }: ModelNode, { name, level }: ConstraintNode, weight: string): number {
  const levels = levelsOf(weight);
  const used = levels.filter((factor) => factor !== 0);
  if (levels.length === score.levels && used.length <= 1 && used.every((factor) => factor > 0)) {
    return used.length === 0 ? level : levels.indexOf(used[0]!);
  }
  const example = scoreOf(
    score,
    new Array(score.levels).fill(0),
    Array.from({ length: score.levels }, (_, at) => (at === 0 ? -2 : 0)),
    0,
  );
  throw new ConfigError(
    `weights: ${describeValue(name)} is ${describeValue(weight)}, but it must be a number from 0 up, or a score with ` +
      `one level above 0 and the others at 0, such as "${example}".`,
  );
}

/** Empty for what is no score. A bare number is one only in name. */
function levelsOf(text: string): readonly number[] {
  try {
    return /hard/.test(text) ? parseScore(text).levels : [];
  } catch {
    return [];
  }
}

function multiplierOf(name: string, factor: unknown = 1): Multiplier {
  for (let places = 0; typeof factor === 'number' && factor >= 0 && places <= MAX_PLACES; places++) {
    const units = Math.round(factor * 10 ** places);
    if (Number.isSafeInteger(units) && units / 10 ** places === factor) return { units, places };
  }
  throw new ConfigError(
    `weights: ${describeValue(name)} is ${describeValue(factor)}, but it must be a number from 0 up, ` +
      `below 2^53 and with at most ${MAX_PLACES} decimal places. 0 switches the constraint off.`,
  );
}
