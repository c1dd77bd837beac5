import { existsSync } from 'node:fs';
import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const KERNEL_ONLY = 'The kernel imports nothing from outside itself.';

/** From the top down, as docs/architecture.md draws it. A folder imports only from later lines. */
export const LAYERS = [
  ['cli'],
  ['slurm', 'grade', 'live', 'self-test', 'dashboard'],
  ['audit', 'report'],
  ['reading'],
  ['compare'],
  ['reliance'],
  ['axioms', 'generated'],
  ['terms', 'explain'],
  ['isabelle/run'],
  ['isabelle/builds'],
  ['isabelle/pure'],
  ['isabelle/sessions'],
  ['server', 'status'],
  ['ledger'],
  ['blame', 'recordings'],
  ['cache', 'pool'],
  ['print', 'machine', 'certify'],
  ['checker'],
  ['elaborator'],
  ['protocol', 'base'],
  ['kernel'],
];

/** Their entry files are the package's exports, and hold less than we use ourselves. */
const EXPORTED = ['kernel', 'protocol'];

const directoryOf = folder => (folder === 'protocol' ? folder : `daemon/${folder}`);

/** A folder that has an entry file is entered there. */
function entrancesOf(folder) {
  const hasEntry =
    !EXPORTED.includes(folder) &&
    existsSync(new URL(`${directoryOf(folder)}/index.ts`, import.meta.url));
  return `${folder.replace('isabelle/', '(isabelle/)?')}/${hasEntry ? 'index\\.js$' : ''}`;
}

function layerRule(folder, below) {
  const allowed = ['[\\w-]+\\.js$', ...below.map(entrancesOf)].join('|');
  const pattern = {
    regex: `^(\\.\\./)+(?!\\.\\./|${allowed})`,
    message:
      'Import only from a folder further down in LAYERS, and through its index.js if it has one.',
  };
  return {
    files: [`${directoryOf(folder)}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
}

export default typescript.config(
  { ignores: ['dist', 'reports', '.stryker-tmp'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'prefer-const': 'error' },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['**/*.{ts,cts}'],
    extends: [typescript.configs.strict],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  // The compiler knows the browser's globals everywhere, because the dashboard's page needs them.
  {
    files: ['**/*.ts'],
    ignores: ['daemon/dashboard/page/**'],
    languageOptions: { globals: { NodeJS: 'readonly' } },
    rules: { 'no-undef': 'error' },
  },
  ...LAYERS.flatMap((layer, index) =>
    layer.map(folder => layerRule(folder, LAYERS.slice(index + 1).flat())),
  ),
  {
    files: ['daemon/kernel/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(?!\\./[\\w-]+\\.js$)', message: KERNEL_ONLY }] },
      ],
      'no-restricted-syntax': ['error', { selector: 'ImportExpression', message: KERNEL_ONLY }],
      'no-restricted-globals': [
        'error',
        'process',
        'console',
        'Date',
        'performance',
        'Buffer',
        'fetch',
        'setTimeout',
        'globalThis',
      ],
    },
  },
);
