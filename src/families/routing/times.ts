// Times in the benchmark files that go to the fleet model.
import { MOST_PLACES, roundTo } from '../fleet/fleet.js';
import type { TimeWindow } from '../fleet/request.js';
import type { Line } from '../text/line.js';

/** The number, multiplied by `unit`. */
export function readTime(line: Line, word: string | undefined, what: string, unit = 1): number {
  const value = roundTo(line.amount(word, what) * unit, MOST_PLACES + 2);
  if (value === roundTo(value, MOST_PLACES)) return value;
  throw line.error(`${what} is ${word}, which has too many decimal places. Round it.`);
}

export function windowOf(line: Line, ready: string | undefined, due: string | undefined, unit = 1): TimeWindow {
  const window = [readTime(line, ready, 'the ready time', unit), readTime(line, due, 'the due time', unit)] as const;
  if (window[1] < window[0]) throw line.error(`the window from ${ready} to ${due} ends before it starts.`);
  return window;
}
