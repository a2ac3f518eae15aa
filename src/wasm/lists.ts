// Hands the list variables to the kernel.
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
