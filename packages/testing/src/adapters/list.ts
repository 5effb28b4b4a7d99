import { MYSQL_PATHS } from './mysql/lists.js';
import type { OtherAdapter } from './other-adapter.js';

/** How `pnpm test:adapters` runs the tests on one adapter. */
export interface AdapterRun {
  /** Lazy, since a driver may not load on every version of Node.js. */
  load(): Promise<OtherAdapter>;
  /** The major version of Node.js that it needs, if that is above the project's least. */
  readonly node?: number;
  /** Further options for vitest. */
  readonly flags?: readonly string[];
  /** The tests to run when none are named. */
  readonly paths: readonly string[];
}

/** The adapters, by their value of RELSET_ADAPTER. */
export const OTHER_ADAPTERS: Readonly<Record<string, AdapterRun>> = {
  pglite: {
    load: async () => (await import('./pglite.js')).onPglite,
    paths: [
      ...[
        'model',
        'associations',
        'schema',
        'pg-extensions',
        'plugin-combine',
        'plugin-paranoid',
        'plugin-pg-comment',
        'plugin-tenant',
        'standard-schema',
      ].map((name) => `packages/${name}/`),
      ...['datasets', 'eager', 'values'].map((name) => `packages/plugin-query-cache/test/${name}.test.ts`),
      ...['actions', 'filters', 'pages', 'queries', 'surprises', 'writes'].map(
        (name) => `packages/dataset/test/${name}.test.ts`,
      ),
    ],
  },
  'node-sqlite': {
    load: async () => (await import('./node-sqlite.js')).onNodeSqlite,
    node: 24,
    // It mocks the usual adapter's modules, which holds only for a process's first file.
    flags: ['--isolate'],
    paths: ['packages/adapter-sqlite/', 'packages/model/', 'packages/associations/', 'packages/schema/'],
  },
  mysql: { load: async () => (await import('./mysql/adapter.js')).onMysql, paths: MYSQL_PATHS },
};

/** The entry of that name. Throws if there is none. */
export function adapterRun(name: string): AdapterRun {
  const run = OTHER_ADAPTERS[name];
  if (run) return run;
  throw new Error(`There is no adapter "${name}". Use one of: ${Object.keys(OTHER_ADAPTERS).join(', ')}.`);
}
