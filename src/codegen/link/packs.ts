// Joins packs into a kernel. assembly/packs.js writes them, and describes their format.
import { readModule, type KernelModule } from './module.js';

const decoded = new Map<string, Uint8Array>();
const kernels = new Map<string, KernelModule>();

function decode(base64: string): Uint8Array {
  // Node's own decoder spares the start a loop that has not been compiled yet.
  if (typeof globalThis.Buffer === 'function') return new Uint8Array(globalThis.Buffer.from(base64, 'base64'));
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

function bytesOf(pack: string): Uint8Array {
  if (!decoded.has(pack)) decoded.set(pack, decode(pack));
  return decoded.get(pack)!;
}

/** Each combination is read once. */
export function kernelOf(base: string, others: readonly string[]): KernelModule {
  const bytes = [base, ...others].map(bytesOf);
  const loaded = [...decoded.keys()];
  const key = others.map((pack) => loaded.indexOf(pack)).join();
  if (!kernels.has(key)) kernels.set(key, readModule(bytes));
  return kernels.get(key)!;
}
