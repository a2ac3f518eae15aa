import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { root } from '../cli/support.js';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

/** A tab of Chromium that lasts as long as the test. */
export async function openTab({ skip, onTestFinished }) {
  if (!executablePath && process.env.PLANKILN_REQUIRE_BROWSER)
    throw new Error('chromium is required, but not on PATH.');
  skip(!executablePath, 'chromium is not on PATH');
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  return browser.newPage();
}

/**
 * Serves the built package and `script` from loopback under a strict content security policy, and gives what the
 * script's default export resolves to in Chromium.
 */
export async function runInBrowser({ skip, onTestFinished }, script) {
  const tab = await openTab({ skip, onTestFinished });
  const manifest = JSON.parse(await readFile(join(root, 'package.json'), 'utf8'));
  const imports = { plankiln: '/dist/index.js', 'plankiln/problems': '/dist/problems.js' };
  for (const name of Object.keys(manifest.dependencies)) imports[name] = `/node_modules/${name}/index.js`;
  const page = `<!doctype html><script type="importmap" nonce="map">${JSON.stringify({ imports })}</script>`;
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const body =
      { '/': page, '/script.js': script }[pathname] ?? (await readFile(join(root, pathname)).catch(() => ''));
    response.writeHead(body ? 200 : 404, {
      'Content-Type': pathname === '/' ? 'text/html' : 'text/javascript',
      'Content-Security-Policy': "default-src 'self'; script-src 'self' 'nonce-map' 'wasm-unsafe-eval'",
    });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());

  await tab.goto(`http://127.0.0.1:${server.address().port}/`);
  return tab.evaluate(`import('/script.js').then((module) => module.default)`);
}
