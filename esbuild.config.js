// Bundles every entry that package.json names: dist/x.js comes from src/x/index.ts.
// Nothing is minified: users' bundlers do that, and stack traces keep their names.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';

/**
 * All that importing plankiln and its problems loads. Each line is one chunk: its modules, with all that they import
 * statically and the lines before do not. A user's bundler drops what a chunk does not need, but cannot split one, so
 * what a solve loads on demand must not share a line with a larger part that it can do without.
 */
const CHUNKS = [
  ['modelling'],
  ['solver/index'],
  // Small modules that several parts share.
  [
    'pool/here',
    'score/director/rows',
    'score/editor',
    'score/fields',
    'score/rows',
    'solver/tree/hooks',
    'solver/tree/proof',
    'wasm/exact/vectors',
  ],
  ['plan/build'],
  ['wasm/list-part'],
  ['js/engine'],
  ['score/explain', 'exact/index'],
  ['score/index'],
  ['manager/index'],
  ['problems/index'],
].map((modules) => modules.map((name) => `src/${name}.ts`));
/** A module page or a worker cannot resolve a bare name, so dist/ holds these. */
const BUNDLED = ['@assemblyscript/loader', 'fast-xml-parser'];

const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const manifest = readManifest('.');
const bundles = [...Object.values(manifest.exports).flatMap((entry) => entry.default ?? []), manifest.bin.plankiln];
const names = bundles.map((path) => basename(path, '.js'));
const index = readFileSync('src/index.ts', 'utf8');
const parts = [...index.matchAll(/'\.\/(\w+)\/index\.js'/g)].map(([, name]) => name);
const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

const common = {
  bundle: true,
  format: 'esm',
  platform: 'neutral',
  mainFields: ['module', 'main'],
  target: 'es2022',
  external: ['node:*', ...dependencies.filter((name) => !BUNDLED.includes(name))],
  logLevel: 'warning',
  // Constructors set the fields, so declaring each as well would only add code.
  tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true, useDefineForClassFields: false } },
};

const entries = [...parts, ...names].filter((name) => name !== 'index' && name !== 'worker');
const library = {
  ...common,
  entryPoints: [
    { in: 'src/modelling.ts', out: 'modelling' },
    ...entries.map((name) => ({ in: `src/${name}/index.ts`, out: name })),
  ],
  outdir: 'dist',
  // Whichever chunk holds the pool looks for worker.js beside itself.
  chunkNames: 'chunk-[hash]',
  // All entries must share one copy of the core, or a model made through one would be a stranger to the others.
  splitting: true,
  metafile: true,
  write: false,
};

/**
 * esbuild makes a chunk for each set of entries that share code, which would give twice as many, and each file
 * delays the start. So an entry that needs a part of one of `CHUNKS` is made to import all of it.
 */
function keepChunksWhole({ inputs, outputs }) {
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

/** They are there for side effects, which no chunk has. */
const withoutBareImports = (text) => text.replace(/^import "\.\/chunk-\w+\.js";\n/gm, '');

/** A pack in the midst of code gzips 1 kB larger, as the code after it has nothing to refer back to. */
function withPacksLast(text) {
  const pack = /^\/\/ src\/wasm\/packs\/.*\nvar .*\n/gm;
  return [text.replace(pack, ''), ...(text.match(pack) ?? [])].join('\n');
}

/** Whether a bundler must assume that evaluating the expression has an effect. */
function mayAct(node) {
  if (ts.isFunctionLike(node) || ts.isClassLike(node)) return false;
  const kinds = [
    ts.isCallLikeExpression,
    ts.isAccessExpression,
    ts.isSpreadElement,
    ts.isSpreadAssignment,
    ts.isBinaryExpression,
    ts.isTemplateExpression,
  ];
  return kinds.some((isKind) => isKind(node)) || Boolean(ts.forEachChild(node, mayAct));
}

/**
 * No module has side effects, but once modules share a chunk a bundler no longer knows it, and one table that it must
 * keep would keep all that the table names. So each top-level value is marked as one that it may drop.
 */
function markedPure(text) {
  const file = ts.createSourceFile('chunk.js', text, ts.ScriptTarget.Latest);
  const values = file.statements
    .flatMap((statement) => statement.declarationList?.declarations ?? [])
    .flatMap(({ initializer }) => (initializer && mayAct(initializer) ? [initializer] : []));
  return values.reduceRight(
    (rest, { pos, end }) =>
      `${rest.slice(0, pos)} /* @__PURE__ */ (() => (${rest.slice(pos, end).trim()}))()${rest.slice(end)}`,
    text,
  );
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

const { metafile } = await build(library);
const { outputFiles } = await build({
  ...library,
  plugins: [keepChunksWhole(metafile)],
  logOverride: { 'ignored-bare-import': 'silent' },
});
rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
for (const { path, text } of outputFiles) {
  if (path === resolve(manifest.bin.plankiln)) writeFileSync(path, withoutBareImports(text), { mode: 0o755 });
  else writeFileSync(path, markedPure(withPacksLast(withoutBareImports(text))));
}
// One file with no imports: a worker has no import map, and it can be copied or served from anywhere.
await build({
  ...common,
  entryPoints: ['src/worker/index.ts'],
  outfile: 'dist/worker.js',
  footer: { js: 'export {};' },
});
writeFileSync('dist/index.js', index.replaceAll('/index.js', '.js'));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf(metafile));
