import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { databaseNames } from './scripts/lint/database-names.js';
import { importCircles } from './scripts/lint/import-circles.js';
import { optionalUndefined } from './scripts/lint/optional-undefined.js';
import { packageBoundaries } from './scripts/lint/package-boundaries.js';

// No rule here needs type information, which keeps a run over the whole repository quick.
export default defineConfig(
  globalIgnores(['**/dist/', '**/coverage/', '**/.tmp/', 'test/release/fixtures/']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    plugins: {
      relset: {
        rules: {
          'database-names': databaseNames,
          'import-circles': importCircles,
          'optional-undefined': optionalUndefined,
          'package-boundaries': packageBoundaries,
        },
      },
    },
    rules: {
      'relset/package-boundaries': 'error',
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['**/src/**/*.ts'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    // The test servers and targets exist to name their databases, and are not published.
    ignores: ['packages/testing/**'],
    rules: { 'relset/database-names': 'error', 'relset/optional-undefined': 'error' },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    // SQL nests, so these files are recursive together. No other file may join their circles.
    ignores: [
      'packages/sql-ast/src/compile/{arithmetic,calendar,calls,columns,comparisons,compiler,compounds,conditions,conversions,expressions,lists,output,renderer,select,sources,values}.ts',
      'packages/sql-ast/src/dialects/{clauses,dialect,parts}.ts',
      'packages/sql-ast/src/expression/{operands,types}.ts',
      'packages/sql-ast/src/nodes/{build,durations,expression-nodes,from-value,infer-type,invert,operations,output,scope,signatures,statement-nodes}.ts',
      'packages/sql-ast/src/table/{column-type,constraint-options,constraints,definition}.ts',
      'packages/sql-ast/src/text/{lexer,syntax}.ts',
      'packages/sql-ast/src/values/{encode,stored-forms,value-type}.ts',
    ],
    rules: { 'relset/import-circles': 'error' },
  },
  {
    // A model's `associations` getter is typed by inference: that is where association names come from.
    files: ['examples/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': 'off' },
  },
  {
    // Type tests name values only to ask the compiler about them.
    files: ['**/*.test-d.ts'],
    rules: {
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/no-unused-vars': 'off',
    },
  },
  {
    files: ['**/*.{js,mjs,cjs}'],
    languageOptions: { globals: globals.nodeBuiltin },
  },
);
