import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cloud, parcelModel, parcels, project, root } from './support.js';

const files = {
  'in.json': cloud(),
  'parcels.json': parcels,
  'fraction.json': { ...parcels, parcels: [parcels.parcels[0], { id: 'light', weight: 1.5 }] },
  'broken.json': '{\n  "vans": [],\n  "parcels": [oops]\n}',
  'model.mjs': parcelModel,
  'nameless.mjs': 'export const model = 1;',
  'syntax.mjs': '\nconst = 1;',
  'throws.mjs': '\n\nnull.field;',
  prose: 'Dear solver,\n',
  empty: '',
  'short.tsp': 'NAME: a\nTYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 x 0\nEOF\n',
};

test.each([
  ['', 2, /Name a command/],
  ['slove in.json', 2, /no command "slove".*Did you mean "solve"/],
  ['solve', 2, /solve takes FILE, but got none/],
  ['solve in.json --tiem 1s', 2, /no option --tiem.*"--time"/],
  ['solve in.json --out --json', 2, /--out needs a value/],
  ['solve in.json --time 10', 2, /no unit. Write 10s/],
  ['solve in.json --time soon', 2, /--time.*soon/],
  ['solve in.json --moves -5', 2, /--moves is "-5"/],
  ['solve in.json --problem clod', 2, /Did you mean "cloud"/],
  ['solve in.json --problem cloud --model model.mjs', 2, /--problem is for the built-in families/],
  ['solve in.json --time 1h --out in.json', 2, /would replace the input/],
  ['solve in.json --time 1h --out missing/out.json', 1, /Cannot write missing\/out.json: no such file/],
  ['solve in.json --time 1h --out .', 1, /it is a folder/],
  ['solve missing.json', 1, /Cannot read missing.json: no such file/],
  ['solve empty', 1, /empty:1: the file is empty/],
  ['solve prose', 1, /prose:1: .*--problem/],
  ['solve short.tsp', 1, /short.tsp:7: .*"x"/],
  ['solve broken.json --model model.mjs', 1, /broken.json:3:/],
  ['solve fraction.json --model model.mjs', 1, /fraction.json:(17|19): parcels\[1\].*1\.5/],
  ['solve parcels.json --model missing.mjs', 1, /Cannot read missing.mjs/],
  ['solve parcels.json --model nameless.mjs', 1, /nameless.mjs: the default export is not a model/],
  ['solve parcels.json --model syntax.mjs', 1, /syntax.mjs:2: /],
  ['solve parcels.json --model throws.mjs', 1, /throws.mjs:3: /],
])('"%s" exits with %i and says why', (words, code, message) => {
  const { status, stdout, stderr } = project(files).run(words);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, stdout]).toEqual([code, '']);
});

test('a file past the size limit is refused', () => {
  const { run, path } = project({ huge: '' });
  truncateSync(path('huge'), 2 ** 28 + 1);
  expect(run('solve huge').stderr).toContain('268435457 bytes, and the limit is 268435456');
});

test("escape sequences in users' text are printed as text", () => {
  const id = '\x1b[2J\x9b2J\u202e';
  const { run } = project({
    'in.json': { vans: [{ id, rate: 1 }], parcels: [{ id, weight: 1, van: id }] },
    'model.mjs': parcelModel.replace('Postage', JSON.stringify(id)),
  });
  const json = run('explain in.json in.json --model model.mjs --json').stdout;
  expect(JSON.parse(json).constraints[1].name).toBe(id);
  const plain = [run('explain in.json in.json --model model.mjs').stdout, run(`solve ${id}`).stderr];
  for (const output of [json, ...plain]) {
    expect(output).toContain('\\u001b[2J');
    expect([...output].filter((character) => '\x1b\x9b\u202e'.includes(character))).toEqual([]);
  }
});

test('--help and --version answer on standard output', () => {
  const { run } = project({});
  expect(run('--help').stdout).toMatch(/solve FILE[^]*explain FILE SOLUTION/);
  expect(run('solve --help').stdout).toContain('--time TIME');
  expect(run('--version').stdout.trim()).toBe(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).version);
});
