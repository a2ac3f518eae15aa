import { ConfigError } from '../errors.js';
import type { Model, Problem, Schema } from '../model/index.js';
import { modelNode } from '../model/model.js';
import type { SpeltWeights } from '../model/name-types.js';
import { withLevels } from '../plan/lower/weights.js';
import { describeValue } from '../problem/describe.js';
import { checkFlag, checkOptions } from '../scoring/options.js';
import { Director, openWorking } from './director.js';
import type { ScoreDirector, ScoreDirectorOptions } from './types.js';

export type { ConstraintDifference, CorruptionAnalysis } from '../score/corruption.js';
export type {
  DoneMove,
  ListDestination,
  ListRange,
  Move,
  PhaseDirector,
  ScoreDirector,
  ScoreDirectorOptions,
} from './types.js';

/**
 * Opens a copy of a solution for changing and scoring by hand. It may be partly assigned.
 * @example
 * const director = createScoreDirector(model, solution);
 * director.setVariable('talks', 'intro', 'room', 'hall');
 * console.log(`${director.calculateScore()}`);
 */
export function createScoreDirector<S extends Schema, Known extends string = string, Names extends string = never>(
  model: Model<S, Known>,
  solution: NoInfer<Problem<S>>,
  options: ScoreDirectorOptions<number | string> & SpeltWeights<Names, Known> = {},
): ScoreDirector<S> {
  checkOptions('createScoreDirector', options, ['backend', 'weights', 'assertions']);
  checkFlag('assertions', options.assertions);
  if (![undefined, 'wasm', 'js'].includes(options.backend)) {
    throw new ConfigError(`backend is ${describeValue(options.backend)}, but it must be 'wasm' or 'js'.`);
  }
  const own = { ...options };
  return new Director(
    openWorking(withLevels(modelNode(model), own.weights), solution, own),
    own,
  ) as unknown as ScoreDirector<S>;
}
