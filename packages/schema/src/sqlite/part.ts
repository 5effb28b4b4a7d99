import { UsageError } from '@relset/sql-ast';
import type { SchemaPart } from '../part/schema-part.js';
import { sqliteCatalogue } from './catalogue.js';
import { sqliteDdl } from './ddl.js';
import { sqliteCheck } from './drift/check.js';
import { sqliteDiff } from './drift/diff.js';
import { sqliteDump } from './dump.js';
import { schemaTransaction, withKeysOff } from './foreign-keys-off.js';
import { tryFileLock } from './lock.js';
import { migrationTransaction } from './migration-transaction.js';

export const sqlitePart: SchemaPart = {
  for: 'schema',
  catalogue: sqliteCatalogue,
  lock: tryFileLock,
  ddl: sqliteDdl,
  history: {
    types: { name: 'text', appliedAt: 'timestamp' },
    locate(name) {
      if (typeof name === 'string') return { name };
      throw new UsageError('On SQLite the option "table" takes a name, and not { schema, name }.');
    },
  },
  migration: {
    transaction: migrationTransaction,
    withoutForeignKeys: { transaction: schemaTransaction, withoutTransaction: withKeysOff },
  },
  dump: sqliteDump,
  check: sqliteCheck,
  diff: sqliteDiff,
};
