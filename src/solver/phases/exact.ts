import type { Schema } from '../../model/index.js';
import type { TreeLimits } from '../../wasm/exact/settings.js';
import { object } from '../config/shape.js';
import {
  checkSchemes,
  controlFields,
  limitFields,
  strategy,
  type OptimizingControl,
  type SearchControl,
} from '../tree/control.js';
import type { Steering } from '../tree/hooks.js';
import type { PhaseBase, PhaseType } from './phase.js';

/** Branch and bound, with the best solution so far as the one to beat. Its `proof` is in the phase's statistics. */
export interface ExactPhase<S extends Schema = Schema> extends PhaseBase<S>, SearchControl<S>, OptimizingControl {
  readonly type: 'exact';
  readonly limits?: TreeLimits | undefined;
}

export const exact: PhaseType<ExactPhase, Steering> = {
  role: 'edit',
  fields: { ...controlFields, strategy, limits: object(limitFields) },
  check: (config, { model, path }) => checkSchemes(config, model, `${path}.`),
  prepare: async (config, loaded) => (await import('../tree/hooks.js')).steeringOf(config, loaded),
  start: async (steering, context) => (await import('../tree/phase.js')).startExact(steering, context),
};
