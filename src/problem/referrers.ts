// Reads a field of references backwards.
import type { Dataset, RowLists } from './dataset.js';

/** For each of so many rows, the lists that hold it. Without `starts`, each item is a list, and -1 an empty one. */
export function inverted({ starts, items }: { starts?: Int32Array; items: Int32Array }, rows: number): RowLists {
  const bounds = new Int32Array(rows + 1);
  for (const row of items) if (row >= 0) bounds[row + 1]!++;
  for (let row = 0; row < rows; row++) bounds[row + 1]! += bounds[row]!;
  const lists = new Int32Array(bounds[rows]!);
  const filled = bounds.slice();
  let list = 0;
  items.forEach((row, at) => {
    while (starts && starts[list + 1]! <= at) list++;
    if (row >= 0) lists[filled[row]!++] = starts ? list : at;
  });
  return { starts: bounds, items: lists };
}

/** For each row of `target`, the rows of `table` that have it in the field. Undefined unless that is a fact. */
export function referrersOf({ tables }: Dataset, table: string, field: string, target: string): RowLists | undefined {
  const column = tables.get(table)!.facts.get(field);
  if (!column) return undefined;
  const lists =
    column.kind === 'refs' ? column : { items: Int32Array.from(column.values, (row) => (row >= 0 ? row : -1)) };
  return inverted(lists, tables.get(target)!.rows.length);
}

/** What an inverse field shows for a row. Rows with no id go by their positions. */
export function membersReader({ starts, items }: RowLists, ids: readonly unknown[]): (row: number) => unknown[] {
  return (row) => Array.from(items.subarray(starts[row], starts[row + 1]), (item) => ids[item] ?? item);
}
