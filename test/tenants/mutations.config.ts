import { defineConfig } from 'vitest/config';
import root, { common } from '../../vitest.config.js';

// Without the root's projects, which would not inherit the plugin that mutates a file.
export default defineConfig({ ...common, test: { ...common.test, globalSetup: root.test?.globalSetup } });
