import type { Scorer } from '../../plan/scorer.js';
import { spaceOf } from '../../plan/space.js';
import { createKernelNow, type Kernel } from '../../wasm/kernel.js';
import { scorerFor, type Scoring } from '../scoring.js';

/** What scores a working solution. */
export interface Backend {
  readonly scorer: Scorer;
  /** Shadows included. */
  records(): Int32Array;
  /** Starts again from these variables and lists, with no incremental state. */
  load(records: Int32Array): void;
  /** What each constraint takes off its level, where the scorer keeps them apart. */
  constraintPenalties?(): number[];
}

export function openBackend(scoring: Scoring, records: Int32Array, kind: 'wasm' | 'js'): Backend {
  const { model, plan, data } = scoring;
  if (kind === 'wasm' && !model.calculator) return kernelBackend(createKernelNow(plan, spaceOf(plan, data), records));
  const backend = {
    scorer: scorerFor(scoring, records),
    records: () => backend.scorer.records,
    load: (fresh: Int32Array) => void (backend.scorer = scorerFor(scoring, fresh)),
    constraintPenalties: () => backend.scorer.constraintPenalties(),
  };
  return backend;
}

export function kernelBackend(kernel: Kernel): Backend {
  return { scorer: kernel, records: () => kernel.records(), load: (records) => kernel.load(records) };
}
