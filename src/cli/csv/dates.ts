// Turns dates as spreadsheets write them into ISO 8601, which the loader then checks.
import { Misfit } from '../../problem/cells.js';

export type DateOrder = 'dmy' | 'mdy';

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})(?!\d)/;
const NAMED_MONTH = /^(?:(\d\d?)[- ]([a-z]{3,9})|([a-z]{3,9})\.? (\d\d?)),?[- ](\d{4})(?!\d)/i;
const TIME = /^(?:T|,?\s+)(\d\d?)(:\d\d(?::\d\d(?:[.,]\d+)?)?)\s*(?:([ap])m)?\s*(Z|UTC|[+-][\d:]+)?$/i;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');

/** The order of the first date that can be read in one way only. */
export function orderShownBy(cells: Iterable<string>): DateOrder | undefined {
  for (const cell of cells) {
    const [, first, , second] = YEAR_LAST.exec(cell) ?? [];
    if (Number(first) > 12 !== Number(second) > 12) return Number(first) > 12 ? 'dmy' : 'mdy';
  }
  return undefined;
}

export function parseDate(cell: string, order: DateOrder | undefined): string {
  const date = dateOf(cell, order);
  const rest = cell.slice(date?.length);
  const time = TIME.exec(rest);
  if (!date || (rest && !time)) {
    throw new Misfit('it must be a date with its whole year, such as 2024-03-09 or 2024-03-09 22:00.');
  }
  const day = `${date.year}-${twoDigits(date.month)}-${twoDigits(date.day)}`;
  if (!time) return day;
  const [, hour, minutes, half, offset = ''] = time;
  if (half && Number(hour) > 12) throw new Misfit('there is no such time of day.');
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour;
  return `${day}T${twoDigits(hours)}${minutes}${offset.replace(/UTC/i, 'Z')}`;
}

const twoDigits = (number: string | number | undefined) => String(number).padStart(2, '0');

function dateOf(cell: string, order: DateOrder | undefined) {
  const iso = YEAR_FIRST.exec(cell);
  if (iso) return { length: iso[0].length, year: iso[1], month: iso[3], day: iso[4] };

  const named = NAMED_MONTH.exec(cell);
  if (named) {
    const name = (named[2] ?? named[3]!).toLowerCase();
    const month = MONTHS.findIndex((candidate) => candidate.startsWith(name)) + 1;
    return month ? { length: named[0].length, year: named[5], month, day: named[1] ?? named[4] } : undefined;
  }

  const [whole, first, , second, year] = YEAR_LAST.exec(cell) ?? [];
  if (!whole) return undefined;
  if (!order && Number(first) !== Number(second)) {
    throw new Misfit(
      'that is ambiguous: nothing shows whether the day or the month comes first.\n' +
        'Write it as year-month-day, or give --dates dmy or --dates mdy.',
    );
  }
  const [day, month] = order === 'mdy' ? [second, first] : [first, second];
  return { length: whole.length, year, month, day };
}
