// Turns weekly hours on a zone's clocks into the breaks between them.
import { ProblemError } from '../errors.js';
import { MINUTE } from '../model/operations.js';
import { describeValue } from '../problem/describe.js';
import { DAY, instantAt, startOfDay, zoneOffset } from '../problem/zone.js';

const MOST_DAYS = 36_600;

/** Days are written as '2025-03-01', and times of day as '06:30'. */
export interface OpeningHours {
  readonly zone: string;
  /** The first and the last day to cover. */
  readonly from: string;
  readonly to: string;
  /** Days run from 1 (Monday) to 7. A shift whose `to` is not after its `from` ends on the next day. */
  readonly shifts: readonly { readonly days: readonly number[]; readonly from: string; readonly to: string }[];
  /** No shift starts on these days. */
  readonly holidays?: readonly string[] | undefined;
}

function refuse(place: string, value: unknown, wanted: string): never {
  throw new ProblemError(`breaksOutside(): ${place} is ${describeValue(value)}, but it must be ${wanted}.`);
}

function dayOf(text: string, place: string): number {
  const midnight = Date.parse(`${text}T00:00Z`);
  const isDay = !Number.isNaN(midnight) && new Date(midnight).toISOString().slice(0, 10) === text;
  return isDay ? midnight : refuse(place, text, 'a day such as "2025-03-01"');
}

function timeOf(text: string, place: string): number {
  const [, hours, minutes] = /^(\d\d?):([0-5]\d)$/.exec(text) ?? [];
  const time = (60 * Number(hours) + Number(minutes)) * MINUTE;
  return time <= DAY ? time : refuse(place, text, 'a time of day such as "06:30"');
}

const listOf = <Item>(list: readonly Item[], place: string): readonly Item[] =>
  Array.isArray(list) ? (list as Item[]) : refuse(place, list, 'an array');

function checkZone(zone: string): void {
  try {
    zoneOffset(String(zone), 0);
  } catch {
    refuse('zone', zone, 'a time zone such as "Europe/Oslo"');
  }
}

/**
 * The nights, weekends and holidays around some shifts, as rows for `calendar`.
 *
 * @example
 * const shifts = [{ days: [1, 2, 3, 4, 5], from: '06:00', to: '22:00' }];
 * const breaks = breaksOutside({ zone: 'Europe/Oslo', from: '2025-05-01', to: '2025-05-31', shifts, holidays: ['2025-05-29'] });
 */
export function breaksOutside({ zone, from, to, shifts, holidays = [] }: OpeningHours): { from: string; to: string }[] {
  checkZone(zone);
  const [first, last] = [dayOf(from, 'from'), dayOf(to, 'to')];
  if (last < first || last - first > MOST_DAYS * DAY) refuse('to', to, `from ${from} to 100 years after it`);
  const closed = new Set(listOf(holidays, 'holidays').map((day, at) => dayOf(day, `holidays[${at}]`)));
  // A time that the clocks skip moves on by as much as they do.
  const instantOf = (clock: number) => instantAt(zone, clock) ?? clock - zoneOffset(zone, clock - DAY);
  const open = listOf(shifts, 'shifts').flatMap((shift, at) => {
    const [start, end] = [timeOf(shift.from, `shifts[${at}].from`), timeOf(shift.to, `shifts[${at}].to`)];
    const stray = listOf(shift.days, `shifts[${at}].days`).findIndex((day) => ![1, 2, 3, 4, 5, 6, 7].includes(day));
    if (stray >= 0) refuse(`shifts[${at}].days[${stray}]`, shift.days[stray], 'from 1 (Monday) to 7');
    const worked: [start: number, end: number][] = [];
    for (let day = first - DAY; day <= last; day += DAY) {
      if (!closed.has(day) && shift.days.includes(new Date(day).getUTCDay() || 7))
        worked.push([instantOf(day + start), instantOf(day + end + (end > start ? 0 : DAY))]);
    }
    return worked;
  });
  const [opening, closing] = [first, last + DAY].map((day) => startOfDay(zone, day) ?? instantOf(day));
  const breaks = [];
  let reached = opening!;
  for (const [start, end] of [...open.sort(([a], [b]) => a - b), [closing!, closing!] as const]) {
    if (start > reached) breaks.push({ from: new Date(reached).toISOString(), to: new Date(start).toISOString() });
    reached = Math.max(reached, end);
  }
  return breaks;
}
