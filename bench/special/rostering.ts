// Rostering scored by code that knows nothing else. The hard level is priced first, cheapest rules first.
import type { Dataset } from '../../src/problem/dataset.js';
import { CHANGE, MOVE_SIZE, type Replayer } from '../replay.js';
import { codes, lists, numbers, positive } from './columns.js';

/** Values are shifts counted from 1, and 0 is a day off. Rows stand by employee and then day, as the reader gives them. */
export class RosteringScorer implements Replayer {
  private readonly days: number;
  private readonly values: number;
  private readonly words: number;
  private readonly typicalMinutes: number;
  private readonly employeeOf: Int32Array;
  private readonly dayOff: Int32Array;
  /** By row: where the weekend that it is part of stands in `weekendShifts`, or -1. */
  private readonly weekendOf: Int32Array;
  private readonly minutesOf: Int32Array;
  private readonly limits: Record<'maxMinutes' | 'minMinutes' | 'maxWeekends', Int32Array>;
  /** By two values; by row and value; by employee, working or not, whether it touches an end, and length. */
  private readonly forbidden: Uint8Array;
  private readonly wishes: Int32Array;
  private readonly stretchPenalty: Int16Array;
  /** By day and value. */
  private readonly underWeight: Int32Array;
  private readonly overWeight: Int32Array;

  private readonly valueOf: Int32Array;
  /** By employee: a bit for each day worked. */
  private readonly worked: Int32Array;
  /** Shifts minus their limit, by employee and value; staff minus the need, by day and value. */
  private readonly surplus: Int32Array;
  private readonly cover: Int32Array;
  private readonly minutes: Int32Array;
  private readonly weekendShifts: Int32Array;
  private readonly weekends: Int32Array;
  private hard = 0;
  private soft = 0;

  constructor(private readonly data: Dataset) {
    const ofEmployee = (field: string) => numbers(data, 'employees', field);
    const days = (this.days = numbers(data, 'parameters', 'days')[0]!);
    this.typicalMinutes = numbers(data, 'parameters', 'typicalShiftMinutes')[0]!;
    this.minutesOf = Int32Array.of(0, ...numbers(data, 'shifts', 'minutes'));
    const values = (this.values = this.minutesOf.length);
    this.words = (days >> 5) + 1;
    this.employeeOf = numbers(data, 'assignments', 'employee');
    this.dayOff = numbers(data, 'assignments', 'dayOff');
    const [rows, weeks] = [this.employeeOf.length, numbers(data, 'assignments', 'week')];
    this.weekendOf = numbers(data, 'assignments', 'weekend').map((is, row) =>
      is ? this.employeeOf[row]! * days + weeks[row]! : -1,
    );
    this.limits = {
      maxMinutes: ofEmployee('maxMinutes'),
      minMinutes: ofEmployee('minMinutes'),
      maxWeekends: ofEmployee('maxWeekends'),
    };
    this.forbidden = new Uint8Array(values * values);
    const { starts, items } = lists(data, 'shifts', 'notFollowedBy');
    for (let value = 1; value < values; value++)
      for (const next of items.subarray(starts[value - 1], starts[value]))
        this.forbidden[value * values + next + 1] = 1;
    this.wishes = new Int32Array(rows * values);
    for (const table of ['onRequests', 'offRequests']) {
      const [employee, day, shift] = ['employee', 'day', 'shift'].map((field) => numbers(data, table, field));
      numbers(data, table, 'weight').forEach((weight, at) => {
        for (let value = 0; value < values; value++)
          if ((value === shift![at]! + 1) === (table === 'offRequests'))
            this.wishes[(employee![at]! * days + day![at]!) * values + value]! += weight;
      });
    }
    const [maxRun, minRun, minRest] = [ofEmployee('maxRun'), ofEmployee('minRun'), ofEmployee('minRest')];
    this.stretchPenalty = new Int16Array(maxRun.length * 4 * (days + 1)).map((_, at) => {
      const [length, kind] = [at % (days + 1), Math.floor(at / (days + 1))];
      const [employee, works, isAtEnd] = [kind >> 2, kind & 2, kind & 1];
      const tooShort = isAtEnd || length === 0 ? 0 : positive((works ? minRun : minRest)[employee]! - length);
      return tooShort + (works ? positive(length - maxRun[employee]!) : 0);
    });
    this.underWeight = this.byCover('underWeight');
    this.overWeight = this.byCover('overWeight');
    this.valueOf = new Int32Array(rows);
    this.worked = new Int32Array(maxRun.length * this.words);
    this.surplus = new Int32Array(maxRun.length * values);
    this.cover = new Int32Array(days * values);
    this.minutes = new Int32Array(maxRun.length);
    this.weekendShifts = new Int32Array(rows);
    this.weekends = new Int32Array(maxRun.length);
  }

