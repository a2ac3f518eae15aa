import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { typeErrors } from '../support/typecheck.js';

test('directors and calculators are typed by the schema', { timeout: 120_000 }, () => {
  expect(typeErrors([fileURLToPath(new URL('types.ts', import.meta.url))])).toEqual([]);
});
