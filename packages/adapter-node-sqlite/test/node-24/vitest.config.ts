import { defineConfig } from 'vitest/config';
import root from '../../../../vitest.config.js';

// These tests need none of the servers that the root's set-up starts.
export default defineConfig({
  ...root,
  test: {
    include: ['packages/adapter-node-sqlite/test/node-24/*.test.ts'],
    testTimeout: root.test?.testTimeout,
    maxWorkers: 1,
  },
});
