// The same work in this Node and in Chromium: the default search, and WebAssembly against special-purpose JavaScript.
//   npm run bench:hosts -- CHROMIUM_EXECUTABLE
import { build } from 'esbuild';
import { pathToFileURL } from 'node:url';
import { inChromium } from './browser.js';
import { generateCvrp } from './generate/index.js';
import { movesPerSecond } from './portable.js';
import { samples } from './samples.js';
import { DIST, fail, printHeading, printMachine, printRow } from './support.js';

const COMPARED = ['cloud', 'timetabling', 'rostering', 'exams', 'packing'];
const BUNDLE = 'build/bench/compare-anywhere.js';

/** It is sent to the page as text, so it may use nothing from outside. A page has no clock of CPU time. */
async function overSpecial({ url, name }: { url: string; name: string }): Promise<number> {
  const { compare, generated } = (await import(url)) as typeof import('./compare.js');
  const method = { count: 200_000, runs: 7, now: () => performance.now(), timesEngine: false };
  return (await compare(generated[name]!(), method)).overSpecial;
}

async function main(): Promise<void> {
  const executablePath = process.argv[2];
  if (!executablePath) throw new Error('Give the path of Chromium.');
  await build({
    entryPoints: ['bench/compare.ts'],
    bundle: true,
    format: 'esm',
    external: ['node:*'],
    outfile: BUNDLE,
  });
  await inChromium(executablePath, async ({ page, base, version }) => {
    const hosts = [`Node ${process.versions.node}`, `Chromium ${version}`];
    printMachine();
    console.log('Million moves a second in one solve of 3 s.\n');
    printHeading('instance', ...hosts);
    const routing = { name: 'cvrp, size 400', text: generateCvrp(400, 1) };
    for (const { name, text } of [samples.cloud(), samples.timetabling(), samples.rostering(), routing]) {
      const here = await movesPerSecond({ base: DIST, text });
      const there = await page.evaluate(movesPerSecond, { base, text });
      printRow(name, ...[here, there].map((speed) => (speed / 1e6).toFixed(2)));
    }

    console.log('\nWebAssembly over special-purpose JavaScript, in moves a second.\n');
    printHeading('instance', ...hosts);
    await page.route('**/compare.js', (route) => route.fulfill({ path: BUNDLE }));
    for (const name of COMPARED) {
      const here = await overSpecial({ url: pathToFileURL(BUNDLE).href, name });
      const there = await page.evaluate(overSpecial, { url: `${base}/compare.js`, name });
      printRow(name, here.toFixed(2), there.toFixed(2));
    }
  });
}

await main().catch(fail);
