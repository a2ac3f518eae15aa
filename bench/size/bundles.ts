// Bundles and minifies programs against dist/, as a user would, and finds what they load by running them.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

/** The text of each file, by its name. */
export type Bundle = ReadonlyMap<string, string>;
export type Use = 'basic' | 'lists' | 'classic' | 'exact' | 'js';

export const ENTRY = 'program.js';

export const importing = (...names: string[]): string => `export { ${names.join(', ')} } from 'plankiln';`;

/** Every field and collector, `solve`, and what goes with them. */
export async function coreNames(): Promise<string[]> {
  const parts = ['dist/modelling.js', 'dist/solver.js'].map(
    (path) => import(pathToFileURL(path).href) as Promise<object>,
  );
  return (await Promise.all(parts)).flatMap((part) => Object.keys(part));
}

export async function withEsbuild(contents: string, splitting = true): Promise<Bundle> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    entryNames: basename(ENTRY, '.js'),
    outdir: 'build/size',
    bundle: true,
    minify: true,
    format: 'esm',
    splitting,
    write: false,
    logLevel: 'error',
  });
  return new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
}

/** Each file on its own, at zlib's default level, as a server sends them. */
export function gzipped(bundle: Bundle, files: Iterable<string> = bundle.keys()): number {
  return [...files].reduce((sum, name) => sum + gzipSync(bundle.get(name)!).length, 0);
}

/** Solves a small problem with the bundle, in a process of its own. */
export function solveWith(bundle: Bundle, use: Use): { score: string; files: string[] } {
  const folder = mkdtempSync(join(tmpdir(), 'plankiln-'));
  try {
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module' }));
    for (const [name, text] of bundle) {
      writeFileSync(join(folder, name), `loadedFiles.push(${JSON.stringify(name)});${text}`);
    }
    const words = ['bench/size/probe.js', join(folder, ENTRY), use];
    return JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8' })) as ReturnType<typeof solveWith>;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
