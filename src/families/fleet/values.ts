// Checks the kinds of value that a request and VROOM's JSON share.
import type { Entry } from '../text/entry.js';
import { MOST_PLACES } from './fleet.js';
import type { TimeWindow } from './request.js';

/** Each window adds a step to the formula of a start. */
const MOST_WINDOWS = 50;
const [SLOWEST, FASTEST] = [0.01, 5];

export const ALWAYS: TimeWindow = [0, Infinity];

export const readNumber = (entry: Entry): number | undefined => entry.given?.number(MOST_PLACES);

export function readPlace(entry: Entry, places: number): number {
  const place = entry.number(0);
  if (place >= places) throw entry.mustBe(`a row of the matrices, from 0 to ${places - 1}`);
  return place;
}

export function readWindow(entry: Entry): TimeWindow {
  if (!Array.isArray(entry.value) || entry.value.length !== 2) throw entry.mustBe('two times, as in [28800, 36000]');
  const from = entry.at(0).number(MOST_PLACES);
  const to = entry.at(1).value === Infinity ? Infinity : entry.at(1).number(MOST_PLACES);
  if (to < from) throw entry.error(`is [${from}, ${to}], which ends before it starts.`);
  return [from, to];
}

/** In order, with those that overlap joined. */
export function readWindows(entry: Entry): TimeWindow[] {
  if (!entry.given) return [ALWAYS];
  const given = entry.items().map(readWindow);
  if (given.length === 0) throw entry.error('is empty. Give a window, or leave the key out.');
  const windows: TimeWindow[] = [];
  for (const [from, to] of given.sort(([a], [b]) => a - b)) {
    const last = windows.at(-1);
    if (last && from <= last[1]) windows[windows.length - 1] = [last[0], Math.max(last[1], to)];
    else windows.push([from, to]);
  }
  entry.limit(windows.length, 'windows', MOST_WINDOWS);
  return windows;
}

export function readSpeed(entry: Entry): number {
  const speed = entry.given?.number() ?? 1;
  if (speed < SLOWEST || speed > FASTEST) throw entry.mustBe(`from ${SLOWEST} to ${FASTEST}`);
  return speed;
}

export const readTimesByType = (entry: Entry): Map<string, number> =>
  new Map(entry.given?.keys().map((type) => [type, entry.at(type).number(MOST_PLACES)]));

/** Reads amounts, which must all have as many numbers as the first. */
export class Amounts {
  private first: { entry: Entry; length: number } | undefined;

  get dimensions(): number {
    return this.first?.length ?? 0;
  }

  /** Empty for one that is left out. */
  read(entry: Entry): number[] {
    const parts = entry.given && !Array.isArray(entry.value) ? [entry] : entry.items();
    if (parts.length === 0) return [];
    const first = (this.first ??= { entry, length: parts.length });
    if (parts.length !== first.length) throw entry.mustBe(`a list of ${first.length}, like ${first.entry.place}`);
    return parts.map((part) => part.number(MOST_PLACES));
  }
}
