import { existsSync } from 'node:fs';
import { sqliteAdapter, type SqliteDriver, type SqliteOptions } from '@relset/adapter-sqlite/engine';
import type { Adapter } from '@relset/dataset/adapter';
import { UsageError } from '@relset/sql-ast';
import { kindOf } from '@relset/sql-ast/plugin';
import { NodeConnection } from './connection.js';
import type { NodeSqliteHandle } from './module.js';
import { runtime } from './runtime.js';
import { sqliteError } from './statement.js';

/** The options of `nodeSqlite`. */
export interface NodeSqliteOptions extends SqliteOptions<NodeSqliteHandle> {
  /** Lets `onOpen` load extensions, which `node:sqlite` allows only if it is told before it opens the database. */
  readonly allowExtension?: boolean | undefined;
}

/**
 * A SQLite database in a file, or in memory, through `node:sqlite`. It opens on first use, with foreign keys on.
 * It needs Node.js 24.16 or later.
 *
 * @example
 * const db = connect(nodeSqlite('app.db', { pragmas: { journal_mode: 'wal' } }));
 */
export function nodeSqlite(path: string | URL = ':memory:', options: NodeSqliteOptions = {}): Adapter {
  return sqliteAdapter(driverOf(options?.allowExtension), path, options);
}

function driverOf(allowExtension: unknown = false): SqliteDriver<NodeSqliteHandle> {
  if (typeof allowExtension !== 'boolean')
    throw new UsageError(`The option "allowExtension" must be a boolean, but got ${kindOf(allowExtension)}.`);
  const found = runtime();
  return {
    caller: 'nodeSqlite()',
    options: ['allowExtension'],
    open(path, { readOnly, mustExist }) {
      if (mustExist && !existsSync(path))
        throw sqliteError('SQLITE_CANTOPEN', 'unable to open database file');
      const settings = { readOnly, allowExtension, enableDoubleQuotedStringLiterals: false };
      return new NodeConnection(new found.module.DatabaseSync(path, settings), found);
    },
  };
}
