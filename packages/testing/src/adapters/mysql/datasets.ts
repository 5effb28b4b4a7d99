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

const DATASET = 'packages/dataset/test';

export const DATASET_OPT_OUTS: readonly OptOut[] = [
  {
    reason: 'MySQL has no FULL JOIN.',
    tests: {
      [`${DATASET}/surprises.test.ts`]: [
        'the key of a full join with USING survives added columns and actions',
      ],
    },
  },
  {
    reason: 'MySQL checks each constraint at once.',
    tests: {
      [`${DATASET}/transactions.test.ts`]: [
        'a deferred constraint that fails at COMMIT runs no commit callback',
      ],
    },
  },
  {
    reason: 'The target of an upsert on MySQL is a key of plain columns, with no condition.',
    tests: {
      [`${DATASET}/writes.test.ts`]: ['onConflict can target a partial index'],
      [`${DATASET}/column-traits.test.ts`]: ['so are rows that repeat the key of an expression index'],
    },
  },
  {
    reason: 'MySQL cannot create a procedure or a trigger inside a transaction.',
    tests: { [`${DATASET}/sql-text.test.ts`]: ['is not seen in bodies, strings and comments'] },
  },
  {
    reason: 'MySQL has no window frame of GROUPS.',
    tests: { 'packages/sql-ast/test/expressions.test.ts': ['a window frame of groups'] },
  },
  {
    reason: 'Values go to MySQL as literals, so 70,000 of them are not too many.',
    tests: { 'packages/sql-ast/test/limits.test.ts': ['too many single values are refused with advice'] },
  },
];
