// Run by .ci/lint, from the top of the project.
import { readFileSync } from 'node:fs';
import js from '@eslint/js';
import globals from 'globals';

const unchecked = readFileSync(new URL('unchecked.txt', import.meta.url), 'utf8')
  .split('\n')
  .filter((line) => line !== '' && !line.startsWith('#'));

const page = 'src/main/resources/**';

export default [
  { ignores: ['**/target/', 'coppice-data/', ...unchecked] },
  js.configs.recommended,
  { rules: { eqeqeq: ['error', 'smart'], 'no-var': 'error', 'prefer-const': 'error' } },
  { files: [`${page}/*.js`], languageOptions: { globals: { ...globals.browser, d3: 'readonly' } } },
  { ignores: [page], languageOptions: { globals: globals.node } },
];
