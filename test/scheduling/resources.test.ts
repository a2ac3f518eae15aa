import { expect, test } from 'vitest';
import {
  decimal,
  defineModel,
  describePlan,
  explain,
  id,
  instant,
  int,
  max,
  nullable,
  optimize,
  overload,
  peakLoad,
  ref,
  solve,
  variable,
} from '../../src/index.js';

const project = (horizon = 20) =>
  defineModel({
    cranes: { id: id(), tonnes: nullable(int()) },
    repairs: { crane: ref('cranes'), from: int(), to: int(), tonnes: int() },
    lifts: { id: id(), crane: ref('cranes'), tonnes: int(), length: int(), start: variable({ min: 0, max: horizon }) },
  });
const lift = (id, start, length, tonnes) => ({ id, crane: 'tower', start, length, tonnes });
// The load is 3 in 0-2, 7 in 2-3, 9 in 3-4, 6 in 4-5, 2 in 5-6, and 5 in 6-8.
const lifts = [lift('a', 0, 4, 3), lift('b', 2, 3, 4), lift('c', 3, 3, 2), lift('d', 6, 2, 5)];
const site = { cranes: [{ id: 'tower', tonnes: 5 }], repairs: [], lifts };

const ruleOn = (collect, model = project()) =>
  model.constraints(({ forEach }) => ({
    Rule: forEach('lifts')
      .map(({ crane, start, length, tonnes }) => [{ crane, start, end: start.plus(length), tonnes }])
      .groupBy((use) => [use.crane, collect(use)])
      .penalize('hard', (_, amount) => amount),
  }));
const aboveCapacity = ({ crane, start, end, tonnes }) => overload(start, end, tonnes, crane.tonnes);
const matchOf = (collect, problem = site) => {
  const { score, constraints } = explain(ruleOn(collect), problem);
  return [0 - score.hard, constraints[0].matches[0]?.members.map(({ id }) => id).join('')];
};

test('an overload is the area above the capacity, and names the tasks that run meanwhile', () => {
  expect(matchOf(aboveCapacity)).toEqual([2 + 4 + 1, 'abc']);
  expect(matchOf(({ start, end, tonnes }) => overload(start, end, tonnes, 8))).toEqual([1, 'abc']);
  expect(matchOf(({ start, end }) => overload(start, end))).toEqual([1 + 2 + 1, 'abc']);
});

test('a peak adds heights, and tasks that touch do not overlap', () => {
  expect(matchOf(({ start, end, tonnes }) => peakLoad(start, end, tonnes))).toEqual([9, 'abc']);
  expect(matchOf(({ start, end }) => peakLoad(start, end).where(start.gt(2)))).toEqual([1, 'cd']);
});

test('a null capacity sets no limit', () => {
  expect(matchOf(aboveCapacity, { ...site, cranes: [{ id: 'tower', tonnes: null }] })[0]).toBe(0);
});

test('fixed intervals take capacity away, or with a negative height add to it', () => {
  const model = project().constraints(({ forEach }) => ({
    Crane: forEach('lifts')
      .map(({ crane, start, length, tonnes }) => [crane, start, start.plus(length), tonnes])
      .concat(forEach('repairs').map(({ crane, from, to, tonnes }) => [crane, from, to, tonnes]))
      .groupBy((crane, start, end, tonnes) => [crane, overload(start, end, tonnes, crane.tonnes)])
      .penalize('hard', (_, excess) => excess),
  }));
  const repairs = [
    { crane: 'tower', from: 0, to: 6, tonnes: -3 },
    { crane: 'tower', from: 7, to: 9, tonnes: 2 },
  ];
  expect(explain(model, { ...site, repairs }).score.hard).toBe(-(1 + 2));
});

test('instants count in minutes, rounded up', () => {
  const model = defineModel({
    ovens: { from: instant(), to: instant(), kilowatts: decimal(1), isOn: variable({ min: 1, max: 1 }) },
  }).constraints(({ forEach }) => ({
    Power: forEach('ovens')
      .groupBy(({ from, to, kilowatts }) => [overload(from, to, kilowatts, 4)])
      .penalize('hard', (excess) => excess),
  }));
  const ovens = [
    { from: '2025-03-03T08:00Z', to: '2025-03-03T09:00:01Z', kilowatts: 2.5, isOn: 1 },
    { from: '2025-03-03T08:30Z', to: '2025-03-03T10:00Z', kilowatts: 2, isOn: 1 },
  ];
  expect(explain(model, { ovens }).score.hard).toBe(-15.1);
});

test.each(['wasm', 'js'])('the %s back end chooses a capacity along with the times', async (backend) => {
  const model = defineModel({
    crews: { id: id(), size: variable({ min: 0, max: 9 }) },
    jobs: { crew: ref('crews'), people: int(), start: variable({ min: 0, max: 2 }) },
  }).constraints(({ forEach }) => ({
    Enough: forEach('jobs')
      .groupBy(({ crew, start, people }) => [crew, overload(start, start.plus(2), people, crew.size)])
      .penalize('hard', (_, excess) => excess),
    Wages: forEach('crews').penalize('soft', ({ size }) => size),
  }));
  const problem = { crews: [{ id: 1 }], jobs: [4, 3, 2, 1].map((people) => ({ crew: 1, people })) };
  const { score } = await solve(model, problem, { backend, assertions: 'full', termination: { moves: 5000 } });
  expect(`${score}`).toBe('0hard/-5soft');
});

test('tree search proves the shortest schedule', async () => {
  const model = ruleOn(aboveCapacity, project(9)).constraints(({ forEach }) => ({
    Makespan: forEach('lifts')
      .groupBy(({ start, length }) => [max(start.plus(length))])
      .penalize('soft', (end) => end),
  }));
  // Only a and c fit side by side, so b and d add their lengths to that of a.
  const result = await optimize(model, { ...site, lifts: lifts.map((each) => ({ ...each, start: null })) });
  expect([`${result.score}`, result.status]).toEqual(['0hard/-9soft', 'optimal']);
});

test('the plan shows one aggregate, whatever the horizon', () => {
  expect(describePlan(ruleOn(aboveCapacity, project(1e9)), site)).toMatch(/group .*; overload\(/);
});

test('a capacity that differs within a group is refused, and so is a height without one', () => {
  expect(() => ruleOn(({ start, end, tonnes }) => overload(start, end, 1, tonnes))).toThrow(
    /The capacity of overload\(\).*differs from row to row/,
  );
  expect(() => ruleOn(({ start, end, tonnes }) => overload(start, end, tonnes))).toThrow('needs a capacity');
});
