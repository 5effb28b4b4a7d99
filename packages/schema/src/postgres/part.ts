import { createHash } from 'node:crypto';
import { DatabaseError } from '@relset/dataset';
import { sql } from '@relset/sql-ast';
import type { SchemaPart } from '../part/schema-part.js';
import { postgresCatalogue } from './catalogue.js';
import { postgresDdl } from './ddl.js';
import { postgresCheck } from './drift/check.js';
import { postgresDiff } from './drift/diff.js';
import { postgresDump } from './dump/part.js';
import { withValidIndexes } from './invalid-indexes.js';

/** The code for a statement that cannot run inside a transaction. */
const ACTIVE_TRANSACTION = '25001';

export const postgresPart: SchemaPart = {
  for: 'schema',
  catalogue: postgresCatalogue,
  async lock(db, key) {
    // Processes of different versions migrate at once during a deploy, so this number must never change.
    const id = createHash('sha256').update(`relset:${key}`).digest().readBigInt64BE();
    const [row] = await db.query(sql`select pg_try_advisory_lock(${id}) as locked`).all();
    return row?.locked ? () => db.run(sql`select pg_advisory_unlock(${id})`) : undefined;
  },
  ddl: postgresDdl,
  history: { types: { name: 'text', appliedAt: 'timestamptz' } },
  migration: {
    withoutTransaction: withValidIndexes,
    forbidsTransaction: (error) => error instanceof DatabaseError && error.code === ACTIVE_TRANSACTION,
  },
  dump: postgresDump,
  check: postgresCheck,
  diff: postgresDiff,
};
