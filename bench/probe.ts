// One measurement of the built package, in a process of its own: probe.js MEASUREMENT FILE MILLISECONDS
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const MEMORY_SAMPLES = 10;

const [measurement, file = '', limit] = process.argv.slice(2);
const time = Number(limit);
const text = readFileSync(file, 'utf8');

const started = performance.now();
const [{ solve }, { detectFamily }] = await Promise.all([
  import(pathToFileURL('dist/index.js').href) as Promise<typeof import('plankiln')>,
  import(pathToFileURL('dist/problems.js').href) as Promise<typeof import('plankiln/problems')>,
]);
const [{ model, problem }] = detectFamily(text)!.read(text);

const measurements = {
  async firstMove() {
    await solve(model, problem, { termination: { moves: 1 } });
    return [performance.now() - started];
  },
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
