// The tests of schemas, migrations and the commands on MySQL.
import type { OptOut } from '../other-adapter.js';

const SCHEMA = 'packages/schema/test';

export const SCHEMA_PATHS: readonly string[] = [
  ...[
    'alter-table',
    'check',
    'create-table',
    'hardening',
    'introspection',
    'keys-and-indexes',
    'operations',
    'set-type-',
    'stored-forms',
  ].map((name) => `${SCHEMA}/${name}`),
  ...['chosen-tables', 'hardening', 'round-trip'].map((name) => `${SCHEMA}/dump/${name}`),
  ...['change', 'dry-run', 'foreign-keys', 'locking', 'running', 'sql-text'].map(
    (name) => `${SCHEMA}/migrations/${name}`,
  ),
  ...['config', 'diagram', 'diff', 'generate.', 'generate-types', 'migrations', 'mysql'].map(
    (name) => `packages/cli/test/${name}`,
  ),
  'test/laws/schema-pairs.test.ts',
  'examples/demo/',
];

const numbered = (title: string, numbers: readonly number[]): string[] =>
  numbers.map((n) => `${title} (${n})`);

export const SCHEMA_OPT_OUTS: readonly OptOut[] = [
  {
    reason: 'MySQL cannot undo DDL, or run it in a transaction.',
    tests: {
      [`${SCHEMA}/alter-table.test.ts`]: ['undoes the earlier steps when a later one fails'],
      [`${SCHEMA}/create-table.test.ts`]: [
        'leaves no table behind when one of its indexes fails, also inside a transaction',
      ],
      [`${SCHEMA}/operations.test.ts`]: [
        'reach the hooks inside their transaction, whichever plugin came first',
        "of a plugin's own kind are atomic without schema()",
      ],
      [`${SCHEMA}/set-type-fits.test.ts`]: ['lets a later step of the migration replace such a default'],
      [`${SCHEMA}/migrations/locking.test.ts`]: ['a killed holder leaves no lock and no half of a migration'],
      [`${SCHEMA}/migrations/running.test.ts`]: [
        'a failed migration is undone, earlier ones stay, and later ones do not run',
      ],
      [`${SCHEMA}/migrations/sql-text.test.ts`]: [
        'one with its own COMMIT changes nothing, unless the migration has no transaction',
      ],
    },
  },
  {
    reason: 'MySQL has no partial indexes and no deferrable keys.',
    tests: {
      [`${SCHEMA}/create-table.test.ts`]: [
        'checks a deferrable key at commit, also one to its own unique index',
        'makes a unique index on an expression for some rows only',
      ],
      [`${SCHEMA}/stored-forms.test.ts`]: ['alone', 'negated', 'among others'].map(
        (way) => `a 't/f' column is a condition ${way}`,
      ),
    },
  },
  {
    reason: 'On MySQL the name of an index need only be unique in its table.',
    tests: {
      [`${SCHEMA}/keys-and-indexes.test.ts`]: [
        "leaves another table's index alone, and changes nothing if the name is taken",
        'stay with a renamed table, and are no obstacle to its successor',
      ],
    },
  },
  {
    reason: 'On MySQL an array is JSON, whose items have no type that setType could convert.',
    tests: {
      [`${SCHEMA}/set-type-fits.test.ts`]: [
        ...numbered('refuses a value that does not fit', [5, 6, 7, 8]),
        ...numbered('converts the items of an array and of its default', [0, 1, 2, 3, 4]),
        ...numbered('refuses to leave a default that does not fit', [1]),
      ],
    },
  },
];
