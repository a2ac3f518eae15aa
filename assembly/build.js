// Compiles the kernel and embeds it in a TypeScript module, with its constants and the types of its exports.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const TARGET = 'src/wasm/kernel.generated.ts';
const compiled = `build/kernel-${process.pid}.wasm`;
const HOLE_PREFIX = '?';

/** A hole becomes a function that traps, so that the linker can fill it without touching the code that calls it. */
function withHolesAsFunctions(wasm) {
  const module = binaryen.readBinary(wasm);
  module.setFeatures(binaryen.Features.SIMD128 | binaryen.Features.MutableGlobals);
  const functions = Array.from({ length: module.getNumFunctions() }, (_, index) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(index)),
  );
  for (const { name, module: file, base, params, results } of functions) {
    if (!file || file === 'host' || file === 'env') continue;
    module.removeFunction(name);
    module.addFunction(name, params, results, [], module.unreachable());
    module.addFunctionExport(name, HOLE_PREFIX + base);
  }
  return module.emitBinary();
}

mkdirSync('build', { recursive: true });
const entries = readdirSync('assembly')
  .sort()
  .map((folder) => `assembly/${folder}/index.ts`)
  .filter(existsSync);
const { error } = await asc.main([...entries, '--config', 'asconfig.json', '--outFile', compiled], {
  stderr: process.stderr,
});
if (error) process.exit(1);
const bytes = withHolesAsFunctions(readFileSync(compiled));
renameSync(compiled, 'build/kernel.wasm');

const module = new WebAssembly.Module(bytes);
const imports = {};
for (const entry of WebAssembly.Module.imports(module)) (imports[entry.module] ??= {})[entry.name] = () => 0;

const constants = [`export const HOLE_PREFIX = '${HOLE_PREFIX}';`];
const members = [];
for (const [name, value] of Object.entries(new WebAssembly.Instance(module, imports).exports)) {
  if (name.startsWith(HOLE_PREFIX)) continue;
  if (value instanceof WebAssembly.Memory) members.push(`readonly ${name}: WebAssembly.Memory;`);
  else if (/^[A-Z_]+$/.test(name)) constants.push(`export const ${name} = ${value.value};`);
  else if (value instanceof WebAssembly.Global) members.push(`readonly ${name}: { value: number };`);
  else {
    const parameters = Array.from({ length: value.length }, (_, index) => `p${index}: number`);
    members.push(`readonly ${name}: (${parameters.join(', ')}) => number;`);
  }
}

writeFileSync(
  `${compiled}.ts`,
  [
    '// Written by assembly/build.js.',
    ...constants,
    `export type KernelExports = {\n  ${members.join('\n  ')}\n};`,
    `export const kernelBase64: string = '${Buffer.from(bytes).toString('base64')}';\n`,
  ].join('\n'),
);
renameSync(`${compiled}.ts`, TARGET);
