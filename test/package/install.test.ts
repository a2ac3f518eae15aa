import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { folderWith, parcelModel, parcels } from '../cli/support.js';
import { copyCheckout, install, PATIENCE, run, tarball, tool } from './support.js';

vi.setConfig(PATIENCE);

const program = `
import { solve } from 'plankiln';
import { families } from 'plankiln/problems';
import 'plankiln/testing';
import model from './model.mjs';
const { score } = await solve(model, ${JSON.stringify(parcels)}, { termination: { moves: 1000 } });
console.log(String(score), families.has('cloud'));
`;

const typed = `
import { defineModel, id, solve, variable } from 'plankiln';
const model = defineModel({ vans: { id: id() }, parcels: { id: id(), van: variable('vans') } });
// @ts-expect-error the parcels are missing
await solve(model, { vans: [] });
`;

async function expectToWork(specifier) {
  const user = folderWith({ 'in.json': parcels, 'model.mjs': parcelModel, 'program.mjs': program, 'typed.mts': typed });
  await install(user, specifier);
  expect(await run(user, process.execPath, 'program.mjs')).toBe('0hard/-11soft true\n');
  const command = join(user, 'node_modules/.bin/plankiln');
  const report = await run(user, command, ...'solve in.json --model model.mjs --moves 1000 --json'.split(' '));
  expect(JSON.parse(report).cost).toBe(11);
  const compilers = ['assemblyscript', 'binaryen', 'typescript', 'esbuild'];
  expect(compilers.filter((name) => existsSync(join(user, 'node_modules', name)))).toEqual([]);
  return user;
}

test('installed from a tarball, the import, the types and the command work', async () => {
  const user = await expectToWork(await tarball());
  expect(await run(user, tool('tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'typed.mts')).toBe('');
});

test('installed from a git URL, the package builds itself and works', async ({ skip }) => {
  skip(!process.env.CI, 'it installs every tool and builds from scratch; set CI=1 to run it');
  const copy = folderWith();
  copyCheckout(copy, ['dist']);
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  const git = (...words) => run(copy, 'git', ...settings.flatMap((setting) => ['-c', setting]), ...words);
  await git('init');
  await git('add', '.');
  await git('commit', '--quiet', '--message', 'Snapshot');
  await expectToWork(`git+${pathToFileURL(copy)}`);
});
