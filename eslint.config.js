import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of core/, top to bottom. A folder imports from its own row and the rows below it. */
const LAYERS = [
  ['cli', 'library'],
  ['bench'],
  ['engine'],
  ['api'],
  ['jobs'],
  ['methods'],
  ['examples'],
  ['imaging', 'inversion', 'rom', 'reduction', 'em'],
  ['wave', 'traveltime', 'processing'],
  ['formats', 'figure'],
  ['stencil'],
  ['system'],
  ['data'],
  ['numerics'],
];
const folder = (name) => `./core/${name}`;
const zones = [
  ...LAYERS.slice(1).map((row, index) => ({
    target: row.map(folder),
    from: LAYERS.slice(0, index + 1)
      .flat()
      .map(folder),
    message: 'Imports point down the layers of docs/architecture.md.',
  })),
  { target: './core', from: ['./electron', './renderer'] },
  { target: './electron', from: './renderer' },
  { target: './renderer', from: './electron' },
  { target: './renderer', from: './core', except: ['./api', './figure', './data'] },
  { target: './renderer', from: './core/figure/export' },
];

export default typescript.config(
  { ignores: ['dist', 'release', 'coverage'] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/essential'],
  {
    languageOptions: {
      globals: { ...globals.node, ...globals.browser },
      parserOptions: { parser: typescript.parser },
    },
    rules: {
      eqeqeq: 'error',
      'vue/no-v-html': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{core,electron,renderer}/**/*.{ts,vue}'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.vue', '.js', '.json'] })],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
  {
    files: ['core/**'],
    rules: { 'no-restricted-imports': ['error', 'electron', 'vue', 'pinia'] },
  },
  {
    // These run in the window too.
    files: ['core/{data,numerics,api}/**', 'core/figure/*.ts', 'renderer/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*', 'electron'] }] },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
