// Time windows as fields of a table.
import type { Num } from '../../api.js';
import { greatestOf } from '../fleet.js';
import type { TimeWindow } from '../request.js';
import type { Table } from './draft.js';

export interface Windows<Traced> {
  /** The most that a row has. */
  readonly count: number;
  /** The opening of the first, and the close of the last. */
  ready(row: Traced): Num;
  due(row: Traced): Num;
  /** The first moment from `time` on that lies in a window, or `time` itself if there is none. */
  startFrom(row: Traced, time: Num): Num;
  /** The close of the window that `time` falls in, or waits for. */
  dueAt(row: Traced, time: Num): Num;
}

/** A row with fewer windows than others repeats its last. A window with no end closes at `horizon`. */
export function addWindows<Item, Traced>(
  table: Table<Item, Traced>,
  prefix: string,
  items: readonly Item[],
  windowsOf: (item: Item) => readonly TimeWindow[],
  horizon: number,
): Windows<Traced> {
  const count = Math.max(1, greatestOf(items, (item) => windowsOf(item).length)); // prettier-ignore
  const windows = Array.from({ length: count }, (_, index) => {
    const end = (side: 0 | 1) => (item: Item) =>
      Math.min((windowsOf(item)[index] ?? windowsOf(item).at(-1)!)[side], horizon);
    return { from: table.number(`${prefix}From${index}`, end(0)), to: table.number(`${prefix}To${index}`, end(1)) };
  });
  const pick = (side: 'from' | 'to', row: Traced, time: Num) =>
    windows
      .slice(0, -1)
      .reduceRight(
        (later, window) => time.lte(window.to(row)).choose(window[side](row), later),
        windows.at(-1)![side](row),
      );
  return {
    count,
    ready: windows[0]!.from,
    due: windows.at(-1)!.to,
    startFrom: (row, time) => time.max(pick('from', row, time)),
    dueAt: (row, time) => pick('to', row, time),
  };
}