  private byCover(field: string): Int32Array {
    const [day, shift] = [numbers(this.data, 'covers', 'day'), numbers(this.data, 'covers', 'shift')];
    const table = new Int32Array(this.days * this.values);
    numbers(this.data, 'covers', field).forEach(
      (value, at) => (table[day[at]! * this.values + shift[at]! + 1] = value),
    );
    return table;
  }

  /** Starts from the empty roster. */
  reset(): void {
    const { values, data } = this;
    for (const counts of [this.valueOf, this.worked, this.minutes, this.weekendShifts, this.weekends]) counts.fill(0);
    this.surplus.fill(-2 * this.days);
    numbers(data, 'employees', 'maxShifts').forEach(
      (most, at) => (this.surplus[at + Math.floor(at / (values - 1)) + 1] = -most),
    );
    this.cover.set(this.byCover('required').map((required) => -required));
    this.hard = this.minutes.reduce((total, _, employee) => total + this.minutePenalty(employee, 0), 0);
    this.soft = this.cover.reduce((total, staff, at) => total - staff * this.underWeight[at]!, 0);
    codes(data, 'assignments', 'shift').forEach((shift, row) => {
      this.soft += this.wishes[row * values]!;
      if (shift < 0) return;
      this.hard += this.priceHard(row, 0, shift + 1, Infinity);
      this.soft += this.priceSoft(row, 0, shift + 1);
      this.set(row, 0, shift + 1);
    });
  }

  penalties(): number[] {
    return [this.hard, this.soft];
  }

  replay(moves: Int32Array): void {
    const { valueOf } = this;
    for (let at = 0; at < moves.length; at += MOVE_SIZE) {
      const row = moves[at + 1]!;
      const from = valueOf[row]!;
      if (moves[at] === CHANGE) this.change(row, from, moves[at + 3]! + 1);
      else this.swap(row, moves[at + 2]!, from, valueOf[moves[at + 2]!]!);
    }
  }

  private change(row: number, from: number, to: number): void {
    if (from === to) return;
    const hard = this.priceHard(row, from, to, this.hard);
    if (hard > 0) return;
    const soft = this.priceSoft(row, from, to);
    if (hard === 0 && soft > 0) return;
    this.hard += hard;
    this.soft += soft;
    this.set(row, from, to);
  }

  private swap(a: number, b: number, from: number, to: number): void {
    if (from === to) return;
    // For two employees, neither half can mend what the other breaks.
    const isOne = this.employeeOf[a] === this.employeeOf[b];
    const most = isOne ? 1 << 29 : this.hard;
    let hard = this.priceHard(a, from, to, most);
    if (hard > most) return;
    if (!isOne && (hard += this.priceHard(b, to, from, most)) > 0) return;
    let soft = this.priceSoft(a, from, to);
    this.set(a, from, to);
    if (isOne) hard += this.priceHard(b, to, from, most);
    soft += this.priceSoft(b, to, from);
    if (hard > 0 || (hard === 0 && soft > 0)) return this.set(a, to, from);
    this.hard += hard;
    this.soft += soft;
    this.set(b, to, from);
  }

  /** Stops once the amount has passed `most`. */
  private priceHard(row: number, from: number, to: number, most: number): number {
    const { days, values, forbidden, surplus, minutesOf, valueOf } = this;
    const employee = this.employeeOf[row]!;
    const day = row - employee * days;
    const before = day > 0 ? valueOf[row - 1]! * values : 0;
    const after = day + 1 < days ? valueOf[row + 1]! : 0;
    const minutes = this.minutes[employee]!;
    const step = +(to !== 0) - +(from !== 0);
    let hard =
      forbidden[before + to]! -
      forbidden[before + from]! +
      forbidden[to * values + after]! -
      forbidden[from * values + after]! +
      +(surplus[employee * values + to]! >= 0) -
      +(surplus[employee * values + from]! > 0) +
      step * this.dayOff[row]! +
      this.minutePenalty(employee, minutes + minutesOf[to]! - minutesOf[from]!) -
      this.minutePenalty(employee, minutes);
    if (step === 0 || hard > most) return hard;
    const weekend = this.weekendOf[row]!;
    if (weekend >= 0 && this.weekendShifts[weekend] === +(step < 0)) {
      const over = this.weekends[employee]! - this.limits.maxWeekends[employee]!;
      hard += positive(over + step) - positive(over);
    }
    return hard + step * this.penaltyOfWorking(employee, day);
  }

