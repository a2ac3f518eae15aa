import { expect, test } from 'vitest';
import { ProblemError } from '../../src/errors.js';
import { decimal, defineModel, id, int, refs, variable } from '../../src/model/index.js';
import { verify } from '../../src/testing/index.js';
import { delivery, school } from './models.js';

const thrice = { lectures: Array(3).fill({ slot: 'am', room: 'lab' }) };

test('tables, ids and fields that the constraint does not read may be left out', () => {
  expect(verify(school, 'Room clash').given(thrice).penalizesBy(3).penalizes(3).penalizes().rewards(0).count).toBe(3);
});

test('a variable that is neither read nor given does not make a row unassigned', () => {
  const given = { slots: [{ id: 'am', early: true }], lectures: [{ slot: 'am' }, { slot: 'am' }] };
  expect(verify(school, 'Early').given(given).rewardsWith(4).rewards(2).score.soft).toBe(4);
  given.lectures[0].room = 'lab';
  expect(verify(school, 'Early').given(given).score.soft).toBe(2);
});

test('a constraint on unassigned rows sees them', () => {
  expect(verify(school, 'Unplanned').given({ lectures: [{}] }).count).toBe(1);
  expect(verify(school, 'Unplanned').given({ lectures: [{ slot: 'am' }, { slot: null }] }).count).toBe(1);
});

test('shadows are worked out from the lists given', () => {
  const given = {
    vans: [{ route: ['far', 'near'] }],
    visits: [
      { id: 'near', x: 2, due: 5 },
      { id: 'far', x: 6, due: 6 },
    ],
  };
  expect(verify(delivery, 'Late').given(given).penalizesBy(5).matches[0].items[0].id).toBe('near');
});

test('value ranges and parameters are needed only where they are read', () => {
  const model = defineModel({
    parameters: { rate: decimal(1), unused: int() },
    desks: { id: id() },
    guests: {
      likes: refs('desks'),
      desk: variable('desks', { among: 'likes' }),
      most: int(),
      hours: variable({ min: 0, max: 'most' }),
    },
  }).constraints(({ forEach, parameters }) => ({
    Rent: forEach('guests').penalize('soft', (guest) => guest.hours.times(parameters.rate)),
    Seated: forEach('guests').reward('soft'),
  }));
  expect(
    verify(model, 'Rent')
      .given({ parameters: { rate: 0.1 }, guests: [{ hours: 1 }, { hours: 2 }] })
      .penalizesBy(0.3).count,
  ).toBe(2);
  expect(verify(model, 'Seated').given({ guests: [{ desk: 'a' }] }).score.soft).toBe(1);
});

test('a failed check is a plain error that shows the matches', () => {
  const result = verify(school, 'Room clash').given(thrice);
  expect(() => result.penalizesBy(2)).toThrow(
    'Expected "Room clash" to penalize by 2, but found\nRoom clash: -3hard, 3 matches\n  -1hard  lectures "#0", lectures "#1"',
  );
  expect(() => result.rewardsWith(3)).toThrow('to reward with 3');
  expect(() => result.penalizes(1)).toThrow('to penalize 1 match,');
  expect(() => result.rewards()).toThrow('to reward at least 1 match');
  expect(() => result.hasNoImpact()).toThrow('to have no impact');
  expect(() => result.penalizesBy(-3)).toThrow('a number from 0 up');
});

test('no rows have no impact', () => {
  expect(verify(school, 'Seats').given({}).hasNoImpact().penalizesBy(0).count).toBe(0);
});

test('a field that the constraint reads is never made up', () => {
  const given = () =>
    verify(school, 'Seats').given({
      courses: [{ id: 'art', students: 5 }],
      lectures: [{ course: 'art', room: 'lab' }],
    });
  expect(given).toThrow(ProblemError);
  expect(given).toThrow('rooms[0] (id "lab"): seats is missing');
});

test('a misspelt constraint or table is refused', () => {
  expect(() => verify(school, 'Room clsh')).toThrow('Did you mean "Room clash"?');
  expect(() => verify(school, 'Room clash').given({ lecture: [] })).toThrow('Did you mean "lectures"?');
});
