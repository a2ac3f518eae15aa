import { expect, test } from 'vitest';
import { checkAgreement, seedsToRun } from '../support/agreement.js';
import { missingFrom, tagsIn } from '../support/coverage.js';
import { randomModel } from '../support/random-model.js';

const { seeds, isFullRun } = seedsToRun(40);
const tags = new Set<string>();
const refused: number[] = [];

test.each(seeds)(
  'scores and shadows agree with the naive evaluator on list model %i',
  async (seed) => {
    const plan = await checkAgreement(randomModel(seed, { lists: true }), ['js', 'wasm']);
    if (!plan) return void refused.push(seed);
    tagsIn([plan.shadows, plan.constraints], ['kind', 'recursive', 'name'], tags);
  },
  600_000,
);

test.runIf(isFullRun)('few list models are refused as past a limit', () => {
  expect(refused.length, `refused: ${refused}`).toBeLessThan(seeds.length * 0.05);
});

test.runIf(isFullRun)('the shadows include recurrences, cycles and every way to reach another row', () => {
  expect(missingFrom(tags, { kind: 'cell former lists members holders', recursive: 'true false' })).toEqual([]);
  expect(tags).toContain('name:Shadow cycle');
});
