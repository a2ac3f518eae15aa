// Prints the solution file of plankiln's default search: plankiln.js SECONDS SEED FILE
import { readFileSync } from 'node:fs';
import { solve } from 'plankiln';
import { detectFamily } from 'plankiln/problems';

const [limit, seed, path] = process.argv.slice(2);
const text = readFileSync(path, 'utf8');
const [{ model, problem, write }] = detectFamily(text).read(text);
const started = performance.now();
const { solution, score } = await solve(model, problem, { termination: { time: `${limit}s` }, seed: Number(seed) });
const seconds = (performance.now() - started) / 1000;
console.log(JSON.stringify({ seconds, text: write(solution, score) }));
