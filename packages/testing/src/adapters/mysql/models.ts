// The tests of models, associations and the plugins on MySQL.
import type { OptOut } from '../other-adapter.js';

export const MODEL_PATHS: readonly string[] = ['packages/testing/test/targets.test.ts'];

export const MODEL_OPT_OUTS: readonly OptOut[] = [];
