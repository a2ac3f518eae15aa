// The types of phase. A new one joins `Phase` and `PHASE_TYPES`, and is then checked, described and run.
import type { Schema } from '../../model/index.js';
import type { ClassicPhase } from './classic-config.js';
import { greatDeluge, lateAcceptance, plainSearch, simulatedAnnealing, stepCounting } from './classic.js';
import { construction, type ConstructionPhase } from './construction.js';
import { algorithm, custom, type AlgorithmPhase, type CustomPhase } from './custom.js';
import { exact, type ExactPhase } from './exact.js';
import { genetic, type GeneticPhase } from './genetic.js';
import { localSearch, type LocalSearchPhase } from './local-search.js';
import { partitioned, type PartitionedPhase } from './partitioned.js';
import type { PhaseType } from './phase.js';
import { polish, type PolishPhase } from './polish.js';

/** One stage of a solve. Each starts from the best solution so far. */
export type Phase<S extends Schema = Schema> =
  | ConstructionPhase<S>
  | LocalSearchPhase<S>
  | ClassicPhase<S>
  | GeneticPhase<S>
  | ExactPhase<S>
  | PolishPhase<S>
  | PartitionedPhase<S>
  | CustomPhase<S>
  | AlgorithmPhase<S>;

export const PHASE_TYPES = {
  construction,
  localSearch,
  hillClimbing: plainSearch,
  tabuSearch: plainSearch,
  lateAcceptance,
  diversifiedLateAcceptance: lateAcceptance,
  simulatedAnnealing,
  greatDeluge,
  stepCounting,
  variableNeighborhoodDescent: plainSearch,
  genetic,
  exact,
  polish,
  partitioned,
  custom,
  algorithm,
} satisfies Record<Phase['type'], unknown>;

export const DEFAULT_PHASES: readonly Phase[] = [{ type: 'construction' }, { type: 'localSearch' }];

export function phaseType(type: string): PhaseType<Phase, unknown> {
  return PHASE_TYPES[type as Phase['type']] as unknown as PhaseType<Phase, unknown>;
}
