import { test } from 'vitest';
import { checkAgreement, seedsToRun } from '../support/agreement.js';
import { randomShapes } from '../support/random-shapes.js';

test.each(seedsToRun(34).seeds)('the specialised stages agree with the naive evaluator on shapes %i', async (seed) => {
  await checkAgreement(randomShapes(seed), ['wasm']);
});
