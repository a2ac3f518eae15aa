// The default search on the same instances in this Node and in Chromium.
//   npm run bench:hosts -- CHROMIUM_EXECUTABLE
import { inChromium } from './browser.js';
import { generateCvrp } from './generate/index.js';
import { movesPerSecond } from './portable.js';
import { samples } from './samples.js';
import { DIST, fail, printHeading, printMachine, printRow } from './support.js';

async function main(): Promise<void> {
  const executablePath = process.argv[2];
  if (!executablePath) throw new Error('Give the path of Chromium.');
  await inChromium(executablePath, async ({ page, base, version }) => {
    printMachine();
    console.log('Million moves a second in one solve of 3 s.\n');
    printHeading('instance', `Node ${process.versions.node}`, `Chromium ${version}`);
    const routing = { name: 'cvrp, size 400', text: generateCvrp(400, 1) };
    for (const { name, text } of [samples.cloud(), samples.timetabling(), samples.rostering(), routing]) {
      const here = await movesPerSecond({ base: DIST, text });
      const there = await page.evaluate(movesPerSecond, { base, text });
      printRow(name, ...[here, there].map((speed) => (speed / 1e6).toFixed(2)));
    }
  });
}

await main().catch(fail);
