// Random changes to a dataset's values. They respect pins and value ranges, and may unassign anything else.
import { NONE, type Dataset, type DataTable, type RowLists, type Values } from '../../src/problem/dataset.js';
import type { Random } from './random.js';

/** A copy of `values` with one or several changes. */
export function randomMove(random: Random, data: Dataset, values: Values): Values {
  const changed = new Map(structuredClone(values));
  const changes = [...data.tables.values()].flatMap((table): [number, () => void][] => {
    const own = changed.get(table.name)!;
    const lists = own.lists as Map<string, RowLists>;
    return [
      ...[...own.variables].map(([name, codes]): [number, () => void] => [
        table.rows.length + 1,
        () => changeVariable(random, table, name, codes),
      ]),
      ...[...lists.keys()].map((name): [number, () => void] => [
        20,
        () => lists.set(name, changeList(random, data, table, name, lists.get(name)!)),
      ]),
    ];
  });
  const count = random.pick([1, 1, 1, 2, 3, 8]);
  for (let done = 0; done < count; done++) random.weighted(changes)();
  return changed;
}

function changeVariable(random: Random, table: DataTable, name: string, codes: Int32Array): void {
  const { pinned, permitted, codes: width } = table.variables.get(name)!;
  const free = [...codes.keys()].filter((row) => !pinned[row]);
  if (free.length === 0) return;
  const optionsOf = (row: number) => {
    if (permitted.kind === 'lists')
      return [...permitted.items.subarray(permitted.starts[row], permitted.starts[row + 1])];
    const [low, high] = permitted.kind === 'span' ? [permitted.low[row]!, permitted.high[row]!] : [0, width - 1];
    // A wide range is drawn from at its ends, where values meet and where overflow would show.
    return [0, 1, 2, 3, 4, 5]
      .map((step) => low + step)
      .concat(high - 1, high)
      .filter((code) => low <= code && code <= high);
  };
  const [row, other] = [random.pick(free), random.pick(free)];
  const canSwap = optionsOf(row).includes(codes[other]!) && optionsOf(other).includes(codes[row]!);
  if (row !== other && canSwap && random.chance(0.3)) [codes[row], codes[other]] = [codes[other]!, codes[row]!];
  else codes[row] = random.chance(0.07) ? NONE : (random.pick(optionsOf(row)) ?? NONE);
}

function changeList(
  random: Random,
  data: Dataset,
  table: DataTable,
  name: string,
  { starts, items }: RowLists,
): RowLists {
  const { pinnedPrefix, closed } = table.lists.get(name)!;
  const elements = data.tables.get((data.schema.get(table.name)!.get(name) as { table: string }).table)!;
  const lists = table.rows.map((_, owner) => [...items.subarray(starts[owner], starts[owner + 1])]);
  const open = [...lists.keys()].filter((owner) => !closed[owner]);
  if (open.length === 0) return { starts, items };
  const placeIn = (owner: number) => random.int(pinnedPrefix[owner]!, lists[owner]!.length);
  const [from, to] = [random.pick(open), random.pick(open)];
  const unplaced = [...elements.rows.keys()].filter((element) => !items.includes(element));
  const isInsertion = unplaced.length > 0 && random.chance(0.4);
  const moved = isInsertion ? [random.pick(unplaced)] : lists[from]!.splice(placeIn(from), random.pick([1, 1, 2, 4]));
  if (isInsertion || random.chance(0.85))
    lists[to]!.splice(placeIn(to), 0, ...(random.chance(0.3) ? moved.reverse() : moved));
  let end = 0;
  return {
    starts: Int32Array.from([0, ...lists.map((list) => (end += list.length))]),
    items: Int32Array.from(lists.flat()),
  };
}
