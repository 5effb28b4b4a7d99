import { type Dialect, partOf } from '@relset/sql-ast/plugin';
import type { KeySql } from './keys/pairing.js';
import { postgresKeys } from './postgres/keys.js';
import { sqliteKeys } from './sqlite/keys.js';

/** What serves a database that brings no part. */
export const STANDARD: KeySql = { for: 'associations' };

export function keySqlOf(dialect: Dialect): KeySql {
  return partOf(dialect, 'associations', {
    [dialect.name]: STANDARD,
    postgres: postgresKeys,
    sqlite: sqliteKeys,
  });
}
