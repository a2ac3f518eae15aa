// Lowers working time on a calendar, whose breaks are a set of rows from the data.
import type { ExprNode } from '../../model/nodes.js';
import { tableOf } from '../../model/tree.js';
import { NONE, rowListsOf, type DataTable, type RowLists } from '../../problem/dataset.js';
import { NEVER, type BreakQuery, type Breaks } from '../evaluate/breaks.js';
import { add, max, min, or, sub } from '../ir/algebra.js';
import { intern } from '../ir/intern.js';
import { timeOff } from '../ir/lookups.js';
import type { Facts } from './facts.js';
import type { Value } from './values.js';

type Break = [from: number, to: number];

export function workingTime(
  facts: Facts,
  { query, bounds, type }: ExprNode & { kind: 'workingTime' },
  [rows, time, work]: readonly [Value, Value, Value],
): Value {
  const lists = facts.lists(rows.field!.table, rows.field!.name)!;
  const names = bounds.map(({ name }) => name);
  const breaks = intern(JSON.stringify(['breaks', tableOf(rows), names]), [facts, lists], () =>
    breaksOf(lists, facts.table(tableOf(rows)), names),
  );
  const amount = max(work.value, 0);
  const ask = (asked: BreakQuery) => timeOff(asked, breaks, max(rows.value, NONE + 1), time.value, amount);
  // This never binds, but it keeps the bounds of a chain of tasks from counting all breaks once for each.
  const delayed = (asked: BreakQuery) => min(add(time.value, ask(asked)), max(time.value, breaks.lastEnd));
  const value =
    query === 'worked'
      ? sub(time.value, ask('closedBefore'))
      : query === 'start'
        ? delayed('waitToFit')
        : add(delayed('pauseDuring'), amount);
  return { type, value, isNull: or(rows.isNull, time.isNull, work.isNull) };
}

function breaksOf({ starts, items }: RowLists, table: DataTable, names: readonly string[]): Breaks {
  const [froms, tos] = names.map((name) => (table.facts.get(name) as { values: Float64Array }).values);
  const times: number[] = [];
  let [total, firstStart, lastEnd] = [0, Infinity, -Infinity];
  const longer = Array.from(starts.subarray(1), (end, row) => {
    const own = merged(Array.from(items.subarray(starts[row], end), (item) => [froms![item]!, tos![item]!]));
    const first = times.length / 3;
    let earlier = 0;
    for (const [from, to] of own) {
      times.push(from, to, earlier);
      earlier += to - from;
      [firstStart, lastEnd] = [Math.min(firstStart, from), Math.max(lastEnd, to)];
    }
    times.push(NEVER, NEVER, earlier);
    total = Math.max(total, earlier);
    const stretchBefore = (index: number) => times[3 * index]! - times[3 * index - 2]!;
    const links = new Array<number>(own.length + 1).fill(NONE);
    for (let at = own.length - 1; at > 0; at--) {
      let next = first + at + 1;
      while (stretchBefore(next) <= stretchBefore(first + at)) next = links[next - first]!;
      links[at] = next;
    }
    return links;
  });
  const extent = total === 0 ? { lastEnd: 0, span: 0 } : { lastEnd, span: lastEnd - firstStart };
  return { ...rowListsOf(longer), times: Float64Array.from(times), total, ...extent };
}

function merged(given: readonly Break[]): Break[] {
  const breaks: Break[] = [];
  for (const [from, to] of given.filter(([from, to]) => from < to).sort(([a], [b]) => a - b)) {
    const last = breaks.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else breaks.push([from, to]);
  }
  return breaks;
}
