// The gzipped bytes that a minified program loads.
//   npm run bench:size
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build, type Rolldown } from 'vite';
import { coreNames, ENTRY, gzipped, importing, solveWith, withEsbuild, type Bundle, type Use } from './size/bundles.js';
import { fail, printHeading, printRow } from './support.js';

const USES: [Use, string][] = [
  ['lists', 'lists or shadows'],
  ['classic', 'a classic search'],
  ['exact', 'an exact phase'],
  ['js', "`backend: 'js'`"],
];
const IMPORTS = ['explain', 'createScoreDirector', 'optimize'];

async function withVite(program: string): Promise<Bundle> {
  const input = `build/size/${ENTRY}`;
  mkdirSync('build/size', { recursive: true });
  writeFileSync(input, program);
  const rolldownOptions = { input, preserveEntrySignatures: 'strict', output: { entryFileNames: ENTRY } } as const;
  const { output } = (await build({
    logLevel: 'error',
    build: { write: false, modulePreload: false, assetsDir: '', rolldownOptions },
  })) as Rolldown.RolldownOutput;
  return new Map(output.flatMap((file) => (file.type === 'chunk' ? [[file.fileName, file.code]] : [])));
}

async function figuresOf(bundler: (program: string) => Promise<Bundle>): Promise<Map<string, string>> {
  const loaded = (bundle: Bundle, use: Use = 'basic') => gzipped(bundle, solveWith(bundle, use).files);
  const names = await coreNames();
  const core = await bundler(importing(...names));
  const bytes = loaded(core);
  const figures = new Map([['the core: every field and collector, and `solve`', `${bytes}`]]);
  for (const [use, name] of USES) figures.set(`when a solve has ${name}`, `+${loaded(core, use) - bytes}`);
  for (const name of IMPORTS) {
    figures.set(`with \`${name}\` imported`, `+${loaded(await bundler(importing(...names, name))) - bytes}`);
  }
  const whole = await bundler("export * from 'plankiln';");
  return figures.set('every export', `${loaded(whole)}`).set('every export and every lazy chunk', `${gzipped(whole)}`);
}

async function main(): Promise<void> {
  const vite = await figuresOf(withVite);
  printHeading('gzipped bytes loaded', 'esbuild --splitting', 'Vite');
  for (const [name, figure] of await figuresOf(withEsbuild)) printRow(name, figure, vite.get(name)!);
  const single = await withEsbuild(importing(...(await coreNames())), false);
  console.log(`\nWithout code splitting, the core and all that \`solve\` can load are one file of ${gzipped(single)}.`);
  const worker = await withEsbuild(readFileSync('dist/worker.js', 'utf8'), false);
  console.log(`The worker, which loads only for threads and jobs, is ${gzipped(worker)}.`);
}

await main().catch(fail);
