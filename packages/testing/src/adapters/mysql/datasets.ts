// The tests of datasets, expressions and values on MySQL.
import type { OptOut } from '../other-adapter.js';

export const DATASET_PATHS: readonly string[] = [];

export const DATASET_OPT_OUTS: readonly OptOut[] = [];
