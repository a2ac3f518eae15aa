// The installed tarball in Chromium and Firefox, as a plain module and through each bundler with its default settings.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import webpack from 'webpack';
import { parcelModel, parcels } from '../cli/support.js';
import { install, PATIENCE, tarball } from '../package/support.js';
import { openFirefoxTab, openTab, POLICY, serve, visit } from './support.js';

vi.setConfig(PATIENCE);

const root = mkdtempSync(join(tmpdir(), 'plankiln-'));
afterAll(() => rmSync(root, { recursive: true }));

const sources = {
  'index.js': readFileSync(new URL('app/index.js', import.meta.url), 'utf8'),
  'own-worker.js': readFileSync(new URL('app/own-worker.js', import.meta.url), 'utf8'),
  'model.js': parcelModel,
  'problem.js': `export default ${JSON.stringify(parcels)};`,
};

function writePage(folder, script) {
  writeFileSync(join(folder, 'index.html'), `<!doctype html><output></output><script ${script}></script>`);
}

let installed;

/** Lays the app out in the one project that has the tarball installed. */
async function writeApp(rewrite = (source) => source) {
  await (installed ??= tarball().then((path) => install(root, path)));
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  mkdirSync(join(root, 'src'), { recursive: true });
  for (const [name, source] of Object.entries(sources)) writeFileSync(join(root, 'src', name), rewrite(source));
  writePage(root, 'type="module" src="/src/index.js"');
}

async function expectToWork(page, url) {
  const { complaints, workers } = await visit(page, url);
  const output = () => page.$eval('output', ({ textContent }) => textContent);
  // A script that fails to load shows nothing, and its complaint says why.
  while (complaints.length === 0 && !(await output())) await sleep(50);
  expect(complaints).toEqual([]);
  const best = '0hard/-11soft cheap,dear';
  expect(JSON.parse(await output())).toEqual({
    isolated: false,
    page: best,
    explained: [0, 2],
    stopped: { reason: 'aborted', feasible: true },
    knapsack: '0hard/14soft', // Weights 4 and 6, for 9 and 5.
    seed: 7,
    tables: 'id,weight,van\nheavy,5,cheap\nlight,2,dear\n',
    atOnce: '0hard/-11soft',
    manager: [best, best],
    ownWorker: '0hard/-11soft',
  });
  expect(workers).toHaveLength(3);
}

const openTabs = async (context) => [await openTab(context), await openFirefoxTab(context)];

async function expectAllToWork(pages, url) {
  for (const page of pages) await expectToWork(page, url);
}

test('a plain module page imports the files as they are, with no import map', async (context) => {
  const pages = await openTabs(context);
  const toPath = (_, entry = '/index') => `'/node_modules/plankiln/dist${entry}.js'`;
  await writeApp((source) => source.replace(/'plankiln(\/\w+)?'/g, toPath));
  await expectAllToWork(pages, await serve(root));
});

test("Vite's development server needs no settings", async (context) => {
  const pages = await openTabs(context);
  await writeApp();
  const headers = { 'Content-Security-Policy': POLICY };
  const server = await vite.createServer({ root, logLevel: 'warn', server: { host: '127.0.0.1', port: 0, headers } });
  onTestFinished(() => server.close());
  await expectAllToWork(pages, (await server.listen()).resolvedUrls.local[0]);
});

test("Vite's build needs no settings", async (context) => {
  const pages = await openTabs(context);
  await writeApp();
  await vite.build({ root, logLevel: 'error' });
  await expectAllToWork(pages, await serve(join(root, 'dist')));
});

/** Terser takes most of this file's time. The workers' chunks repeat the code of main.js, so it is told that they are done. */
function minifyMainAlone({ hooks }) {
  hooks.thisCompilation.tap('test', (compilation) =>
    compilation.hooks.processAssets.tap('test', (assets) => {
      for (const name of Object.keys(assets))
        if (name !== 'main.js') compilation.updateAsset(name, (source) => source, { minimized: true });
    }),
  );
}

test('webpack needs no settings', async (context) => {
  const pages = await openTabs(context);
  await writeApp();
  const output = { path: join(root, 'dist') };
  const stats = await promisify(webpack)({ context: root, mode: 'production', output, plugins: [minifyMainAlone] });
  const { errors, warnings } = stats.compilation;
  // Its advice on file sizes is no fault.
  expect([...errors, ...warnings].map(String).filter((text) => !/size limit|performance rec/.test(text))).toEqual([]);
  writePage(join(root, 'dist'), 'src="/main.js"');
  await expectAllToWork(pages, await serve(join(root, 'dist')));
});

for (const splitting of [false, true]) {
  test(`esbuild needs the worker as an entry point, ${splitting ? 'with' : 'without'} splitting`, async (context) => {
    const pages = await openTabs(context);
    await writeApp();
    const entryPoints = { index: 'src/index.js', 'own-worker': 'src/own-worker.js', worker: 'plankiln/worker' };
    const settings = { entryPoints, bundle: true, format: 'esm', outdir: 'dist', splitting };
    expect((await esbuild.build({ absWorkingDir: root, ...settings })).warnings).toEqual([]);
    writePage(join(root, 'dist'), 'type="module" src="/index.js"');
    await expectAllToWork(pages, await serve(join(root, 'dist')));
  });
}
