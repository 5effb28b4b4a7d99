// The tests of models, associations and the plugins on MySQL.
import type { OptOut } from '../other-adapter.js';

export const MODEL_PATHS: readonly string[] = [
  ...[
    'model',
    'associations',
    'plugin-archive',
    'plugin-combine',
    'plugin-duplicate-queries',
    'plugin-identity-map',
    'plugin-paranoid',
  ].map((name) => `packages/${name}/`),
  ...[
    'concurrency',
    'datasets',
    'dependencies',
    'eager',
    'explain',
    'model',
    'other-plugins',
    'sql-text',
    'text-keys',
    'values',
  ].map((name) => `packages/plugin-query-cache/test/${name}.test.ts`),
  'packages/plugin-tenant/test/column.test.ts',
  'packages/testing/test/targets.test.ts',
  ...['association-writes', 'migrations', 'reads', 'writes'].map(
    (name) => `test/all-plugins/${name}.test.ts`,
  ),
  'test/laws/microsecond-keys.test.ts',
  'test/tenants/random-work.test.ts',
  'test/tenants/scopes.test.ts',
];

export const MODEL_OPT_OUTS: readonly OptOut[] = [
  {
    reason: 'Its hand-written SQL has RETURNING, which MySQL lacks.',
    tests: {
      'packages/plugin-query-cache/test/datasets.test.ts': ['never caches a write with RETURNING'],
      'packages/plugin-query-cache/test/explain.test.ts': ['does not run a write'],
      'packages/plugin-query-cache/test/sql-text.test.ts': [
        'runs an UPDATE after a CTE each time, and invalidates',
      ],
    },
  },
  {
    reason: 'It expects a refusal that MySQL has no need of, since its DELETE takes an order and a limit.',
    tests: {
      'test/tenants/scopes.test.ts': ['a limited write without any identity for rows is refused by name'],
    },
  },
];
