import { expect, test } from 'vitest';
import { total, trace } from './support.js';

/** The value of an expression for one shift, with -999 for null. */
const valueAt = (shiftId, expression) =>
  total(({ forEach, parameters }) =>
    forEach('shifts')
      .filter((shift) => shift.id.eq(shiftId))
      .reward('soft', (shift) => expression(shift, parameters).orElse(-999)),
  );

const holdsAt = (shiftId, condition) => valueAt(shiftId, (shift) => condition(shift).choose(1, 0));
const weightOf = (expression) => trace(({ forEach }) => forEach('shifts').penalize('soft', expression)).weight;

// Shift 3 lasts 7 hours, and Ann earns 20.50.
test.each([
  ['plus', (shift) => shift.hours.plus(0.25), 7.25],
  ['minus and abs', (shift) => shift.hours.minus(shift.nurse.wage).abs(), 13.5],
  ['times', (shift) => shift.nurse.wage.times(1.5), 30.75],
  ['negated', (shift) => shift.nurse.wage.negated(), -20.5],
  ['remainder', (shift) => shift.hours.remainder(2.5), 2],
  ['min and max', (shift) => shift.hours.min(6.5).max(1), 6.5],
  ['dividedBy', (shift) => shift.hours.dividedBy(6), 1.1667],
  ['dividedBy zero', (shift) => shift.hours.dividedBy(0), -999],
  ['sqrt', (shift) => shift.hours.sqrt(), 2.6458],
  ['floor', (shift) => shift.nurse.wage.negated().floor(), -21],
  ['ceil', (shift) => shift.nurse.wage.ceil(), 21],
  ['round', (shift) => shift.nurse.wage.times(0.15).round(2), 3.08],
  ['choose', (shift) => shift.night.choose(0.5, shift.hours), 0.5],
  ['a parameter', (shift, parameters) => parameters.limit.minus(shift.hours), 13],
  ['a matrix', (shift) => shift.nurse.friction.at(shift.nurse), 0],
  ['the size of an inverse', (shift) => shift.nurse.shifts.size(), 4],
])('%s gives the value worked out by arithmetic', (_, expression, expected) => {
  expect(valueAt(3, expression)).toBe(expected);
});

test('a quotient or root that is rounded directly is rounded once', () => {
  // 7 / 7.0001 is 0.99998..., which is 1.0000 at four places.
  expect(valueAt(3, (shift) => shift.hours.dividedBy(7.0001).floor())).toBe(0);
  expect(valueAt(3, (shift) => shift.hours.dividedBy(7.0001).plus(0).floor())).toBe(1);
  expect(valueAt(3, (shift) => shift.hours.sqrt().floor(6))).toBe(2.645751);
});

test('a second rounding starts from the first', () => {
  expect(valueAt(3, (shift) => shift.hours.dividedBy(2).floor().ceil(1))).toBe(3);
});

test('a literal becomes a whole number with as few places as it needs', () => {
  expect(weightOf(0.5)).toEqual({ kind: 'constant', value: 5, type: { kind: 'number', places: 1 } });
  expect(weightOf(() => 0.1 + 0.2)).toMatchObject({ value: 3, type: { places: 1 } });
  expect(weightOf(-1.005)).toMatchObject({ value: -1005, type: { places: 3 } });
  expect(weightOf(2 ** 53 - 1)).toMatchObject({ value: 2 ** 53 - 1, type: { places: 0 } });
});

test('a sum has the places of its finer operand, and a product those of both', () => {
  expect(weightOf((shift) => shift.nurse.wage.plus(0.5)).type).toEqual({ kind: 'number', places: 2 });
  expect(weightOf((shift) => shift.nurse.wage.times(0.5)).type).toEqual({ kind: 'number', places: 3 });
});

test('a null travels up to orElse', () => {
  expect(valueAt(2, (shift) => shift.bonus.plus(1))).toBe(-999);
  expect(holdsAt(2, (shift) => shift.bonus.isNull())).toBe(1);
  expect(holdsAt(2, (shift) => shift.bonus.gt(0).orElse(false))).toBe(0);
});

test('a row or its id compares with a literal id, numeric or not', () => {
  expect(holdsAt(3, (shift) => shift.nurse.id.eq('ann').and(shift.nurse.ne('bob')))).toBe(1);
  expect(holdsAt(3, (shift) => shift.eq(3).and(shift.id.eq('3')))).toBe(1);
  expect(holdsAt(3, (shift) => shift.eq(4))).toBe(0);
});

test('sets are tested for members and against each other', () => {
  expect(holdsAt(1, (shift) => shift.nurse.skills.containsAll(shift.needs))).toBe(1);
  expect(holdsAt(5, (shift) => shift.nurse.skills.containsAll(shift.needs))).toBe(0);
  expect(holdsAt(5, (shift) => shift.nurse.skills.intersects(shift.needs))).toBe(1);
  expect(holdsAt(5, (shift) => shift.nurse.shifts.contains(shift))).toBe(1);
});

// Shift 4 starts at 03:00 UTC on Tuesday 5 March 2024, which is 22:00 on Monday in New York, and lasts 4 hours.
test.each([
  ['weekday', (shift) => shift.start.weekday(), 1],
  ['day', (shift) => shift.start.day(), Date.UTC(2024, 2, 4) / 86_400_000],
  ['hour', (shift) => shift.start.hour(), 22],
  ['plusMinutes', (shift) => shift.start.plusMinutes(75).minute(), 15],
  ['minutesUntil', (shift) => shift.start.plusMinutes(0.5).minutesUntil(shift.end), 239],
  ['hoursUntil', (shift) => shift.start.plusMinutes(20).hoursUntil(shift.end), 3.6667],
  ['a string constant', (shift) => shift.start.hoursUntil('2024-03-05T00:00-05:00'), 2],
  ['a Date constant', (shift) => shift.start.max(new Date('2024-03-05T04:00Z')).hour(), 23],
  ['the zone of the other operand', (shift) => shift.end.max(shift.start).hour(), 2],
])('instants: %s', (_, expression, expected) => {
  expect(valueAt(4, expression)).toBe(expected);
});

test('precompute gives plain rows to plain JavaScript, and null for a null row', () => {
  const wages = total(({ forEachIncludingUnassigned, precompute }) =>
    forEachIncludingUnassigned('shifts').reward('soft', (shift) =>
      precompute([shift.nurse, shift], (nurse, { hours }) => nurse.team.length * hours).orElse(1000),
    ),
  );
  expect(wages).toBe(3 * 34 + 1000);
});

test('an expression over parameters may be built once and used in several callbacks', () => {
  const score = total(({ forEach, parameters }) => {
    const { strict } = parameters;
    const half = parameters.limit.dividedBy(2);
    return forEach('shifts')
      .filter((shift) => strict.and(shift.hours.plus(2).gte(half)))
      .penalize('soft', half);
  });
  expect(score).toBe(-20);
});
