import { expect, test } from 'vitest';
import {
  average,
  connectedRanges,
  consecutive,
  count,
  countDistinct,
  loadBalance,
  max,
  min,
  sum,
} from '../../src/model/index.js';
import { modelNode } from '../../src/model/model.js';
import { total, trace, ward, type Rule } from './support.js';

test.each<[string, Rule, number]>([
  ['forEach leaves out the open shift', (b) => b.forEach('shifts').penalize('soft'), -5],
  ['forEachIncludingUnassigned keeps it', (b) => b.forEachIncludingUnassigned('shifts').reward('soft', 2), 12],
  ['forEachUnassigned has only it', (b) => b.forEachUnassigned('shifts').impact('soft', (shift) => shift.day), 3],
  ['pairs need no condition', (b) => b.forEachPair('nurses').reward('soft'), 3],
  ['pairs with one nurse', (b) => b.forEachPair('shifts', (x, y) => x.nurse.eq(y.nurse)).reward('soft'), 6],
  ['a join needs no condition', (b) => b.forEach('nurses').join('shifts').reward('soft'), 15],
  [
    'ifExists keeps a tuple once',
    (b) =>
      b
        .forEach('nurses')
        .ifExists('shifts', (nurse, shift) => shift.nurse.eq(nurse))
        .reward('soft'),
    2,
  ],
  [
    'ifNotExists finds the idle nurse',
    (b) =>
      b
        .forEach('nurses')
        .ifNotExists('shifts', (nurse, shift) => shift.nurse.eq(nurse))
        .reward('soft', (nurse) => nurse.wage),
    19,
  ],
  [
    'flatten appends each member',
    (b) =>
      b
        .forEach('shifts')
        .flatten((shift) => shift.needs)
        .reward('soft', (shift) => shift.hours),
    8 + 9 + 9,
  ],
  [
    'distinct drops the second shift of a day',
    (b) =>
      b
        .forEach('shifts')
        .map(({ nurse, day }) => [{ nurse, day }])
        .distinct()
        .reward('soft', ({ day }) => day),
    1 + 2 + 5 + 1,
  ],
])('%s', (_, rule, expected) => {
  expect(total(rule)).toBe(expected);
});

// Ann's shifts last 8, 6, 7 and 4 hours. The last two are nights, and two have bonuses: 10 and 5.
const forAnn = (collected) =>
  total(({ forEach }) =>
    forEach('shifts')
      .groupBy((shift) => [shift.nurse, collected(shift)])
      .filter((nurse) => nurse.eq('ann'))
      .reward('soft', (_, value: any) => value),
  );

test.each([
  ['count', () => count(), 4],
  ['sum', (shift) => sum(shift.hours), 25],
  ['countDistinct', (shift) => countDistinct(shift.day), 3],
  ['min and max', (shift) => max(shift.hours).minus(min(shift.hours)), 4],
  ['min and max of instants', (shift) => min(shift.start).hoursUntil(max(shift.end)), 91],
  ['average', (shift) => average(shift.hours), 6.25],
  ['average, leaving out nulls', (shift) => average(shift.bonus), 7.5],
  ['average of some, rounded', (shift) => average(shift.hours).where(shift.night).floor(), 5],
  ['two conditions', (shift) => sum(shift.hours).where(shift.night).where(shift.day.eq(2)), 7],
  ['a collector times a field of the key', (shift) => sum(shift.hours).times(shift.nurse.wage), 512.5],
  ['loadBalance', (shift) => loadBalance(shift.hours), 2.958],
])('collecting: %s', (_, collected, expected) => {
  expect(forAnn(collected)).toBe(expected);
});

test('collectors inside an expression give a groupBy, then a map', () => {
  const { input } = trace(({ forEach }) =>
    forEach('shifts')
      .groupBy((shift) => [sum(shift.hours).plus(shift.day.times(2)), shift.day.times(2), sum(shift.hours)])
      .penalize('soft'),
  );
  expect(input).toMatchObject({
    kind: 'map',
    input: { kind: 'groupBy', keys: [{ operator: 'times' }], collectors: [{ name: 'sum' }] },
    values: [{ operator: 'plus', left: { index: 1 }, right: { index: 0 } }, { index: 0 }, { index: 1 }],
  });
});

