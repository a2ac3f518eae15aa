import { describe, expect, test } from 'vitest';
import { LimitError } from '../../src/errors.js';
import { id, int, listVariable, nullable, pinned, pinnedPrefix, ref, refs, variable } from '../../src/model/index.js';
import { countUnassigned } from '../../src/problem/solution.js';
import { load } from '../support/load.js';

describe('variables', () => {
  const schemaWith = (allowUnassigned: boolean) => ({
    rooms: { id: id() },
    courses: { id: id(), rooms: refs('rooms') },
    lectures: { course: nullable(ref('courses')), room: variable('rooms', { among: 'course.rooms', allowUnassigned }) },
  });
  const problemWith = (...lectures: object[]) => ({
    rooms: [{ id: 'a' }, { id: 'b' }, { id: 'c' }],
    courses: [
      { id: 'art', rooms: ['c', 'a'] },
      { id: 'gym', rooms: [] },
    ],
    lectures,
  });

  test('among follows its path, and a null on the way permits nothing', () => {
    const data = load(schemaWith(true), problemWith({ course: 'gym' }, { course: 'art', room: 'c' }, { course: null }));
    expect(data.tables.get('lectures')!.variables.get('room')!.permitted).toEqual({
      kind: 'lists',
      starts: Int32Array.of(0, 0, 2, 2),
      items: Int32Array.of(0, 2),
    });
    expect([...data.initial.get('lectures')!.variables.get('room')!]).toEqual([-1, 2, -1]);
    expect(countUnassigned(data, data.initial)).toBe(0);
  });

  test('a value outside among is refused', () => {
    expect(() => load(schemaWith(false), problemWith({ course: 'art', room: 'b' }))).toThrow(
      'lectures[0]: room is "b", but that is not in course.rooms.',
    );
  });

  test('a required variable that is permitted nothing is refused', () => {
    expect(() => load(schemaWith(false), problemWith({ course: 'gym' }))).toThrow(
      'lectures[0]: room needs a value from rooms, but course.rooms is empty.',
    );
  });

  const ranged = { jobs: { from: int(), to: int(), start: variable({ min: 'from', max: 'to' }) } };

  test('a range by fields is coded from its least bound', () => {
    const data = load(ranged, {
      jobs: [
        { from: 5, to: 9, start: 6 },
        { from: -2, to: 0 },
      ],
    });
    expect(data.tables.get('jobs')!.variables.get('start')).toMatchObject({
      codes: 12,
      offset: -2,
      permitted: { low: Int32Array.of(7, 0), high: Int32Array.of(11, 2) },
    });
    expect([...data.initial.get('jobs')!.variables.get('start')!]).toEqual([8, -1]);
    expect(countUnassigned(data, data.initial)).toBe(1);
  });

  test.each([
    [{ from: 5, to: 9, start: 4 }, 'start is 4, but that is not in the range 5 to 9'],
    [{ from: 5, to: 9, start: 2 ** 32 + 5 }, 'not in the range 5 to 9'],
    [{ from: 5, to: 4 }, 'start needs a value, but the range 5 to 4 is empty'],
    [{ from: 5, to: 9, start: 6.5 }, 'start is 6.5, but it must be a whole number'],
  ])('a value that its range cannot hold is refused: %j', (job, message) => {
    expect(() => load(ranged, { jobs: [job] })).toThrow(message);
  });

  test('a range may hold 2^31 - 1 integers and no more', () => {
    const data = load(ranged, { jobs: [{ from: 1, to: 2 ** 31 - 1 }] });
    expect(data.tables.get('jobs')!.variables.get('start')!.codes).toBe(2 ** 31 - 1);
    expect(() => load(ranged, { jobs: [{ from: 0, to: 2 ** 31 - 1 }] })).toThrow(LimitError);
  });

  test('a pin covers the variable it names, or all of them', () => {
    const digit = variable({ min: 0, max: 9 }, { allowUnassigned: true });
    const schema = { cells: { x: digit, y: digit, fixed: pinned(), fixedY: pinned('y') } };
    const { variables } = load(schema, { cells: [{ fixed: true }, { fixedY: true }, {}] }).tables.get('cells')!;
    expect([...variables.values()].map((column) => [...column.pinned])).toEqual([
      [1, 0, 0],
      [1, 1, 0],
    ]);
  });
});

describe('lists', () => {
  const schema = {
    visits: { id: id() },
    vans: { id: id(), route: listVariable('visits'), done: pinnedPrefix('route'), parked: pinned() },
  };
  const visits = ['a', 'b', 'c', 'd', 'e'].map((name) => ({ id: name }));

  test('a prefix or a whole list can be pinned, and elements in no list count as unassigned', () => {
    const vans = [{ id: 1, route: ['b', 'a'], done: 1 }, { id: 2, route: ['c', 'd'], parked: true }, { id: 3 }];
    const data = load(schema, { visits, vans });
    expect(data.tables.get('vans')!.lists.get('route')).toEqual({
      pinnedPrefix: Int32Array.of(1, 2, 0),
      closed: Uint8Array.of(0, 1, 0),
    });
    expect(countUnassigned(data, data.initial)).toBe(1);
  });

  test.each([
    [
      [
        { id: 1, route: ['b', 'a'] },
        { id: 2, route: ['a'] },
      ],
      'vans[1] (id 2): route[0] is "a", but that is already route[1] of vans[0] (id 1)',
    ],
    [[{ id: 1, route: ['a', 'a'] }], 'route[1] is "a", but that is already route[0]'],
    [[{ id: 1, route: ['nowhere'] }], 'visits has no such id'],
    [[{ id: 1, route: ['a'], done: 2 }], 'done is 2, but it must be from 0 to 1, the length of route'],
    [[], 'vans is empty'],
  ])('lists that cannot be are refused: %j', (vans, message) => {
    expect(() => load(schema, { visits, vans })).toThrow(message);
  });
});
