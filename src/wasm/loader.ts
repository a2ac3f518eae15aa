// The only file that knows @assemblyscript/loader, which instantiates the module and decodes its aborts.
import { instantiate, instantiateSync, type Imports } from '@assemblyscript/loader';
import type { KernelExports } from './kernel.generated.js';
import { HOST_MODULE } from './link/linker.js';

export type Host = Readonly<Record<string, (...values: number[]) => number | void>>;

function filledHole(): never {
  throw new Error('A hole that the linker should have filled was called.');
}

function importsFor(module: WebAssembly.Module, host: Host): Imports {
  const imports: Record<string, Record<string, unknown>> = { [HOST_MODULE]: host };
  for (const { module: file, name } of WebAssembly.Module.imports(module)) {
    if (file !== HOST_MODULE && file !== 'env') (imports[file] ??= {})[name] = filledHole;
  }
  return imports;
}

export async function instantiateKernel(module: WebAssembly.Module, host: Host): Promise<KernelExports> {
  return (await instantiate(module, importsFor(module, host))).instance.exports as KernelExports;
}

export function instantiateKernelNow(module: WebAssembly.Module, host: Host): KernelExports {
  return instantiateSync(module, importsFor(module, host)).instance.exports as KernelExports;
}
