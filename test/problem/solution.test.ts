import { expect, test } from 'vitest';
import {
  bool,
  decimal,
  id,
  indexIn,
  instant,
  int,
  inverseOf,
  listVariable,
  nextIn,
  ownerOf,
  previousIn,
  shadow,
  variable,
} from '../../src/model/index.js';
import { toSolution } from '../../src/problem/solution.js';
import { load, roundTrip } from '../support/load.js';

const digits = { cells: { id: id(), digit: variable({ min: 1, max: 9 }) } };

test('links and inverses come from the lists and variables, whatever the input says', () => {
  const schema = {
    vans: { id: id(), route: listVariable('visits'), backs: inverseOf('visits', 'backup') },
    visits: {
      id: id(),
      backup: variable('vans'),
      rush: variable(bool()),
      van: ownerOf('vans', 'route'),
      previous: previousIn('vans', 'route'),
      next: nextIn('vans', 'route'),
      index: indexIn('vans', 'route'),
    },
  };
  const visits = [
    { id: 'a', backup: 1, rush: false, van: 'stale' },
    { id: 'b', index: {} },
    { id: 'c', backup: 1, rush: true, next: 'a' },
  ];
  expect(roundTrip(schema, { vans: [{ id: 0, route: ['b', 'a'], backs: 5 }, { id: 1 }], visits })).toEqual({
    vans: [
      { id: 0, route: ['b', 'a'], backs: [] },
      { id: 1, route: [], backs: ['a', 'c'] },
    ],
    visits: [
      { id: 'a', backup: 1, rush: false, van: 0, previous: 'b', next: null, index: 1 },
      { id: 'b', backup: null, rush: null, van: 0, previous: null, next: 'a', index: 0 },
      { id: 'c', backup: 1, rush: true, van: null, previous: null, next: null, index: null },
    ],
  });
});

test('shadows are scaled back, and are null until worked out', () => {
  const data = load({ jobs: { end: shadow(decimal(2)) } }, { jobs: [{ end: 'stale' }, {}] });
  const shadows = new Map([['end', Float64Array.of(115, NaN)]]);
  expect(toSolution(data, data.initial)).toEqual({ jobs: [{ end: null }, { end: null }] });
  expect(toSolution(data, new Map([['jobs', { ...data.initial.get('jobs')!, shadows }]]))).toEqual({
    jobs: [{ end: 1.15 }, { end: null }],
  });
});

test('what the schema does not name is carried through, in the order given', () => {
  const json =
    '{"title":"x","cells":[{"note":{"__proto__":[1]},"digit":4,"__proto__":{"a":1},"id":1}],"__proto__":2,"parameters":{"z":1,"size":3}}';
  expect(JSON.stringify(roundTrip({ parameters: { size: int() }, ...digits }, JSON.parse(json)))).toBe(json);
});

test('changing the input or a solution does not reach the next solution', () => {
  const make = () => ({
    meta: { tags: ['x'] },
    shifts: [{ at: new Date(0), crew: [{ name: 'Ann' }], bytes: Uint8Array.of(1) }],
  });
  const problem = make();
  const data = load({ shifts: { at: instant() } }, problem);
  for (const victim of [problem, toSolution(data, data.initial) as typeof problem]) {
    const [shift] = victim.shifts.splice(0);
    victim.meta.tags.pop();
    shift.at.setTime(1);
    shift.crew[0].name = 'Bo';
    shift.bytes[0] = 2;
  }
  expect(toSolution(data, data.initial)).toEqual(make());
});

test('frozen input is enough', () => {
  const problem = Object.freeze({ cells: Object.freeze([Object.freeze({ id: 1 })]) });
  expect(roundTrip(digits, problem)).toEqual({ cells: [{ id: 1, digit: null }] });
});

test('functions and instances of classes are kept by reference', () => {
  const [link, greet] = [new URL('file:///notes'), () => 'hello'];
  const [cell] = roundTrip(digits, { cells: [{ id: 1, link, nested: { greet } }] }).cells;
  expect(cell.link).toBe(link);
  expect(cell.nested.greet).toBe(greet);
});

test('a row may be an instance whose fields are getters', () => {
  class Cell {
    #id = 'a';
    colour = 'red';
    get id() {
      return this.#id;
    }
  }
  expect(roundTrip(digits, { cells: [new Cell()] }).cells).toStrictEqual([{ colour: 'red', id: 'a', digit: null }]);
});

test('circular and very deep values are copied', () => {
  const ring: any = {};
  let head = ring;
  for (let length = 1; length < 30_000; length++) head = { next: head };
  ring.next = head;
  const copy = roundTrip(digits, { cells: [], ring }).ring;
  let length = 1;
  for (let link = copy.next; link !== copy; link = link.next) length++;
  expect([length, copy === ring]).toEqual([30_000, false]);
});
