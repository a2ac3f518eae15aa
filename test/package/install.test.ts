import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { folderWith, parcelModel, parcels, root } from '../cli/support.js';

const INSTALL_TIMEOUT = 600_000;

// `npm test` describes this checkout in variables that would mislead an npm run elsewhere.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/i.test(name)),
);

async function run(cwd, program, ...words) {
  return (await promisify(execFile)(program, words, { cwd, env })).stdout;
}

/** The working tree without what git ignores. Builds happen there, and never under the other tests. */
async function copyOfCheckout() {
  const copy = folderWith();
  const ignored = ['.git', 'node_modules', 'dist', 'build'];
  for (const name of readdirSync(root).filter((name) => !ignored.includes(name))) {
    cpSync(join(root, name), join(copy, name), { recursive: true });
  }
  return copy;
}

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
  const user = folderWith({
    'package.json': { private: true },
    'in.json': parcels,
    'model.mjs': parcelModel,
    'program.mjs': program,
    'typed.mts': typed,
  });
  await run(user, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', specifier);
  expect(await run(user, process.execPath, 'program.mjs')).toBe('0hard/-11soft true\n');
  const command = join(user, 'node_modules/.bin/plankiln');
  const report = await run(user, command, ...'solve in.json --model model.mjs --moves 1000 --json'.split(' '));
  expect(JSON.parse(report).cost).toBe(11);
  const compilers = ['assemblyscript', 'binaryen', 'typescript', 'esbuild'];
  expect(compilers.filter((name) => existsSync(join(user, 'node_modules', name)))).toEqual([]);
  return user;
}

test('installed from a tarball, the import, the types and the command work', { timeout: INSTALL_TIMEOUT }, async () => {
  const copy = await copyOfCheckout();
  cpSync(join(root, 'dist'), join(copy, 'dist'), { recursive: true });
  await run(copy, 'npm', 'pack', '--ignore-scripts');
  const user = await expectToWork(
    join(
      copy,
      readdirSync(copy).find((name) => name.endsWith('.tgz')),
    ),
  );
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  expect(await run(user, process.execPath, tsc, '--noEmit', '--strict', '--module', 'nodenext', 'typed.mts')).toBe('');
});

test('installed from a git URL, the package builds itself and works', { timeout: INSTALL_TIMEOUT }, async () => {
  const copy = await copyOfCheckout();
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  const git = (...words) => run(copy, 'git', ...settings.flatMap((setting) => ['-c', setting]), ...words);
  await git('init');
  await git('add', '.');
  await git('commit', '--quiet', '--message', 'Snapshot');
  await expectToWork(`git+${pathToFileURL(copy)}`);
});
