// Basic variables: one value for each row.
import type { VariableSpace } from '../../plan/search/space.js';
import { NONE } from '../../problem/dataset.js';
import type { Kernel, Subject, VariableKind } from '../instance.js';
import { startTableConstruction } from '../searches/construction.js';

const PINNED = -1;

export function limitsChoices({ permitted, pinned }: VariableSpace): boolean {
  return permitted.kind !== 'all' || pinned.includes(1);
}

/** Only a variable whose values are rows has strengths. */
export function holdsNumbers({ strengths, codes }: VariableSpace): boolean {
  return strengths === undefined && codes > 2;
}

/** For each row, where its permitted values start and how many there are. */
function choicesOf({ permitted, pinned, codes }: VariableSpace): Int32Array {
  const choices = new Int32Array(2 * pinned.length);
  for (let row = 0; row < pinned.length; row++) {
    const { kind } = permitted;
    const start = kind === 'all' ? 0 : kind === 'span' ? permitted.low[row]! : permitted.starts[row]!;
    const end = kind === 'all' ? codes : kind === 'span' ? permitted.high[row]! + 1 : permitted.starts[row + 1]!;
    choices[2 * row] = start;
    choices[2 * row + 1] = pinned[row] ? PINNED : Math.max(0, end - start);
  }
  return choices;
}

function open(kernel: Kernel): Subject[] {
  const { plan, space, exports } = kernel;
  exports.openVariables(plan.variables.length);
  return plan.variables.map(({ table, cell, optional }, index) => {
    const column = space.variables[index]!;
    const { permitted, codes, timeline } = column;
    const choices = choicesOf(column);
    const movable: number[] = [];
    let bits = 0;
    for (let row = 0; row < table.rows; row++) {
      const count = choices[2 * row + 1]! + Number(optional);
      if (count < 2) continue;
      movable.push(table.first + row);
      bits += Math.log2(count);
    }
    exports.addVariable(cell, table.first, table.rows, codes, Number(optional), holdsNumbers(column));
    exports.setChoices(
      index,
      kernel.place(Int32Array.from(movable)),
      movable.length,
      limitsChoices(column) ? kernel.place(choices) : 0,
      permitted.kind === 'lists' ? kernel.place(permitted.items) : 0,
    );
    if (timeline) {
      const { ranks, count, places, gridRows } = timeline;
      const grid = new Int32Array(gridRows * count).fill(NONE);
      places?.forEach((place, row) => (grid[place] = table.first + row));
      const [gridAt, placesAt] = places ? [kernel.place(grid), kernel.place(places)] : [0, 0];
      exports.setTimeline(index, kernel.place(ranks), count, gridAt, placesAt, gridRows);
    }
    return { kind: 'variable', index, movable: movable.length, values: codes, bits };
  });
}

export const basicKind: VariableKind = {
  open,
  construct: (kernel, options) =>
    [...new Set(kernel.plan.variables.map(({ table }) => table))].map(
      (table) => () => startTableConstruction(kernel, table, options),
    ),
};
