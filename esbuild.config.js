// Bundles every entry that package.json names: dist/x.js comes from src/x/index.ts.
// Nothing is minified: users' bundlers do that, and stack traces keep their names.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';

/** The core. Each of these, with all that it imports statically and those before it do not, is one chunk. */
const CORE = ['src/modelling.ts', 'src/solver/index.ts'].map((path) => resolve(path));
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
};

const entries = [...parts, ...names].filter((name) => name !== 'index' && name !== 'worker');
const library = {
  ...common,
  entryPoints: [
    { in: CORE[0], out: 'modelling' },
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
 * esbuild makes a chunk for each set of entries that share code, which would cut the core into twenty. When all entries
 * import all of it, it stays whole, and so loads sooner and gzips smaller.
 */
function keepCoreWhole({ outputs }) {
  const paths = new Set(Object.values(outputs).flatMap(({ entryPoint }) => (entryPoint ? [resolve(entryPoint)] : [])));
  function load({ path }) {
    if (!paths.has(path)) return undefined;
    const needed = CORE.includes(path) ? CORE.slice(0, CORE.indexOf(path)) : CORE;
    const imports = needed.map((part) => `import ${JSON.stringify(part)};`);
    return { contents: [readFileSync(path, 'utf8'), ...imports].join('\n'), loader: 'ts' };
  }
  return { name: 'whole core', setup: ({ onLoad }) => onLoad({ filter: /\.ts$/ }, load) };
}

/** They are there for side effects, which no chunk has. */
const withoutBareImports = (text) => text.replace(/^import "\.\/chunk-\w+\.js";\n/gm, '');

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
  plugins: [keepCoreWhole(metafile)],
  logOverride: { 'ignored-bare-import': 'silent' },
});
rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
for (const { path, text } of outputFiles) {
  if (path === resolve(manifest.bin.plankiln)) writeFileSync(path, withoutBareImports(text), { mode: 0o755 });
  else writeFileSync(path, markedPure(withoutBareImports(text)));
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
