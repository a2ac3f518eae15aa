// Bundles every entry that package.json names.
// Nothing is minified: users' bundlers do that, and stack traces keep their names.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { build, transform } from 'esbuild';

/**
 * All that importing plankiln and its problems loads. Each line is one chunk: its modules, with all that they import
 * statically and the lines before do not. A user's bundler takes a chunk whole or not at all, so what a program may
 * do without has a line of its own.
 */
const CHUNKS = [
  ['modelling'],
  [
    'plan/planner',
    'plan/records',
    'plan/scorer',
    'problem/load',
    'scoring/solution',
    'scoring/calculator/levels',
    'scoring/warnings/ids',
    'scoring/warnings/suspects',
    'score/warning',
    'plan/unindexed',
  ],
  ['plan/build', 'plan/shadows/shapes'],
  ['solver/index'],
  ['pool/here', 'director/rows', 'exact/tree/steering', 'exact/tree/proof'],
  ['codegen/join-part'],
  ['kernel/list-part'],
  ['plan/evaluate/frame', 'plan/ir/reads', 'plan/ir/trends'],
  ['plan/schedules/index'],
  ['js/engine'],
  ['explain/explain'],
  ['exact/index'],
  ['explain/index', 'director/index'],
  ['replan/index'],
  ['manager/index'],
  ['conflict/index'],
  ['families/index'],
].map((modules) => modules.map((name) => `src/${name}.ts`));
/** A module page or a worker cannot resolve a bare name, so dist/ holds these. */
const BUNDLED = [
  '@assemblyscript/loader',
  'csv-parse',
  'csv-stringify',
  'fast-xml-parser',
  'fflate',
  'hucre',
  'js-tokens',
];

const URL_IN_DIST = "require('node:url').pathToFileURL(require('node:path').join(__dirname, '../index.js')).href";

const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const manifest = readManifest('.');
const index = readFileSync('src/index.ts', 'utf8');
const parts = [...index.matchAll(/'\.\/(\w+)\/index\.js'/g)].map(([, name]) => name);
/** A subpath's source is the file that its types are declared from. */
const subpaths = Object.values(manifest.exports)
  .filter((entry) => entry.types && !['./dist/index.js', './dist/worker.js'].includes(entry.default))
  .map((entry) => ({
    in: entry.types.replace('./dist/types', 'src').replace('.d.ts', '.ts'),
    out: basename(entry.default, '.js'),
  }));
const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

const common = {
  bundle: true,
  format: 'esm',
  platform: 'neutral',
  mainFields: ['module', 'main'],
  target: 'es2022',
  external: ['node:*', ...dependencies.filter((name) => !BUNDLED.includes(name))],
  logLevel: 'warning',
};

const library = {
  ...common,
  entryPoints: [
    { in: 'src/modelling.ts', out: 'modelling' },
    ...[...parts, 'cli'].map((name) => ({ in: `src/${name}/index.ts`, out: name })),
    ...subpaths,
  ],
  outdir: 'dist',
  // Whichever chunk holds the pool looks for worker.js beside itself.
  chunkNames: 'chunk-[hash]',
  // All entries must share one copy of the core, or a model made through one would be a stranger to the others.
  splitting: true,
  metafile: true,
};

/**
 * esbuild makes a chunk for each set of entries that share code, which gives four times as many, and the files
 * add a quarter to the time from import to first move. So an entry that needs a part of one of `CHUNKS` imports it all.
 */
function fewChunks({ inputs, outputs }) {
  function reachedFrom(paths) {
    const reached = new Set(paths);
    for (const from of reached) {
      for (const { path, kind, external } of inputs[from].imports) {
        if (kind === 'import-statement' && !external) reached.add(path);
      }
    }
    return reached;
  }
  const chunkOf = (path) => closures.findIndex((closure) => closure.has(path));
  const closures = CHUNKS.map(reachedFrom);

  function importsFor(entry) {
    const needed = CHUNKS.reduceRight(
      (paths, modules, chunk) =>
        [...reachedFrom(paths)].some((path) => chunkOf(path) === chunk) ? [...paths, ...modules] : paths,
      // All entries reach esbuild's own helpers, which thus share the first chunk.
      [entry, ...CHUNKS[0]],
    );
    return needed.filter((path) => path !== entry).map((path) => `import ${JSON.stringify(resolve(path))};`);
  }

  const entries = new Map(
    Object.values(outputs).flatMap(({ entryPoint: path }) => (path ? [[resolve(path), path]] : [])),
  );
  const named = new Set(library.entryPoints.map((entry) => resolve(entry.in)));
  const module = (path, text) => ({
    contents: [text, ...importsFor(entries.get(path))].join('\n'),
    loader: 'ts',
    resolveDir: dirname(path),
  });
  return {
    name: 'whole chunks',
    setup({ onLoad, onResolve }) {
      // In a module that others import, the added imports would make a cycle. So a dynamic import gets a go-between.
      onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
        kind === 'dynamic-import'
          ? { path: resolve(resolveDir, path).replace(/js$/, 'ts'), namespace: 'lazy' }
          : undefined,
      );
      onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => module(path, `export * from ${JSON.stringify(path)};`));
      onLoad({ filter: /\.ts$/ }, ({ path }) =>
        named.has(path) ? module(path, readFileSync(path, 'utf8')) : undefined,
      );
    },
  };
}

/** The licences of the packages that dist/ holds code of. */
function noticesOf({ inputs }) {
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license, author } = readManifest(folder);
    // The loader comes without its licence, which is that of the compiler.
    const home = folder.replace('@assemblyscript/loader', 'assemblyscript');
    const files = readdirSync(home).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(home, file), 'utf8'));
    return [`${name} ${version} (${license})${author ? `, by ${author.name ?? author}` : ''}`, ...texts].join('\n\n');
  });
  return notices.join(`\n${'-'.repeat(80)}\n`);
}

/**
 * The same files as CommonJS, for Jest and for the versions of Node whose require() takes no ES module. They start the
 * worker that lies in dist/, which is an ES module wherever it runs.
 */
async function copyAsCommonJs() {
  const files = readdirSync('dist').filter((name) => name.endsWith('.js') && !['cli.js', 'worker.js'].includes(name));
  mkdirSync('dist/cjs');
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  const convert = async (name) => {
    const source = readFileSync(join('dist', name), 'utf8');
    const { code } = await transform(source, {
      format: 'cjs',
      platform: 'node',
      // Jest runs no import() unless Node is given a flag.
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': 'urlInDist' },
      banner: `'use strict';${source.includes('import.meta.url') ? `\nconst urlInDist = ${URL_IN_DIST};` : ''}`,
    });
    writeFileSync(join('dist/cjs', name), code);
  };
  await Promise.all(files.map(convert));
}

const { metafile } = await build({ ...library, write: false });
rmSync('dist', { recursive: true, force: true });
await build({ ...library, plugins: [fewChunks(metafile)], logOverride: { 'ignored-bare-import': 'silent' } });
// One file with no imports: a worker has no import map, and it can be copied or served from anywhere.
await build({
  ...common,
  entryPoints: ['src/worker/index.ts'],
  outfile: 'dist/worker.js',
  footer: { js: 'export {};' },
});
writeFileSync('dist/index.js', index.replaceAll('/index.js', '.js'));
await copyAsCommonJs();
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf(metafile));
