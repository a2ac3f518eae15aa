// Runs the comparison, or what the results file still lacks of it. The README lists the options.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { fail, inBuild, inProject, inSources, readJson } from './places.js';
import { appendResult, readResults, resultsOption } from './results.js';
import { expectedSeconds, keyOf, MARKS, OURS, schedule } from './schedule.js';

function readOptions() {
  const { values } = parseArgs({
    options: {
      jobs: { type: 'string', default: '1' },
      seeds: { type: 'string', default: '3' },
      longest: { type: 'string', default: '60' },
      only: { type: 'string' },
      side: { type: 'string' },
      full: { type: 'boolean', default: false },
      'dry-run': { type: 'boolean', default: false },
      results: resultsOption,
    },
  });
  const checked = (name, pattern, expected) => {
    if (values[name] === undefined || pattern.test(values[name])) return values[name];
    throw new Error(`--${name} is "${values[name]}", but must be ${expected}.`);
  };
  const count = (name) => Number(checked(name, /^[1-9]\d{0,2}$/, 'a whole number from 1 to 999'));
  return {
    ...values,
    jobs: count('jobs'),
    seeds: count('seeds'),
    longest: Number(checked('longest', new RegExp(`^(${MARKS.join('|')})$`), `one of ${MARKS.join(', ')}`)),
    side: checked('side', /^(peers|ours)$/, 'peers or ours'),
    only: values.only?.split(',') ?? [],
  };
}

/** Our version names the build, so that a change to the engine repeats our runs and no peer's. */
function ourBuild() {
  if (!existsSync(inProject('dist', 'index.js'))) throw new Error('Build plankiln first: npm run build.');
  const hash = createHash('sha256');
  const files = readdirSync(inProject('dist'), { recursive: true }).filter((name) => name.endsWith('.js'));
  for (const name of files.sort()) hash.update(readFileSync(inProject('dist', name)));
  const { version } = readJson(inProject('package.json'));
  return {
    version: `${version} (build ${hash.digest('hex').slice(0, 8)}), Node ${process.versions.node}`,
    command: [process.execPath, inSources('plankiln.js')],
  };
}

function readBestKnown(data) {
  const rows = readFileSync(join(data, 'manifest.tsv'), 'utf8').split('\n');
  return new Map(rows.map((row) => row.split('\t')).map(([file, value]) => [file, parseFloat(value)]));
}

function summary({ claims, movesPerSecond }) {
  const costs = claims.map(({ hard, cost }) => (hard > 0 ? `${cost} (${hard} hard)` : cost)).join(', ');
  return [costs || 'no solution', ...(movesPerSecond ? [`${movesPerSecond} moves/s`] : [])].join(', ');
}

async function main() {
  const options = readOptions();
  const { jobs } = options;
  const installed = inBuild('installed.json');
  const solvers = { ...(existsSync(installed) && readJson(installed)), [OURS]: ourBuild() };
  const wanted = schedule(options);
  const absent = new Set(wanted.map(({ solver }) => solver).filter((solver) => !solvers[solver]));
  if (absent.size > 0) fail(new Error(`Not installed: ${[...absent].join(', ')}. Run node bench/peers/install.js.`));

  const hardware = `${cpus()[0]?.model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}`;
  const identify = (run) => `${keyOf(run)} ${run.version} ${run.hardware}`;
  const done = new Set(readResults(options.results).map(identify));
  const queue = wanted
    .filter(({ solver }) => solvers[solver])
    .map((run) => ({ ...run, version: solvers[run.solver].version, hardware, jobs }))
    .filter((run) => !done.has(identify(run)));
  const total = queue.length;
  const minutes = queue.reduce((sum, run) => sum + expectedSeconds(run), 0) / 60 / jobs;
  console.log(`${total} runs to do, ${jobs} at a time: about ${minutes.toFixed(1)} minutes.`);
  if (options['dry-run']) return;

  if (!process.env.PLANKILN_DATA) throw new Error('Set PLANKILN_DATA to the folder of instances.');
  const data = resolve(process.env.PLANKILN_DATA);
  const bestKnown = readBestKnown(data);
  const { execute } = await import('./execute.js');
  let ended = 0;
  const lane = async () => {
    for (let run; (run = queue.shift());) {
      const name = `${run.solver}, ${run.mode}, ${run.instance}, ${run.marks.at(-1)} s, seed ${run.seed}`;
      try {
        const outcome = await execute(run, solvers[run.solver].command, data);
        appendResult(options.results, { ...run, bestKnown: bestKnown.get(run.instance), ...outcome });
        console.log(`${++ended}/${total} ${name}: ${summary(outcome)}`);
      } catch (error) {
        fail(new Error(`${++ended}/${total} ${name} failed: ${error.message}`));
      }
    }
  };
  await Promise.all(Array.from({ length: jobs }, lane));
}

await main().catch(fail);
