import { defineConfig } from 'vitest/config';
import root from '../../../../vitest.config.js';

export default defineConfig({
  ...root,
  test: { include: ['packages/adapter-tests/test/faulty/suites.ts'], testTimeout: root.test?.testTimeout },
});
