// A kernel for synchronous calls, which cannot wait for an import.
import * as joinPart from '../codegen/join-part.js';
import type { Plan } from '../plan/ir/plan.js';
import type { Space } from '../plan/search/space.js';
import { finish } from '../problem/steps.js';
import { linkKernel } from './create.js';
import { refuseTooLarge } from './engine-limits.js';
import type { Kernel, KernelOptions } from './instance.js';
import { needsListPart } from './parts.js';
import * as listPart from './list-part.js';

/** Compiles without yielding. It can score and run the default searches. */
export function createKernelNow(plan: Plan, space: Space, records: Int32Array, options: KernelOptions = {}): Kernel {
  const { request, open } = finish(
    linkKernel(plan, space, records, options, {
      listPart: needsListPart(plan) ? listPart : undefined,
      joinPart,
    }),
  );
  try {
    return finish(open(request.module ?? request.keep(new WebAssembly.Module(request.link()))));
  } catch (error) {
    return refuseTooLarge(error);
  }
}
