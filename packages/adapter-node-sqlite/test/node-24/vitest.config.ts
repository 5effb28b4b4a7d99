import { defineConfig } from 'vitest/config';
import { common } from '../../../../vitest.config.js';

// These tests need none of the servers that the root's set-up starts.
export default defineConfig({
  ...common,
  test: {
    include: ['packages/adapter-node-sqlite/test/node-24/*.test.ts'],
    testTimeout: common.test?.testTimeout,
    maxWorkers: 1,
  },
});
