import type { Schema } from '../../model/index.js';
import { startAnnealing } from '../../wasm/phases.js';
import type { AnnealingOptions } from '../../wasm/search.js';
import { flag } from '../config/shape.js';
import { checkMoves, moves, selectorsOf, type MoveConfig } from './moves.js';
import type { PhaseBase, PhaseType } from './phase.js';

/** The default search: annealing that finds its own temperatures and paces itself on the time or move limit. */
export interface LocalSearchPhase<S extends Schema = Schema> extends PhaseBase<S> {
  readonly type: 'localSearch';
  /** By default the kinds follow from the model, and their shares from what they achieve. */
  readonly moves?: readonly MoveConfig[] | undefined;
  /** The solution is a good one already, so the search starts cool. */
  readonly warm?: boolean | undefined;
}

export const localSearch: PhaseType<LocalSearchPhase, Pick<AnnealingOptions, 'moves' | 'warm'>> = {
  role: 'improve',
  fields: { moves, warm: flag },
  check: (config, setting) => checkMoves(config.moves, setting),
  prepare: (config, loaded) => ({ moves: config.moves && selectorsOf(config.moves, loaded), warm: config.warm }),
  start(options, { kernel, job, horizon }) {
    // A move takes at least one calculation.
    const moveLimit = Math.min(horizon.moves, horizon.calculations);
    return startAnnealing(kernel, {
      moves: options.moves,
      moveLimit: moveLimit < Infinity ? moveLimit : undefined,
      hasTimeLimit: horizon.time < Infinity,
      warm: options.warm ?? job.warm,
    });
  },
};
