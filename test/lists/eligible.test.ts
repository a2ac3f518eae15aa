// A one-row hard constraint on an element's owner narrows the owners that the default phases try.
import { expect, test } from 'vitest';
import * as p from '../../src/index.js';

const model = p
  .defineModel({
    lathes: { id: p.id(), queue: p.listVariable('parts') },
    parts: {
      id: p.id(),
      able: p.refs('lathes'),
      minutes: p.int(),
      lathe: p.ownerOf('lathes', 'queue', { among: 'able' }),
      previous: p.previousIn('lathes', 'queue'),
      end: p.shadow(p.int()),
    },
  })
  .shadows(() => ({ parts: { end: ({ previous, minutes }) => previous.end.orElse(0).plus(minutes) } }))
  .constraints(({ forEach }) => ({ Waiting: forEach('parts').penalize('soft', ({ end }) => end.times(end)) }));

const lathes = Array.from({ length: 20 }, (_, id) => ({ id }));
const parts = Array.from({ length: 60 }, (_, id) => ({ id, able: [id % 20, (id + 1) % 20], minutes: 1 + (id % 3) }));

test('construction tries only the eligible owners', async () => {
  expect(p.describePlan(model, { lathes, parts })).toMatch(/lathes\.queue: narrowed by .* from 1200 values to 120/);
  const { score, stats } = await p.solve(model, { lathes, parts }, { phases: [{ type: 'construction' }] });
  expect(score.feasible).toBe(true);
  expect(stats.moves).toBeLessThan(60 * 10);
});

test('the search spends its moves on them, and reaches the best', async () => {
  const config = { termination: { moves: 60_000 }, assertions: 'step' as const };
  // Each lathe does one part of each length, shortest first.
  expect(`${(await p.solve(model, { lathes, parts }, config)).score}`).toBe(`0hard/-${20 * (1 + 9 + 36)}soft`);
});
