// How soon a solve starts, how closely it keeps its time limit, and whether its memory stays flat.
//   npm run bench:latency -- [FILE...] [--runs N] [--seconds N] [--chromium EXECUTABLE]
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { inChromium } from './browser.js';
import { firstMove } from './portable.js';
import type { Measurement } from './probe.js';
import { samples } from './samples.js';
import { fail, median, positiveInteger, printHeading, printMachine, printRow, readSource } from './support.js';

const PROBLEM_FILE = 'build/bench/problem';
const TIME_LIMITS = [200, 1000];

function probe(measurement: Measurement, milliseconds = 0): number[] {
  const words = ['build/bench/probe.js', measurement, PROBLEM_FILE, `${milliseconds}`];
  return JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8' })) as number[];
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      runs: { type: 'string', default: '7' },
      seconds: { type: 'string', default: '30' },
      chromium: { type: 'string' },
    },
  });
  const runs = positiveInteger('runs', values.runs);
  const seconds = positiveInteger('seconds', values.seconds);
  const summary = (times: number[]) =>
    `median ${median(times).toFixed(1)} ms, best ${Math.min(...times).toFixed(1)}, worst ${Math.max(...times).toFixed(1)} of ${runs}`;
  const repeated = (measurement: Measurement, milliseconds?: number) =>
    summary(Array.from({ length: runs }, () => probe(measurement, milliseconds)).flat());

  const sources = positionals.length > 0 ? positionals.map(readSource) : [samples.timetabling()];
  printMachine();
  printHeading('instance', 'measurement', 'result');
  for (const { name, text } of sources) {
    writeFileSync(PROBLEM_FILE, text);
    printRow(name, 'import, read and solve for one move', repeated('firstMove'));
    if (values.chromium) {
      const times: number[] = [];
      while (times.length < runs)
        await inChromium(
          values.chromium,
          async ({ page, base }) => void times.push(await page.evaluate(firstMove, { base, text })),
        );
      printRow(name, 'the same in a new Chromium', summary(times));
    }
    for (const limit of TIME_LIMITS) printRow(name, `overshoot of a ${limit} ms limit`, repeated('overshoot', limit));
    printRow(
      name,
      `resident MB, evenly over ${seconds} s`,
      probe('memory', 1000 * seconds)
        .map(Math.round)
        .join(', '),
    );
  }
}

await main().catch(fail);
