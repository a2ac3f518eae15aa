// Has a search draw from the narrowed ranges. They hold only within its slices, so all else sees the declared ones.
// A swap may still hand a row any declared value: refusing that closes paths between feasible solutions.
import type { VariableSpace } from '../plan/search/space.js';
import type { Kernel } from './instance.js';
import type { Search, Slice, SliceEnd } from './search.js';

/** The length of a turn, in moves for each decision, while the narrowed and the declared ranges alternate. */
const TURN_PER_DECISION = 50;

/** Turns the narrowed range of one variable or list on or off. */
type Switch = (isOn: boolean) => void;

const placed = new WeakMap<Kernel, readonly Switch[]>();

function rangesOf(kernel: Kernel): readonly Switch[] {
  const { space, exports } = kernel;
  const switchesOf = (columns: readonly Pick<VariableSpace, 'narrowed'>[], set: typeof exports.setNarrowedChoices) =>
    columns.flatMap(({ narrowed }, index): Switch[] => {
      if (!narrowed) return [];
      const [choices, items] = [kernel.place(narrowed.choices), kernel.place(narrowed.items)];
      return [(isOn) => (isOn ? set(index, choices, items) : set(index, 0, 0))];
    });
  const ranges = placed.get(kernel) ?? [
    ...switchesOf(space.variables, exports.setNarrowedChoices),
    ...switchesOf(space.lists, exports.setEligibleOwners),
  ];
  placed.set(kernel, ranges);
  return ranges;
}

function runNarrowed(kernel: Kernel, search: Search, slice: Slice): SliceEnd {
  for (const turn of rangesOf(kernel)) turn(true);
  const end = search.run(slice);
  for (const turn of rangesOf(kernel)) turn(false);
  return end;
}

export function inNarrowedRanges(kernel: Kernel, search: Search): Search {
  return rangesOf(kernel).length === 0 ? search : { ...search, run: (slice) => runNarrowed(kernel, search, slice) };
}

/**
 * No feasible solution has a value outside the narrowed ranges, but the least infeasible one may. So until a feasible
 * one is known, every second turn draws from the declared ranges. Turns end at fixed counts, to keep runs repeatable.
 */
export function inNarrowedRangesOnceFeasible(kernel: Kernel, search: Search): Search {
  if (rangesOf(kernel).length === 0) return search;
  const { exports } = kernel;
  const turn = TURN_PER_DECISION * kernel.decisions();
  let turnEnd = kernel.counters().moves + turn;
  let isNarrowed = true;
  function run(slice: Slice): SliceEnd {
    const workEnd = exports.workDone() + slice.work;
    for (;;) {
      const part = { ...slice, work: workEnd - exports.workDone(), moves: Math.min(slice.moves, turnEnd) };
      const end = isNarrowed ? runNarrowed(kernel, search, part) : search.run(part);
      if (kernel.counters().moves < turnEnd) return end;
      const isFeasible = Boolean(exports.bestIsFeasible());
      isNarrowed = isFeasible || !isNarrowed;
      turnEnd = isFeasible ? Infinity : turnEnd + turn;
      if (end !== 'paused' || exports.workDone() >= workEnd) return end;
    }
  }
  return { ...search, run };
}
