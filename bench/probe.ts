// One measurement of the built package, in a process of its own: probe.js MEASUREMENT FILE MILLISECONDS
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { firstMove } from './portable.js';

const MEMORY_SAMPLES = 10;

const [measurement, file = '', limit] = process.argv.slice(2);
const time = Number(limit);
const text = readFileSync(file, 'utf8');

const base = pathToFileURL('dist').href;
// Only this measurement must come before the import.
const startUp = measurement === 'firstMove' ? await firstMove({ base, text }) : NaN;
const { solve } = (await import(`${base}/index.js`)) as typeof import('plankiln');
const { detectFamily } = (await import(`${base}/problems.js`)) as typeof import('plankiln/problems');
const [{ model, problem }] = detectFamily(text)!.read(text);

const measurements = {
  firstMove: async () => [startUp],
  async overshoot() {
    const called = performance.now();
    await solve(model, problem, { termination: { time } });
    return [performance.now() - called - time];
  },
  async memory() {
    const megabytes: number[] = [];
    const timer = setInterval(() => megabytes.push(process.memoryUsage.rss() / 2 ** 20), time / MEMORY_SAMPLES);
    await solve(model, problem, { termination: { time } });
    clearInterval(timer);
    return megabytes;
  },
};

export type Measurement = keyof typeof measurements;

console.log(JSON.stringify(await measurements[measurement as Measurement]()));
