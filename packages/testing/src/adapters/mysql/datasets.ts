// The tests of datasets, expressions and values on MySQL.
import type { OptOut } from '../other-adapter.js';

export const DATASET_PATHS: readonly string[] = [
  'packages/sql-ast',
  'packages/dataset',
  'packages/standard-schema',
  'test/laws/microsecond-keys',
  'test/laws/plan-cache',
  'test/laws/round-trip',
  'test/laws/same-answer',
];

export const DATASET_OPT_OUTS: readonly OptOut[] = [];
