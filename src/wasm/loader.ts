// The only file that knows @assemblyscript/loader, which instantiates the module and decodes its aborts.
import { instantiate, instantiateSync } from '@assemblyscript/loader';
import type { KernelExports } from './kernel.generated.js';

/** The functions that assembly/host.ts declares. */
export type Host = Readonly<Record<string, ((...values: number[]) => number) | ((...values: number[]) => void)>>;

export async function instantiateKernel(module: WebAssembly.Module, host: Host): Promise<KernelExports> {
  return (await instantiate(module, { host })).instance.exports as KernelExports;
}

export function instantiateKernelNow(module: WebAssembly.Module, host: Host): KernelExports {
  return instantiateSync(module, { host }).instance.exports as KernelExports;
}
