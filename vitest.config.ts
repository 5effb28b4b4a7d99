import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));
// Set by `pnpm test:postgres`, and asserted by the global set-up.
const postgresVersion = Number(process.env.RELSET_POSTGRES_VERSION ?? 0);

export default defineConfig({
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
    include: ['packages/*/test/**/*.test.ts', 'examples/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    // The tests for Node.js 24 have a configuration of their own, which a test beside them runs.
    exclude: [
      ...configDefaults.exclude,
      '**/test/node-24/**',
      ...(postgresVersion >= 18 ? [] : ['**/test/postgres-18/**']),
    ],
    globalSetup: ['packages/testing/src/global-setup.ts'],
    setupFiles: process.env.RELSET_ADAPTER ? ['packages/testing/src/adapters/skip-opt-outs.ts'] : [],
    testTimeout: 30_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
  },
});
