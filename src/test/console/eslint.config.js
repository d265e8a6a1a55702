// scripts/lint runs this from the root of the repository, to which the patterns are relative.

import js from '@eslint/js';
import globals from 'globals';

export default [
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-shadow': 'error', 'no-var': 'error', 'prefer-const': 'error' } },
  {
    files: ['src/main/**'],
    languageOptions: { globals: { ...globals.browser, d3: 'readonly', uPlot: 'readonly' } },
    rules: {
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
          property,
          message: 'Build elements with dom.js.',
        })),
      ],
    },
  },
  { files: ['src/test/**'], languageOptions: { globals: { ...globals.node, document: 'readonly' } } },
];
