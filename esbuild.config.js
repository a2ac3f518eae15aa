// Bundles every entry that package.json names: dist/x.js comes from src/x/index.ts, and dist/index.js from src/index.ts.
import { readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const bundles = [...Object.values(manifest.exports).flatMap((entry) => entry.default ?? []), manifest.bin.plankiln];
const names = bundles.map((path) => basename(path, '.js'));

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: names.map((name) => ({ in: name === 'index' ? 'src/index.ts' : `src/${name}/index.ts`, out: name })),
  outdir: 'dist',
  chunkNames: 'chunks/[hash]',
  bundle: true,
  // All entries must share one copy of the core, or a model made through one would be a stranger to the others.
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  packages: 'external',
  logLevel: 'warning',
});
