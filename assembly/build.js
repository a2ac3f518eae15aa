// Compiles the kernel and embeds it in a TypeScript module, with its constants and the types of its exports.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const TARGET = 'src/wasm/kernel.generated.ts';
const compiled = `build/kernel-${process.pid}.wasm`;

mkdirSync('build', { recursive: true });
const entries = readdirSync('assembly')
  .sort()
  .map((folder) => `assembly/${folder}/index.ts`)
  .filter(existsSync);
const { error } = await asc.main([...entries, '--config', 'asconfig.json', '--outFile', compiled], {
  stderr: process.stderr,
});
if (error) process.exit(1);
const bytes = readFileSync(compiled);
renameSync(compiled, 'build/kernel.wasm');

const module = new WebAssembly.Module(bytes);
const imports = {};
for (const entry of WebAssembly.Module.imports(module)) (imports[entry.module] ??= {})[entry.name] = () => 0;

const constants = [];
const members = [];
for (const [name, value] of Object.entries(new WebAssembly.Instance(module, imports).exports)) {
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
    `export const kernelBase64: string = '${bytes.toString('base64')}';\n`,
  ].join('\n'),
);
renameSync(`${compiled}.ts`, TARGET);
