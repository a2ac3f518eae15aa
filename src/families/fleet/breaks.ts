// Checks a vehicle's breaks, and works out how long each can be put off.
import type { Entry } from '../text/entry.js';
import { dueOf, MOST_PLACES, roundTo, startWithin, type Break } from './fleet.js';
import type { TimeWindow } from './request.js';
import { readWindows } from './values.js';

/** The model has a formula for each number of breaks taken, and within it a case for each choice of their windows. */
const MOST_BREAKS = 8;
const MOST_WINDOWS = 4;

type Wanted = Omit<Break, 'latest'>;

export function readBreaks(entry: Entry, [from, to]: TimeWindow): Break[] {
  entry.limit(entry.items().length, 'breaks', MOST_BREAKS);
  let clock = from;
  const breaks = entry.items().map((item, index): Wanted => {
    const given = item.fields(['id', 'duration', 'windows']);
    const [duration, windows] = [given.duration.number(MOST_PLACES), readWindows(given.windows)];
    item.limit(windows.length, 'windows', MOST_WINDOWS);
    const start = startWithin(windows, clock);
    clock = roundTo(start + duration, MOST_PLACES);
    if (start > dueOf({ windows }) || clock > to) {
      throw item.error(`fits in none of its windows, within the shift and after the breaks listed before it.`);
    }
    return { id: given.id.given?.id() ?? index, duration, windows };
  });
  return withLatestStarts(breaks);
}

/** The breaks of a vehicle that is busy until `now`. One that is overdue by then is taken at once. */
export function breaksFrom(breaks: readonly Break[], now: number): Break[] {
  let clock = now;
  const stretched = breaks.map((rest): Wanted => {
    const start = startWithin(rest.windows, clock);
    clock = roundTo(start + rest.duration, MOST_PLACES);
    return start > dueOf(rest) ? { ...rest, windows: [[start, start]] } : rest;
  });
  return withLatestStarts(stretched);
}

function withLatestStarts(breaks: readonly Wanted[]): Break[] {
  return breaks.reduceRight((later: Break[], rest) => {
    const bound = roundTo((later[0]?.latest ?? Infinity) - rest.duration, MOST_PLACES);
    const latest = Math.min(bound, rest.windows.findLast(([from]) => from <= bound)![1]);
    return [{ ...rest, latest }, ...later];
  }, []);
}
