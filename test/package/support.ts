// The package as a user gets it. Everything happens in copies, so the checkout's dist/ and node_modules/ stay untouched.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { root } from '../cli/support.js';

/** These tests run whole tool chains. The limit only ends a hang. */
export const PATIENCE = { testTimeout: 600_000, hookTimeout: 600_000 };

// `npm test` describes this checkout in variables that would mislead an npm run elsewhere, and NODE_ENV=test a bundler.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|NODE_ENV)/i.test(name),
  ),
);

export async function run(cwd, program, ...words) {
  try {
    return (await promisify(execFile)(program, words, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export const tool = (name) => join(root, 'node_modules/.bin', name);

export function install(folder, specifier) {
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  return run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', specifier);
}

export function copyCheckout(folder, without) {
  for (const name of readdirSync(root)) {
    if (!['.git', 'node_modules', 'build', ...without].includes(name)) {
      cpSync(join(root, name), join(folder, name), { recursive: true });
    }
  }
}

async function pack(path) {
  const copy = mkdtempSync(join(tmpdir(), 'plankiln-'));
  try {
    copyCheckout(copy, []);
    // npm 10 runs `prepare` in spite of --ignore-scripts, and would install and build all over again.
    await run(copy, 'npm', 'pkg', 'delete', 'scripts.prepare');
    const name = (await run(copy, 'npm', 'pack', '--ignore-scripts', '--silent')).trim();
    // Another test file may be looking for it, and must not find half of it.
    cpSync(join(copy, name), `${path}.${process.pid}`);
    renameSync(`${path}.${process.pid}`, path);
  } finally {
    rmSync(copy, { recursive: true });
  }
}

/** The path of the tarball of the present build, which all test files share. */
export async function tarball() {
  const types = join(root, 'dist/types/index.d.ts');
  if (!existsSync(types)) throw new Error('These tests need a whole build, types included. Run `npm run build`.');
  const build = createHash('sha1')
    .update(readFileSync(join(root, 'package.json')))
    .update(`${statSync(types).mtimeMs}`);
  const path = join(root, 'build/packed', `${build.digest('hex')}.tgz`);
  mkdirSync(join(root, 'build/packed'), { recursive: true });
  if (!existsSync(path)) await pack(path);
  return path;
}
