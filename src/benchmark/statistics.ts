export function sumOf<T>(items: readonly T[], amountOf: (item: T) => number): number {
  return items.reduce((total, item) => total + amountOf(item), 0);
}

export function medianOf<T>(items: readonly T[], amountOf: (item: T) => number): number | null {
  const sorted = items.map(amountOf).sort((a, b) => a - b);
  return sorted.length === 0 ? null : (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Sorts, and numbers from 1. Equal items keep their order and share a rank, as in 1, 2, 2, 4. */
export function ranked<T>(items: readonly T[], compare: (a: T, b: T) => number): (T & { rank: number })[] {
  const sorted = items.toSorted(compare);
  return sorted.map((item) => ({ ...item, rank: 1 + sorted.findIndex((other) => compare(other, item) === 0) }));
}
