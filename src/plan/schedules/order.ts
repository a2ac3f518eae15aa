// Orders tasks by their precedences.

/** Each task comes before its successors. Where they form a cycle, its task with the lowest number goes first. */
export function topologicalOrder(successors: readonly (readonly number[])[]): number[] {
  const waiting = new Int32Array(successors.length);
  for (const each of successors) for (const task of each) waiting[task]!++;
  const order = [...waiting.keys()].filter((task) => waiting[task] === 0);
  for (let at = 0, forced = 0; at < successors.length; at++) {
    if (at === order.length) {
      while (waiting[forced]! <= 0) forced++;
      waiting[forced] = 0;
      order.push(forced);
    }
    for (const task of successors[order[at]!]!) if (--waiting[task]! === 0) order.push(task);
  }
  return order;
}
