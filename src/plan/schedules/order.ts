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

/** The shortest way from one task to another, with both. Empty if there is none. */
export function pathBetween(successors: readonly (readonly number[])[], from: number, to: number): number[] {
  const before = new Map([[from, from]]);
  for (const task of before.keys()) for (const next of successors[task]!) if (!before.has(next)) before.set(next, task);
  const path = before.has(to) ? [to] : [];
  while (path.length > 0 && path[0] !== from) path.unshift(before.get(path[0]!)!);
  return path;
}
