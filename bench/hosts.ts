// The default search on the same instances in this Node and in Chromium.
//   npm run bench:hosts -- CHROMIUM_EXECUTABLE
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { generateCvrp } from './generate/index.js';
import { samples } from './samples.js';
import { fail, printHeading, printMachine, printRow } from './support.js';

/** The page's requests are answered from dist/ before they reach a socket. */
const ORIGIN = 'http://127.0.0.1';

/** It is sent to the page as text, so it may use nothing from outside. */
async function movesPerSecond({ base, text }: { base: string; text: string }): Promise<number> {
  const { solve } = (await import(`${base}/index.js`)) as typeof import('plankiln');
  const { detectFamily } = (await import(`${base}/problems.js`)) as typeof import('plankiln/problems');
  const [{ model, problem }] = detectFamily(text)!.read(text);
  return (await solve(model, problem, { termination: { time: '3s' } })).stats.movesPerSecond;
}

async function main(): Promise<void> {
  const executablePath = process.argv[2];
  if (!executablePath) throw new Error('Give the path of Chromium.');
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage();
    await page.route('**', (route) => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill(
        pathname.endsWith('.js') ? { path: `dist${pathname}` } : { contentType: 'text/html', body: '' },
      );
    });
    await page.goto(ORIGIN);
    printMachine();
    console.log('Million moves a second in one solve of 3 s.\n');
    printHeading('instance', `Node ${process.versions.node}`, `Chromium ${browser.version()}`);
    const routing = { name: 'cvrp, size 400', text: generateCvrp(400, 1) };
    for (const { name, text } of [samples.cloud(), samples.timetabling(), samples.rostering(), routing]) {
      const here = await movesPerSecond({ base: pathToFileURL('dist').href, text });
      const there = await page.evaluate(movesPerSecond, { base: ORIGIN, text });
      printRow(name, ...[here, there].map((speed) => (speed / 1e6).toFixed(2)));
    }
  } finally {
    await browser.close();
  }
}

await main().catch(fail);
