import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { cli, cloud, parcelModel, parcels, project, root } from './support.js';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

test.each(['wasm', 'js'])(
  'a detected family is solved on the %s back end, with one JSON object as output',
  (backend) => {
    const { run, path } = project({ 'in.json': cloud() });
    const { status, stdout, stderr } = run(
      `solve in.json --moves 20000 --seed 1 --backend ${backend} --out out.json --json`,
    );
    expect([status, stderr]).toEqual([0, '']);
    const report = JSON.parse(stdout);
    expect(report).toMatchObject({
      family: 'cloud',
      score: '0hard/-50soft',
      feasible: true,
      cost: 50,
      reason: 'move limit',
    });
    expect(report.moves).toBeGreaterThanOrEqual(20000);
    expect(report.movesPerSecond).toBe(Math.round(report.moves / report.seconds));
    expect(readJson(path('out.json')).processList.map((process) => process.computer)).toEqual([2, 2, 2]);
  },
);

test("a user's model is solved, and each constraint's score is shown", () => {
  const { run, path } = project({ 'in.json': parcels, 'model.mjs': parcelModel });
  const { stdout } = run('solve in.json --model model.mjs --moves 1000 --out out.json');
  expect(stdout).toMatch(/Postage +soft +2 +0hard\/-11soft/);
  expect(stdout).toContain('Score 0hard/-11soft (feasible)\nCost 11\n');
  expect(readJson(path('out.json')).parcels.map((parcel) => parcel.van)).toEqual(['cheap', 'dear']);
});

test('the sample of npm start has a feasible programme', () => {
  const words = 'solve examples/conference.json --model examples/conference.js --moves 200000 --json'.split(' ');
  const { stdout } = spawnSync(process.execPath, [cli, ...words], { cwd: root, encoding: 'utf8' });
  expect(JSON.parse(stdout).feasible).toBe(true);
});

test('every instance of a file is solved, however short its share of the time, and the costs are summed', () => {
  // Capacity 5: weights 2 and 3 give 7. Capacity 4: weight 4 gives 9.
  const { run, path } = project({ sacks: '1 3 5 2 3 3 4 4 5\n2 2 4 4 9 1 2\n' });
  const report = JSON.parse(run('solve sacks --problem knapsack --time 1ms --out out --json').stdout);
  expect(report).toMatchObject({ score: '0hard/16soft', cost: 16, instances: [{ cost: 7 }, { cost: 9 }] });
  expect(readFileSync(path('out'), 'utf8')).toBe('1 3 7 1 1 0\n2 2 9 1 0\n');
  expect(run('explain sacks out').stdout).toContain('Cost 16, summed over 2 instances');
});

test('--rounding chooses how edges are measured', () => {
  // The sides are 1, 1 and 1.41.
  const { run } = project({
    'in.tsp':
      'NAME: corner\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 0\n3 0 1\nEOF\n',
  });
  const cost = (option) => JSON.parse(run(`solve in.tsp --moves 100 --json ${option}`).stdout).cost;
  expect([cost(''), cost('--rounding ceil'), cost('--rounding tenths')]).toEqual([3, 4, 3.4]);
});

test('--out replaces the target of a link, keeps its mode and leaves no draft', () => {
  const { run, path, folder } = project({ 'in.json': cloud(), 'old.json': 'old' });
  chmodSync(path('old.json'), 0o640);
  symlinkSync('old.json', path('link.json'));
  run('solve in.json --moves 1000 --out link.json');
  expect(readJson(path('old.json')).processList).toHaveLength(3);
  expect(statSync(path('old.json')).mode & 0o777).toBe(0o640);
  expect(lstatSync(path('link.json')).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder).sort()).toEqual(['in.json', 'link.json', 'node_modules', 'old.json']);
});

test('a terminal shows progress, and Ctrl-C writes the best solution and erases the line', async () => {
  const numbers = Array.from({ length: 30 }, (_, index) => index);
  const { start, path } = project({
    'in.json': { vans: numbers.map((id) => ({ id, rate: id })), parcels: numbers.map((id) => ({ id, weight: id })) },
    'model.mjs': `${parcelModel} process.stderr.isTTY = true; process.env.TERM = 'xterm';`,
  });
  const child = start('solve in.json --model model.mjs --time 50s --out out.json --json');
  const [output, closed] = [text(child.stdout), once(child, 'close')];
  let drawn = '';
  for await (const chunk of child.stderr) {
    drawn += chunk;
    if (!child.killed && /localSearch {2}0hard\/-\d+soft {2}[\d,]+ moves\/s/.test(drawn)) child.kill('SIGINT');
  }
  expect(await closed).toEqual([0, null]);
  expect(drawn.endsWith('\r\x1b[2K')).toBe(true);
  expect(JSON.parse(await output)).toMatchObject({ reason: 'aborted', feasible: true });
  expect(new Set(readJson(path('out.json')).parcels.map((parcel) => parcel.van))).toEqual(new Set(numbers));
});
