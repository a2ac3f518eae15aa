import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const cli = join(root, 'dist/cli.js');

/** A folder with these files, which lasts as long as the test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'plankiln-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const plain = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), plain ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}

/** A user's project in which 'plankiln' is this checkout's build. */
export function project(files) {
  const folder = folderWith(files);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/plankiln'), 'junction');
  const argumentsOf = (words) => [cli, ...words.split(' ').filter(Boolean)];
  return {
    folder,
    path: (name) => join(folder, name),
    run: (words) => spawnSync(process.execPath, argumentsOf(words), { cwd: folder, encoding: 'utf8' }),
    start: (words) => spawn(process.execPath, argumentsOf(words), { cwd: folder }),
  };
}

const computer = (id, size, cost) => ({ id, cpuPower: size, memory: size, networkBandwidth: size, cost });
const job = (id, size) => ({ id, requiredCpuPower: size, requiredMemory: size, requiredNetworkBandwidth: size });

/** Sizes 3, 3 and 2: the two small computers cannot take them all, and the big one alone can, for 50. */
export const cloud = (...placed) => ({
  computerList: [computer(0, 4, 10), computer(1, 4, 10), computer(2, 8, 50)],
  processList: [job(0, 3), job(1, 3), job(2, 2)].map((row, index) => ({ ...row, computer: placed[index] ?? null })),
});

/** A van takes one parcel, so the best plan sends the heavy one by the cheap van: 5 x 1 + 2 x 3 = 11. */
export const parcels = {
  vans: [
    { id: 'dear', rate: 3 },
    { id: 'cheap', rate: 1 },
  ],
  parcels: [
    { id: 'heavy', weight: 5 },
    { id: 'light', weight: 2 },
  ],
};

export const parcelModel = `
import { defineModel, id, int, variable } from 'plankiln';
export default defineModel({
  vans: { id: id(), rate: int() },
  parcels: { id: id(), weight: int(), van: variable('vans') },
}).constraints(({ forEach, forEachPair }) => ({
  'Shared van': forEachPair('parcels', (a, b) => a.van.eq(b.van)).penalize('hard'),
  Postage: forEach('parcels').penalize('soft', (parcel) => parcel.weight.times(parcel.van.rate)),
}));
`;
