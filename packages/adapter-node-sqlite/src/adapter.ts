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
  /**
   * Your word that no text in the database has the character NUL. Deno's `node:sqlite` cuts such text when it reads it,
   * so Deno needs this option, and binding such text is then an error there.
   */
  readonly assumeNoNul?: boolean | undefined;
}

/**
 * A SQLite database in a file, or in memory, through `node:sqlite`. It opens on first use, with foreign keys on.
 * It needs Node.js 24.16 or later.
 *
 * @example
 * const db = connect(nodeSqlite('app.db', { pragmas: { journal_mode: 'wal' } }));
 */
export function nodeSqlite(path: string | URL = ':memory:', options: NodeSqliteOptions = {}): Adapter {
  return sqliteAdapter(driverOf(options), path, options);
}

const OWN_OPTIONS = ['allowExtension', 'assumeNoNul'] as const;

function flag(options: NodeSqliteOptions, name: (typeof OWN_OPTIONS)[number]): boolean {
  const value = options?.[name] ?? false;
  if (typeof value === 'boolean') return value;
  throw new UsageError(`The option "${name}" must be a boolean, but got ${kindOf(value)}.`);
}

function driverOf(options: NodeSqliteOptions): SqliteDriver<NodeSqliteHandle> {
  const allowExtension = flag(options, 'allowExtension');
  const found = runtime(flag(options, 'assumeNoNul'));
  return {
    caller: 'nodeSqlite()',
    options: OWN_OPTIONS,
    open(path, { readOnly, mustExist }) {
      if (mustExist && !existsSync(path))
        throw sqliteError('SQLITE_CANTOPEN', 'unable to open database file');
      const settings = { readOnly, allowExtension, enableDoubleQuotedStringLiterals: false };
      return new NodeConnection(new found.module.DatabaseSync(path, settings), found);
    },
  };
}
