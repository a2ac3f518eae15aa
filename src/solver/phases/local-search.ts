import { inNarrowedRangesOnceFeasible } from '../../kernel/narrowed.js';
import { prepareAnnealing, startAnnealing } from '../../kernel/searches/annealing.js';
import type { Schema } from '../../model/index.js';
import { LINK } from '../../plan/records.js';
import { NONE } from '../../problem/dataset.js';
import { flag } from '../config/shape.js';
import { Interruption, Slicer } from '../slicer.js';
import { checkMoves, moves, prepareMoves, withSelectors, type MoveConfig, type PreparedMove } from './moves.js';
import type { PhaseBase, PhaseContext, PhaseType } from './phase.js';

/** The default search: annealing that finds its own temperatures and paces itself on the time or move limit. */
export interface LocalSearchPhase<S extends Schema = Schema> extends PhaseBase<S> {
  readonly type: 'localSearch';
  /** By default the kinds follow from the model, and their shares from what they achieve. */
  readonly moves?: readonly MoveConfig<S>[] | undefined;
  /** The solution is a good one already, so the search starts cool. */
  readonly warm?: boolean | undefined;
}

/** Whether the problem came with most of the values that the solution now has. Pinned rows do not count. */
function wasMostlyGiven({ job: { records }, kernel }: PhaseContext): boolean {
  const { plan, space } = kernel;
  const cells = [
    ...plan.variables.map(({ table, cell }, index) => ({ table, cell, pinned: space.variables[index]!.pinned })),
    ...plan.lists.map(({ elements, elementCell }) => ({ table: elements, cell: elementCell + LINK.owner, pinned: [] })),
  ];
  let lead = -plan.lists.reduce((count, { elements }, index) => count + elements.rows - kernel.freeElements(index), 0);
  for (const { table, cell, pinned } of cells) {
    for (let row = 0; row < table.rows; row++) {
      const entity = table.first + row;
      if (!pinned[row] && kernel.exports.cellOf(entity, cell) !== NONE)
        lead += records[entity * plan.width + cell] === NONE ? -1 : 1;
    }
  }
  return lead > 0;
}

export const localSearch: PhaseType<
  LocalSearchPhase,
  { moves: PreparedMove[] | undefined; warm: boolean | undefined }
> = {
  role: 'improve',
  fields: { moves, warm: flag },
  check: checkMoves,
  prepare: (config, loaded) => ({ moves: config.moves && prepareMoves(config, loaded), warm: config.warm }),
  async start(options, context) {
    const { kernel, job, horizon } = context;
    // A move takes at least one calculation.
    const moveLimit = horizon.isUncertain ? Infinity : Math.min(horizon.moves, horizon.calculations);
    const pace = {
      moveLimit: moveLimit < Infinity ? moveLimit : undefined,
      hasTimeLimit: !horizon.isUncertain && horizon.time < Infinity,
      milliseconds: horizon.time,
      warm: options.warm ?? job.warm,
      isGiven: options.warm !== false && wasMostlyGiven(context),
    };
    if (options.moves)
      return withSelectors(options.moves, context, (selectors) =>
        startAnnealing(kernel, { ...pace, moves: selectors }),
      );
    const slicer = new Slicer(context.isTerminated);
    try {
      await slicer.run(prepareAnnealing(kernel, pace));
    } catch (error) {
      if (error instanceof Interruption) return { run: () => 'done' };
      throw error;
    }
    await slicer.pause();
    return inNarrowedRangesOnceFeasible(kernel, startAnnealing(kernel, pace));
  },
};