  private minutePenalty(employee: number, minutes: number): number {
    const missed =
      positive(minutes - this.limits.maxMinutes[employee]!) + positive(this.limits.minMinutes[employee]! - minutes);
    return missed === 0 ? 0 : ((missed + this.typicalMinutes - 1) / this.typicalMinutes) | 0;
  }

  /** How much more the runs and rests cost with this day worked than with it free. */
  private penaltyOfWorking(employee: number, day: number): number {
    const { days, worked, stretchPenalty } = this;
    const base = employee * this.words;
    const worksBefore = day > 0 ? (worked[base + ((day - 1) >> 5)]! >>> (day - 1)) & 1 : 0;
    const worksAfter = (worked[base + ((day + 1) >> 5)]! >>> (day + 1)) & 1;
    let word = day >> 5;
    let bits = (worked[base + word]! ^ -worksBefore) & ~(-1 << day);
    while (bits === 0 && word > 0) bits = worked[base + --word]! ^ -worksBefore;
    const first = (word << 5) + 32 - Math.clz32(bits);
    word = day >> 5;
    bits = (worked[base + word]! ^ -worksAfter) & (-2 << day);
    while (bits === 0 && word + 1 < this.words) bits = worked[base + ++word]! ^ -worksAfter;
    const end = bits === 0 ? days : Math.min(days, (word << 5) + 31 - Math.clz32(bits & -bits));
    const lower = day - first;
    const upper = end - day - 1;
    const atStart = +(first === 0);
    const atEnd = +(end === days);
    const width = days + 1;
    const table = 4 * employee * width;
    const ofLower = stretchPenalty[table + (2 * worksBefore + atStart) * width + lower]!;
    const ofUpper = stretchPenalty[table + (2 * worksAfter + atEnd) * width + upper]!;
    const isFirst = +(day === 0);
    const isLast = +(day === days - 1);
    const run =
      (2 + ((worksBefore & atStart) | (worksAfter & atEnd) | isFirst | isLast)) * width +
      1 +
      (lower & -worksBefore) +
      (upper & -worksAfter);
    const rest =
      ((~worksBefore & atStart) | (~worksAfter & atEnd) | isFirst | isLast) * width +
      1 +
      (lower & (worksBefore - 1)) +
      (upper & (worksAfter - 1));
    return (
      stretchPenalty[table + run]! -
      stretchPenalty[table + rest]! +
      (1 - 2 * worksBefore) * ofLower +
      (1 - 2 * worksAfter) * ofUpper
    );
  }

  private priceSoft(row: number, from: number, to: number): number {
    const { values, wishes, cover, underWeight, overWeight } = this;
    const day = (row - this.employeeOf[row]! * this.days) * values;
    const entered = cover[day + to]! < 0 ? -underWeight[day + to]! : overWeight[day + to]!;
    const left = cover[day + from]! > 0 ? -overWeight[day + from]! : underWeight[day + from]!;
    return wishes[row * values + to]! - wishes[row * values + from]! + entered + left;
  }

  private set(row: number, from: number, to: number): void {
    const { values, surplus, cover } = this;
    const employee = this.employeeOf[row]!;
    const day = row - employee * this.days;
    this.valueOf[row] = to;
    surplus[employee * values + from]!--;
    surplus[employee * values + to]!++;
    cover[day * values + from]!--;
    cover[day * values + to]!++;
    this.minutes[employee]! += this.minutesOf[to]! - this.minutesOf[from]!;
    const step = +(to !== 0) - +(from !== 0);
    if (step === 0) return;
    this.worked[employee * this.words + (day >> 5)]! ^= 1 << day;
    const weekend = this.weekendOf[row]!;
    if (weekend >= 0 && (this.weekendShifts[weekend]! += step) === +(step > 0)) this.weekends[employee]! += step;
  }
}
