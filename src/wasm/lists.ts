// Hands the list variables to the kernel.
import { ScoreCorruptionError } from '../errors.js';
import { CLOSED } from './kernel.generated.js';
import type { Kernel } from './kernel.js';

/** Call it once, when the kernel holds its first records. */
export function openLists(kernel: Kernel): void {
  const { plan, space, exports } = kernel;
  exports.openLists(plan.lists.length);
  plan.lists.forEach(({ owners, ownerCell, elements, elementCell, optional }, index) => {
    const { pinnedPrefix, closed } = space.lists[index]!;
    exports.addList(owners.first, owners.rows, ownerCell, elements.first, elements.rows, elementCell, Number(optional));
    exports.pinList(index, kernel.place(pinnedPrefix.map((count, owner) => (closed[owner] ? CLOSED : count))));
  });
}

/** What the kernel's `hasStaleShadow` has just found. */
export function staleShadowError({ plan, exports }: Kernel): ScoreCorruptionError {
  const entity = exports.staleEntity.value;
  const { name, first, cells } = plan.tables.findLast((table) => table.first <= entity)!;
  return new ScoreCorruptionError(
    `The shadow ${cells[exports.staleCell.value]!.name} of ${name}[${entity - first}] is stale: ` +
      `it holds ${exports.staleValue.value}, but its formula gives ${exports.freshValue.value}.`,
  );
}
