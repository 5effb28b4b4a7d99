import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Adapter, connect, type Database } from '@relset/dataset';
import { hasPlugin, placeOf } from '@relset/dataset/plugin';
import { schema } from '@relset/schema';
import { UsageError } from '@relset/sql-ast';
import { kindOf } from '@relset/sql-ast/plugin';
import { type Config, isDatabase } from './config.js';
import type { Environment } from './environment.js';
import { ArgumentError } from './failure.js';

/** The database of `--url`, or else of the config, or else of DATABASE_URL. It has not connected yet. */
export async function chooseDatabase(
  url: string | undefined,
  config: Config,
  { cwd, env }: Environment,
): Promise<Database> {
  if (url !== undefined) return connect(await adapterFor(url, '--url', cwd));
  if (config.db) {
    const db = typeof config.db === 'function' ? await config.db() : config.db;
    if (isDatabase(db)) return db as Database;
    throw new UsageError(`The config's function "db" must give a database, but gave ${kindOf(db)}.`);
  }
  if (env.DATABASE_URL) return connect(await adapterFor(env.DATABASE_URL, 'DATABASE_URL', cwd));
  throw new ArgumentError('No database is named. Pass --url, set DATABASE_URL, or write a relset.config.ts.');
}

/** The database with the schema methods and the config's plugins, where it lacks them. */
export function withPlugins(db: Database, { plugins = [] }: Config): Database {
  const wanted = plugins.some((plugin) => plugin?.name === schema().name) ? plugins : [schema(), ...plugins];
  return wanted.reduce<Database>((sum, plugin) => (hasPlugin(sum, plugin?.name) ? sum : sum.use(plugin)), db);
}

/** SQLite would answer a mistyped path with a new, empty database. */
export function checkExists(db: Database): void {
  const { identity } = placeOf(db).adapter;
  if (db.dialect !== 'sqlite' || identity.startsWith(':memory:') || existsSync(identity)) return;
  throw new UsageError(
    `There is no SQLite database at ${identity}. Check the path; only "relset migrate" creates a database.`,
  );
}

async function adapterFor(given: string, origin: string, cwd: string): Promise<Adapter> {
  // An environment file saved on Windows leaves a carriage return at the end.
  const url = given.trim();
  if (/^postgres(ql)?:\/\//i.test(url)) {
    const { postgres } = await import('@relset/adapter-pg').catch(notInstalled('@relset/adapter-pg', 'pg'));
    return postgres(url);
  }
  const path = /^sqlite:(?:\/\/)?(.+)$/is.exec(url)?.[1];
  if (path === undefined || path === '//')
    throw new ArgumentError(`${origin} must have the form postgres://USER@HOST/DATABASE or sqlite:PATH.`);
  const { sqlite } = await import('@relset/adapter-sqlite').catch(
    notInstalled('@relset/adapter-sqlite', 'better-sqlite3'),
  );
  return sqlite(path === ':memory:' ? path : resolve(cwd, path));
}

function notInstalled(adapter: string, driver: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new UsageError(
      `This database needs the packages ${adapter} and ${driver}. Run: npm install ${adapter} ${driver}`,
    );
  };
}
