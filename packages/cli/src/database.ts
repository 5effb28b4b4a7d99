import { connect, type Database } from '@relset/dataset';
import { hasPlugin, placeOf } from '@relset/dataset/plugin';
import { schema } from '@relset/schema';
import { UsageError } from '@relset/sql-ast';
import { kindOf } from '@relset/sql-ast/plugin';
import { type Config, isDatabase } from './config.js';
import type { Variables } from './env-file.js';
import type { Environment } from './environment.js';
import { ArgumentError } from './failure.js';
import { adapterFor } from './url.js';

const IN_ENV_FILE = 'DATABASE_URL in .env';

/** The database of `--url`, or else of the config, or else of DATABASE_URL. It has not connected yet. */
export async function chooseDatabase(
  url: string | undefined,
  config: Config,
  { cwd, env }: Environment,
  envFile: Variables,
): Promise<Database> {
  if (url !== undefined) return connect(await adapterFor(url, '--url', cwd));
  if (config.db) {
    const db = typeof config.db === 'function' ? await config.db() : config.db;
    if (isDatabase(db)) return db as Database;
    throw new UsageError(`The config's function "db" must give a database, but gave ${kindOf(db)}.`);
  }
  if (env.DATABASE_URL) return connect(await adapterFor(env.DATABASE_URL, 'DATABASE_URL', cwd));
  if (envFile.DATABASE_URL)
    return connect(await adapterFor(checkWhole(envFile.DATABASE_URL), IN_ENV_FILE, cwd));
  throw new ArgumentError(
    'No database is named. Pass --url, set DATABASE_URL in the environment or in .env, or write a relset.config.ts.',
  );
}

/** Some readers of `.env` put in other variables. Taken as it is, such a URL would name another file or user. */
function checkWhole(url: string): string {
  if (!/\$\{\w+[^}]*\}|(^|[:/@=])\$[A-Z][A-Z\d_]*($|[/?&])/.test(url)) return url;
  throw new ArgumentError(
    `${IN_ENV_FILE} refers to another variable, which is not put in. Write the URL out.`,
  );
}

/** The database with the schema methods and the config's plugins, where it lacks them. */
export function withPlugins(db: Database, { plugins = [] }: Config): Database {
  const wanted = plugins.some((plugin) => plugin?.name === schema().name) ? plugins : [schema(), ...plugins];
  return wanted.reduce<Database>((sum, plugin) => (hasPlugin(sum, plugin?.name) ? sum : sum.use(plugin)), db);
}

/** A database in a file or folder would answer a mistyped path with a new, empty one. */
export function checkExists(db: Database): void {
  const { adapter } = placeOf(db);
  const path = adapter.missingPath?.();
  if (path === undefined) return;
  throw new UsageError(
    `There is no ${adapter.dialect.title} database at ${path}. Check the path; only "relset migrate" creates a database.`,
  );
}
