import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { AnyDatabase, DatabasePlugin } from '@relset/dataset';
import { importFile } from '@relset/schema/internal';
import { type TableName, UsageError } from '@relset/sql-ast';
import { checkOptions, isPlainObject, kindOf } from '@relset/sql-ast/plugin';
import type { ColumnOverride } from './overrides/column-types.js';

/** The default export of `relset.config.ts`. */
export interface Config {
  /** The database, with its plugins. A function is called only by commands that need a database. */
  readonly db?: AnyDatabase | (() => AnyDatabase | Promise<AnyDatabase>) | undefined;
  /** Plugins for the database, also for one that `--url` or DATABASE_URL names. */
  readonly plugins?: readonly DatabasePlugin[] | undefined;
  /** The folder of migrations, relative to the config file. The default is `migrations`. */
  readonly dir?: string | undefined;
  /** The table of applied migrations. The default is `relset_migrations`. */
  readonly table?: TableName | undefined;
  /** For `check` and `diff`: the module that exports the table definitions, relative to the config file. */
  readonly tables?: string | undefined;
  /** The tables that are not Relset's, which `check` and `diff` leave alone. `*` stands for any text. */
  readonly ignoreTables?: readonly TableName[] | undefined;
  /**
   * The types that `generate` writes for some columns, by `table.column` or `schema.table.column` in the database.
   *
   * @example { 'users.settings': { type: 'Settings', from: './types.js' }, 'users.visits': t.integer() }
   */
  readonly columnTypes?: Readonly<Record<string, ColumnOverride>> | undefined;
}

/** Gives a config its type. */
export function defineConfig(config: Config): Config {
  return config;
}

const FILES = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `relset.config.${extension}`);

/** The named config file, or else the one in the folder, with `dir` made absolute. Without either it is empty. */
export async function loadConfig(cwd: string, named: string | undefined): Promise<Config> {
  const found = (named === undefined ? FILES : [named]).filter((file) => existsSync(resolve(cwd, file)));
  if (found.length > 1) {
    throw new UsageError(
      `There are two config files, ${found[0]} and ${found[1]}. Choose one with --config.`,
    );
  }
  const [file] = found;
  if (file === undefined) {
    if (named === undefined) return {};
    throw new UsageError(`There is no config file at ${resolve(cwd, named)}.`);
  }
  const path = resolve(cwd, file);
  const exports = await importFile(path).catch((cause: unknown) => {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`${file} cannot be loaded: ${reason}`, { cause });
  });
  const config = checkConfig(file, await (exports.default ?? exports));
  const tables = config.tables && resolve(dirname(path), config.tables);
  return { ...config, tables, dir: resolve(dirname(path), config.dir ?? 'migrations') };
}

export function isDatabase(value: unknown): value is AnyDatabase {
  return typeof (value as { withConnection?: unknown } | undefined)?.withConnection === 'function';
}

function checkConfig(file: string, exported: unknown): Config {
  if (isDatabase(exported)) return { db: exported };
  const config = exported as Config;
  checkOptions(file, config, ['db', 'plugins', 'dir', 'columnTypes', 'table', 'tables', 'ignoreTables']);
  const { db, plugins = [], dir = '' } = config;
  const mistyped = (name: string, wanted: string, value: unknown): Error =>
    new UsageError(`"${name}" in ${file} must be ${wanted}, but it is ${kindOf(value)}.`);
  // An undefined `db` is a failed import. Falling back to DATABASE_URL could migrate the wrong database.
  if ('db' in config && typeof db !== 'function' && !isDatabase(db))
    throw mistyped('db', 'a database from connect(), or a function that gives one', db);
  if (!Array.isArray(plugins)) throw mistyped('plugins', 'a list', plugins);
  if (!isPlainObject(config.columnTypes ?? {}))
    throw mistyped('columnTypes', 'an object', config.columnTypes);
  if (typeof (config.tables ?? '') !== 'string')
    throw mistyped('tables', 'the path of a module', config.tables);
  if (typeof dir !== 'string') throw mistyped('dir', 'the path of a folder', dir);
  return config;
}
