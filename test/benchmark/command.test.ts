import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { cloud, parcelModel, parcels, project } from '../cli/support.js';

const BRIEF = '--moves 300 --warm-up 0s';

test("it compares files, algorithms and back ends on the user's model, and writes three files", () => {
  const { run, path } = project({
    'model.mjs': parcelModel,
    '=1+1': parcels,
    'late.json': { phases: [{ type: 'lateAcceptance', size: 5 }] },
    'tabu.xml': '<solver><localSearch><localSearchType>TABU_SEARCH</localSearchType></localSearch></solver>',
    'known.csv': 'problem,cost\n=1+1,10\n',
  });
  const { status, stdout } = run(
    `benchmark =1+1 --model model.mjs --algorithm default --config late.json --config tabu.xml --backend wasm,js ` +
      `--seeds 1 --known known.csv --out out ${BRIEF}`,
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/late \(js\) +1 +11 +10\.00%/);
  expect(readdirSync(path('out'))).toEqual(['report.html', 'results.json', 'runs.csv']);
  const { configs } = JSON.parse(readFileSync(path('out/results.json'), 'utf8'));
  expect(configs).toEqual(['default', 'late', 'tabu'].flatMap((name) => [`${name} (wasm)`, `${name} (js)`]));
  expect(readFileSync(path('out/runs.csv'), 'utf8')).toContain("\n'=1+1,default (wasm),1,true,11,10,");
  expect(readFileSync(path('out/report.html'), 'utf8')).toContain('Chart.js v');
});

test('files of several families mix, and a failed run is reported while the rest go on', () => {
  const { run } = project({
    'a/cloud.json': cloud(),
    'b/cloud.json': cloud(),
    'two.dat': '1 2 5 4 30 3 20\n2 2 7 4 30 3 20\n',
    'lists.json': { phases: [{ type: 'localSearch', moves: [{ kind: 'twoOpt' }] }] },
    'known.tsv': 'file\tbest\tnote\nb/cloud.json\t40\ntwo.dat#2\t100\nother\tunknown\tnot used\n',
  });
  const { status, stdout, stderr } = run(
    'benchmark a/cloud.json b/cloud.json two.dat --config lists.json --algorithm default ' +
      `--known known.tsv --seeds 1 --format json ${BRIEF}`,
  );
  const { runs } = JSON.parse(stdout);
  expect(runs.filter(({ error }) => !error).map(({ problem, cost, gap }) => [problem, cost, gap])).toEqual([
    ['a/cloud.json', 50, null],
    ['b/cloud.json', 50, 25],
    ['two.dat#1', 30, null],
    ['two.dat#2', 50, 50],
  ]);
  expect(runs[1].error).toContain('"twoOpt", but the model has nothing that it moves');
  expect(stderr).toBe('plankiln: known.tsv has no cost for a/cloud.json and 1 more.\nplankiln: 4 of 8 runs failed.\n');
  expect(status).toBe(1);
});

test('Ctrl-C keeps the runs that were complete', async () => {
  // Only the first problem can be feasible. The calculator says when a search has started on the second.
  const telling = `.calculator(({ parcels }) => {
    if (parcels.length === 3 && parcels.every(({ van }) => van)) console.error('searching');
    return { hard: 0, soft: 0 };
  });`;
  const { start, path } = project({
    'model.mjs': parcelModel.trimEnd().slice(0, -1) + telling,
    'first.json': parcels,
    'second.json': { ...parcels, parcels: [...parcels.parcels, { id: 'third', weight: 1 }] },
    'until.json': { termination: { feasible: true, time: '1h' } },
  });
  const child = start('benchmark first.json second.json --model model.mjs --config until.json --warm-up 0s --out out');
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  const [stdout, [status]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  expect(stdout).toContain('Aborted after 1 of 6 runs.');
  expect(JSON.parse(readFileSync(path('out/results.json'), 'utf8'))).toMatchObject({ complete: false, runs: [{}] });
  expect(status).toBe(0);
});

test.each([
  ['', 2, 'benchmark takes FILE..., but got none'],
  ['in.json in.json', 2, 'in.json is given twice'],
  ['in.json --algorithm default,tabuSerch', 2, 'Did you mean "tabuSearch"?'],
  ['in.json --seeds 0', 2, '--seeds is 0, but must be from 1 to 10000'],
  ['in.json --warm-up 5', 2, '--warm-up is "5", which has no unit'],
  ['in.json --known bare.csv', 1, 'bare.csv:1: the first row must name two columns'],
  ['in.json --known words.csv', 1, 'words.csv:2: the cost of "in.json" is "low"'],
  ['results.json --out .', 2, 'would replace the input results.json'],
])('benchmark %s is refused', (words, code, message) => {
  const { run } = project({
    'in.json': cloud(),
    'results.json': cloud(),
    'bare.csv': 'in.json,50\n',
    'words.csv': 'name,cost\nin.json,low\n',
  });
  const { status, stderr, stdout } = run(`benchmark ${words}`);
  expect(stderr).toContain(message);
  expect([status, stdout]).toEqual([code, '']);
});
