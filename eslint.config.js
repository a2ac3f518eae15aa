import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of src/ imports only from the layers before its own. */
const layers = [
  ['model'],
  ['problem', 'text'],
  ['score', 'hours'],
  ['plan'],
  ['codegen', 'js'],
  ['kernel'],
  ['pool'],
  ['scoring'],
  ['explain'],
  ['director'],
  ['exact/tree'],
  ['solver'],
  ['derived'],
  ['replan'],
  ['manager', 'testing', 'xml'],
  ['exact'],
  ['conflict'],
  ['benchmark', 'highs', 'bullmq', 'worker'],
  ['families'],
  ['tables'],
  ['cli'],
];
const nodeOnly = ['cli', 'bullmq'];
/** The same for assembly/. */
const kernelLayers = [
  ['runtime'],
  ['solution'],
  ['operators'],
  ['score', 'hours'],
  ['scheduling'],
  ['moves'],
  ['evaluators'],
  ['search', 'exact'],
  ['routing'],
  ['classic', 'testing'],
  ['packs'],
];

function importRules(root, all, folder) {
  const layer = all.findIndex((folders) => folders.includes(folder));
  const later = all.slice(layer).flatMap((folders) => folders.filter((other) => other !== folder));
  // The tree search lies below the solver, and the calls that start it lie above.
  const barred = later.map((other) => (root === 'src' && other === 'exact' ? 'exact(?!/tree/)' : other));
  const patterns = [];
  if (barred.length > 0) {
    patterns.push({
      regex: `^(\\.\\./)+(${barred.join('|')})/`,
      message: `Imports point one way: ${root}/${folder} may use only the layers before it in eslint.config.js.`,
    });
  }
  if (!nodeOnly.includes(folder)) patterns.push({ regex: '^node:', message: 'This code also runs in browsers.' });
  const files = `${root}/${folder}/${folder === 'exact' ? '*' : '**/*'}.ts`;
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

/** TypeScript allows no decorator on a function or a variable, so they are blanked, keeping every position. */
const assemblyScriptParser = {
  meta: { name: 'assemblyscript' },
  parseForESLint: (code, options) =>
    typescript.parser.parseForESLint(
      code.replace(/(?<=^[ \t]*)(@[\w.]+(\([^)\n]*\))?[ \t]*)+/gm, (decorators) => ' '.repeat(decorators.length)),
      options,
    ),
};

/** src/ names a TypeScript file by what it compiles to, and assembly/ names it with no ending. */
const sourceResolver = {
  interfaceVersion: 3,
  name: 'sources',
  resolve(specifier, importer) {
    const path = `${resolve(dirname(importer), specifier.replace(/\.js$/, ''))}.ts`;
    return specifier.startsWith('.') && existsSync(path) ? { found: true, path } : { found: false };
  },
};

export default defineConfig(
  globalIgnores(['dist', 'build', '**/*.generated.ts']),
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  layers.flat().map((folder) => importRules('src', layers, folder)),
  kernelLayers.flat().map((folder) => importRules('assembly', kernelLayers, folder)),
  {
    files: ['src/**/*.ts', 'assembly/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: { 'import-x/extensions': ['.ts'], 'import-x/resolver-next': [sourceResolver] },
    rules: { 'import-x/no-cycle': ['error', { includeTypes: true }] },
  },
  {
    files: ['assembly/**/*.ts'],
    languageOptions: { parser: assemblyScriptParser },
    rules: {
      // Literals may be 64-bit integers, classes are structs, and enums hold computed offsets.
      'no-loss-of-precision': 'off',
      '@typescript-eslint/no-extraneous-class': 'off',
      '@typescript-eslint/prefer-literal-enum-member': 'off',
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
);
