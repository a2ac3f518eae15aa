import { didYouMean } from '../../model/suggest.js';
import { LimitError, ProblemError, type Id } from '../api.js';
import { MAX_ROWS } from './limits.js';
import { decimalsOf, quote } from './line.js';

type Path = readonly (string | number)[];

function shown(value: unknown): string {
  if (value === undefined) return 'missing';
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** A value inside nested plain data. Its checks throw errors that name the place and the value. */
export class Entry {
  constructor(
    readonly value: unknown,
    private readonly path: Path = [],
  ) {}

  /** As in `jobs[3].service`. */
  get place(): string {
    const steps = this.path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`));
    return steps.join('').slice(1) || 'the request';
  }

  error(cause: string): ProblemError {
    return Object.assign(new ProblemError(`${this.place} ${cause}`), { path: this.path });
  }

  mustBe(expected: string): ProblemError {
    return this.error(`is ${shown(this.value)}, but must be ${expected}.`);
  }

  limit(size: number, what: string, limit = MAX_ROWS): void {
    if (size > limit) throw new LimitError(`${this.place} has ${size} ${what}, more than the limit of ${limit}.`);
  }

  /** This entry, unless it is null or left out: `entry.given?.number() ?? 0`. */
  get given(): this | undefined {
    return this.value === undefined || this.value === null ? undefined : this;
  }

  at(key: string | number): Entry {
    const holder = this.value as Record<string | number, unknown> | null | undefined;
    return new Entry(holder && Object.hasOwn(holder, key) ? holder[key] : undefined, [...this.path, key]);
  }

  /** Another value that stands for this one, at the same place. */
  as(value: unknown): Entry {
    return new Entry(value, this.path);
  }

  keys(): string[] {
    if (typeof this.value !== 'object' || !this.value || Array.isArray(this.value)) throw this.mustBe('an object');
    return Object.keys(this.value);
  }

  /** The fields of an object. Any key but these and `tolerated` is refused, since it might change the rules. */
  fields<const Key extends string>(known: readonly Key[], tolerated: readonly string[] = []): Record<Key, Entry> {
    for (const key of this.keys()) {
      if ((known as readonly string[]).includes(key) || tolerated.includes(key) || !this.at(key).given) continue;
      const hint = didYouMean(key, known) || ` The keys here are ${known.join(', ')}.`;
      throw this.at(key).error(`is not supported, and may change the rules.${hint}`);
    }
    return Object.fromEntries(known.map((key) => [key, this.at(key)])) as Record<Key, Entry>;
  }

  /** A list that is left out is empty. */
  items(): Entry[] {
    if (!this.given) return [];
    if (!Array.isArray(this.value)) throw this.mustBe('a list');
    this.limit(this.value.length, 'items');
    return Array.from(this.value, (_, index) => this.at(index));
  }

  /** A number that is not negative, with at most so many decimal places. */
  number(places = Infinity): number {
    const { value } = this;
    if (typeof value !== 'number' || !(value >= 0)) throw this.mustBe('a number from 0 up');
    if (value > Number.MAX_SAFE_INTEGER) throw this.mustBe('below 2^53');
    if (decimalsOf([value]) <= places) return value;
    throw this.mustBe(places === 0 ? 'a whole number' : `rounded to at most ${places} decimal places`);
  }

  integer(max = Infinity): number {
    const value = this.number(0);
    if (value > max) throw this.mustBe(`from 0 to ${max}`);
    return value;
  }

  text(): string {
    if (typeof this.value !== 'string') throw this.mustBe('a string');
    return this.value;
  }

  flag(): boolean {
    if (typeof this.value !== 'boolean') throw this.mustBe('true or false');
    return this.value;
  }

  id(): Id {
    if (typeof this.value !== 'string' && !Number.isFinite(this.value)) throw this.mustBe('a string or a number');
    return this.value as Id;
  }

  /** Notes that this entry holds a name, which no other may hold. */
  claim(taken: Map<string, Entry>, name = String(this.value)): void {
    const first = taken.get(name);
    if (first) throw this.error(`is ${shown(this.value)}, and so is ${first.place}. Each must differ.`);
    taken.set(name, this);
  }
}
