import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));
// Set by `pnpm test:postgres`, and asserted by the global set-up.
const postgresVersion = Number(process.env.RELSET_POSTGRES_VERSION ?? 0);

/** The files that get a process each, since they change it for good or depend on a new one. The others share theirs. */
const ISOLATED = [
  // These reload modules.
  'examples/api/test/*.test.ts',
  'packages/adapter-node-sqlite/test/runtimes.test.ts',
  // These patch the driver, and wait for the process's warnings.
  'test/production/*.test.ts',
  // These depend on which copy of a package loads first.
  'test/copies/*.test.ts',
];

/** What every run has in common. */
export const common = defineConfig({
  root,
  resolve: {
    // Tests run against the sources, so they need no build.
    alias: [
      { find: /^@relset\/([\w-]+)$/, replacement: `${root}packages/$1/src/index.ts` },
      { find: /^@relset\/([\w-]+)\/([\w-]+)$/, replacement: `${root}packages/$1/src/$2.ts` },
    ],
  },
  // Node.js 20 cannot parse `using` declarations, so they are compiled away.
  oxc: { target: 'es2022' },
  test: {
    setupFiles: [
      'packages/testing/src/restore-process.ts',
      ...(process.env.RELSET_ADAPTER ? ['packages/testing/src/adapters/skip-opt-outs.ts'] : []),
    ],
    testTimeout: 30_000,
    hookTimeout: 60_000,
  },
});

export default defineConfig({
  ...common,
  test: {
    globalSetup: ['packages/testing/src/global-setup.ts'],
    maxWorkers: 2,
    projects: [
      { ...common, test: { ...common.test, name: 'isolated', include: ISOLATED } },
      {
        ...common,
        test: {
          ...common.test,
          name: 'shared',
          isolate: false,
          include: ['packages/*/test/**/*.test.ts', 'examples/*/test/**/*.test.ts', 'test/**/*.test.ts'],
          exclude: [
            ...configDefaults.exclude,
            ...ISOLATED,
            // The tests for Node.js 24 have a configuration of their own, which a test beside them runs.
            '**/test/node-24/**',
            ...(postgresVersion >= 18 ? [] : ['**/test/postgres-18/**']),
          ],
        },
      },
    ],
  },
});