test('nested objects are spread into items and rebuilt, on both sides of a join', () => {
  const rule: Rule = ({ forEach }) => {
    const days = forEach('shifts').groupBy(({ nurse, day, hours }) => [{ hours: sum(hours), key: { nurse, day } }]);
    return days
      .join(days, (first, second) => first.key.nurse.eq(second.key.nurse).and(first.key.day.plus(1).eq(second.key.day)))
      .reward('soft', (first, second) => first.hours.times(100).plus(second.hours));
  };
  expect(total(rule)).toBe(813);
  expect(trace(rule).input.items.map(({ kind }) => kind)).toEqual([
    'row',
    'number',
    'number',
    'row',
    'number',
    'number',
  ]);
});

test('complement gives the idle nurse a zero, or the defaults', () => {
  const loads = (forEach) => forEach('shifts').groupBy((shift) => [shift.nurse, { shifts: count() }]);
  const short = (_, { shifts }) => shifts.negated().plus(2).max(0);
  expect(total(({ forEach }) => loads(forEach).complement('nurses').penalize('soft', short))).toBe(-3);
  expect(
    total(({ forEach }) =>
      loads(forEach)
        .complement('nurses', [{ shifts: 0.5 }])
        .penalize('soft', short),
    ),
  ).toBe(-2.5);
  const wage = (nurse) => [{ shifts: nurse.wage }];
  expect(
    total(({ forEach }) =>
      loads(forEach)
        .complement('nurses', wage)
        .reward('soft', (_, { shifts }) => shifts),
    ),
  ).toBe(24);
});

test('concat matches objects by name and numbers by value', () => {
  const rule: Rule = ({ forEach }) =>
    forEach('shifts')
      .map((shift) => [{ nurse: shift.nurse, cost: shift.hours }])
      .concat(forEach('nurses').map((nurse) => [{ cost: nurse.wage, nurse }]))
      .filter(({ nurse }) => nurse.eq('bob'))
      .reward('soft', ({ cost }) => cost);
  expect(total(rule)).toBe(9 + 18.25);
});

const openedForAnn = (collected, open, weight) =>
  total(({ forEach }) =>
    forEach('shifts')
      .filter((shift) => shift.nurse.eq('ann'))
      .groupBy((shift) => [collected(shift)])
      .flatten(open)
      .reward('soft', (_, span) => weight(span)),
  );

test('days 1, 2, 2 and 5 make runs of 2 and 1, with a gap from 3 to 4', () => {
  const days = (shift) => consecutive(shift.day);
  expect(
    openedForAnn(
      days,
      (runs) => runs,
      (run) => run.length.times(run.count),
    ),
  ).toBe(2 * 3 + 1);
  expect(
    openedForAnn(
      days,
      (runs) => runs.gaps(),
      (gap) => gap.first.times(100).plus(gap.last.times(10)).plus(gap.length),
    ),
  ).toBe(342);
});

test('overlapping shifts make one range, measured in minutes', () => {
  const times = (shift) => connectedRanges(shift.start, shift.end);
  expect(
    openedForAnn(
      times,
      (ranges) => ranges,
      (range) => range.length.times(range.peak),
    ),
  ).toBe((8 + 11 * 2 + 4) * 60);
  expect(
    openedForAnn(
      times,
      (ranges) => ranges.gaps(),
      (gap) => gap.length,
    ),
  ).toBe((16 + 52) * 60);
});

test('ranges of numbers take the places of the finer end', () => {
  const halves = (shift) => connectedRanges(shift.day, shift.day.plus(0.5));
  expect(
    openedForAnn(
      halves,
      (ranges) => ranges,
      (range) => range.length,
    ),
  ).toBe(1.5);
});

test('a stream used twice is one node, and its callback runs once', () => {
  let calls = 0;
  const { constraints } = modelNode(
    ward.constraints(({ forEach }) => {
      const nights = forEach('shifts').filter((shift) => (calls++, shift.night));
      return { First: nights.penalize('soft'), Second: nights.reward('hard') };
    }),
  );
  expect(constraints[0].input).toBe(constraints[1].input);
  expect(calls).toBe(1);
});

test('every node is frozen', () => {
  const thawed = (value) =>
    typeof value === 'object' && value !== null
      ? [...(Object.isFrozen(value) ? [] : [value]), ...Object.values(value).flatMap(thawed)]
      : [];
  const constraint = trace(({ forEach }) =>
    forEach('shifts')
      .groupBy((shift) => [shift.nurse, average(shift.hours)])
      .complement('nurses')
      .penalize('soft', (nurse, hours) => hours.times(nurse.wage)),
  );
  expect(thawed(constraint)).toEqual([]);
});
