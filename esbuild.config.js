// Bundles every entry that package.json names: dist/x.js comes from src/x/index.ts, and dist/index.js from src/index.ts.
import { readFileSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const bundles = [...Object.values(manifest.exports).flatMap((entry) => entry.default ?? []), manifest.bin.plankiln];
const names = bundles.map((path) => basename(path, '.js')).filter((name) => name !== 'worker');
const common = { bundle: true, format: 'esm', platform: 'neutral', target: 'es2022', logLevel: 'warning' };

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: names.map((name) => ({ in: name === 'index' ? 'src/index.ts' : `src/${name}/index.ts`, out: name })),
    outdir: 'dist',
    // Whichever chunk holds the pool looks for worker.js beside itself.
    chunkNames: 'chunk-[hash]',
    // All entries must share one copy of the core, or a model made through one would be a stranger to the others.
    splitting: true,
    packages: 'external',
  }),
  // One file with no imports: a worker has no import map, and it can be copied or served from anywhere.
  build({ ...common, entryPoints: ['src/worker/index.ts'], outfile: 'dist/worker.js' }),
]);
